#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <mutex>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace multipfa::io {

struct Warning {
  /// A stable snake_case name for programs, such as `empty_spectra`.
  std::string kind;
  std::string text;
};

/// Collects what a run has to tell its user. Safe to use from several threads.
class Log {
 public:
  using ProgressHandler = std::function<void(std::string_view task, std::size_t done, std::size_t total)>;

  /// A fact or a choice, as a whole sentence. Repeats are dropped.
  void note(std::string text);

  /// Something that may change how the result should be read, as whole sentences. Repeats are dropped.
  void warn(std::string kind, std::string text);

  /// A problem that recurs. Each kind gives one warning: its text, the total count and the files.
  void tally(std::string kind, std::string text, const std::filesystem::path& file, std::size_t count = 1);

  void progress(std::string_view task, std::size_t done, std::size_t total);
  void on_progress(ProgressHandler handler);

  /// Passes every note and warning through this on the way out. Messages name options in backquotes, as the
  /// options structs do, and a program may know them by other names.
  void reword_with(std::function<std::string(std::string)> reword);

  std::vector<std::string> notes() const;
  /// In the order of their coming, then the tallies by kind, since those come from any thread.
  std::vector<Warning> warnings() const;
  bool has_warning(std::string_view kind) const;
  /// Those of `warnings`, for a caller that tells them itself. The log then has none.
  std::vector<Warning> take_warnings();

 private:
  struct Entry {
    Warning warning;
    std::size_t count = 0;
    std::set<std::string> files;
  };

  mutable std::mutex mutex_;
  std::vector<std::string> notes_;
  std::vector<Entry> entries_;
  ProgressHandler progress_handler_;
  std::function<std::string(std::string)> reword_ = [](std::string text) { return text; };
};

}  // namespace multipfa::io
