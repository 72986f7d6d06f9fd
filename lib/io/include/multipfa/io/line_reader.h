#pragma once

#include <cstddef>
#include <filesystem>
#include <fstream>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace multipfa::io {

/// Streams a UTF-8, UTF-16 or Windows-1252 text file as UTF-8 lines, whatever its line ends.
class LineReader {
 public:
  explicit LineReader(const std::filesystem::path& path);
  ~LineReader();
  LineReader(const LineReader&) = delete;
  LineReader& operator=(const LineReader&) = delete;

  /// The next line without its end. The view lasts until the next call.
  std::optional<std::string_view> next();
  /// The number of the last line, from 1.
  std::size_t line() const { return line_; }
  /// Whether some bytes were not UTF-8, and were taken as Windows-1252.
  bool was_recoded() const { return was_recoded_; }

 private:
  struct Utf16Decoder;

  void check_length(std::size_t bytes) const;
  bool fill();
  std::size_t find_line_end();
  std::string_view as_utf8(std::string_view bytes);

  std::filesystem::path path_;
  std::ifstream in_;
  std::unique_ptr<Utf16Decoder> utf16_;
  std::string chunk_;
  std::size_t position_ = 0;
  std::size_t next_feed_ = 0;
  std::size_t next_return_ = 0;
  bool after_return_ = false;
  std::string joined_;
  std::string recoded_;
  bool was_recoded_ = false;
  std::size_t line_ = 0;
};

}  // namespace multipfa::io
