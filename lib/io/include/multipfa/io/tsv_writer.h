#pragma once

#include <ostream>
#include <string>
#include <string_view>

namespace multipfa::io {

/// Puts an apostrophe before text that a spreadsheet would run as a formula: text that starts with
/// `=`, `+`, `-` or `@`, after any apostrophes and white space.
std::string guard_formula(std::string_view text);

/// The exact inverse of guard_formula.
std::string_view unguard_formula(std::string_view text);

/// The shortest text that reads back as the same double; `NA` for NaN.
void append_number(std::string& text, double value);

/// Writes our tables cell by cell.
class TsvWriter {
 public:
  explicit TsvWriter(std::ostream& out) : out_(out) {}

  /// Guards formulas, and quotes text that a reader could split, trim or take for a comment.
  TsvWriter& text(std::string_view value);
  TsvWriter& number(double value);
  TsvWriter& integer(long long value);
  TsvWriter& flag(bool value) { return text(value ? "true" : "false"); }
  TsvWriter& missing() { return text("NA"); }
  void end_row();

 private:
  void start_cell();

  std::ostream& out_;
  std::string row_;
  bool row_started_ = false;
};

}  // namespace multipfa::io
