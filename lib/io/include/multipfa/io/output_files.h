#pragma once

#include <filesystem>
#include <memory>
#include <ostream>
#include <vector>

namespace multipfa::io {

/// The outputs of one run. None replaces an earlier file until all are written, so a run that fails or is
/// killed leaves earlier results as they were.
class OutputFiles {
 public:
  OutputFiles();
  ~OutputFiles();
  OutputFiles(const OutputFiles&) = delete;
  OutputFiles& operator=(const OutputFiles&) = delete;

  /// Refuses, now and later, any output that is this file under whatever name.
  void protect(const std::filesystem::path& input);

  /// Starts an output, and throws if it cannot be written or was started before. The stream throws when
  /// a write fails, and lasts as long as this object.
  std::ostream& open(const std::filesystem::path& path);

  /// The same for a library that opens files itself. It must write to the path that this returns.
  std::filesystem::path open_for_library(const std::filesystem::path& path);

  /// Puts every output in place. Without this call they are discarded.
  void commit();

 private:
  class Output;

  std::vector<std::filesystem::path> inputs_;
  std::vector<std::unique_ptr<Output>> outputs_;
};

}  // namespace multipfa::io
