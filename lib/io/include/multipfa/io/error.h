#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>

namespace multipfa::io {

/// What went wrong. The tools turn each kind into the TOPP exit code of the same meaning.
enum class ErrorKind {
  NotFound,
  Unreadable,
  /// Damaged or cut short.
  Corrupt,
  Empty,
  CannotWrite,
  IllegalParameter,
  MissingParameter,
  /// Not the expected format.
  Parse,
  /// Sound in itself, but it does not fit the other inputs or the analysis.
  Incompatible,
};

/// A fault that the user can mend. The message gives the cause and what to do.
class Error : public std::runtime_error {
 public:
  Error(ErrorKind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}
  Error(ErrorKind kind, const std::filesystem::path& file, const std::string& message)
      : Error(kind, file.string() + ": " + message) {}

  ErrorKind kind() const { return kind_; }

 private:
  ErrorKind kind_;
};

/// Whether `path` is an ordinary file of no bytes.
bool is_empty_file(const std::filesystem::path& path);

/// Throws unless `path` is a file that can be read and is not empty.
void require_input(const std::filesystem::path& path);

}  // namespace multipfa::io
