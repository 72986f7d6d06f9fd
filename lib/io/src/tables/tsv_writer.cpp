#include "multipfa/io/tsv_writer.h"

#include <array>
#include <charconv>
#include <cmath>

namespace multipfa::io {
namespace {

bool could_be_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of("' \t\r\n");
  return first != std::string_view::npos &&
         std::string_view("=+-@").find(text[first]) != std::string_view::npos;
}

bool needs_quotes(std::string_view text) {
  return text.find_first_of("\t\r\n\"") != std::string_view::npos || text.starts_with('#') ||
         text.starts_with(' ') || text.ends_with(' ');
}

}  // namespace

std::string guard_formula(std::string_view text) {
  return (could_be_formula(text) ? "'" : "") + std::string(text);
}

std::string_view unguard_formula(std::string_view text) {
  return text.starts_with('\'') && could_be_formula(text) ? text.substr(1) : text;
}

void append_number(std::string& text, double value) {
  if (std::isnan(value)) {
    text += "NA";
    return;
  }
  std::array<char, 32> digits{};
  text.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr);
}

void TsvWriter::start_cell() {
  if (row_started_)
    row_ += '\t';
  row_started_ = true;
}

TsvWriter& TsvWriter::text(std::string_view value) {
  start_cell();
  const std::string guarded = guard_formula(value);
  if (!needs_quotes(guarded)) {
    row_ += guarded;
    return *this;
  }
  row_ += '"';
  for (const char letter : guarded)
    row_.append(letter == '"' ? 2 : 1, letter);
  row_ += '"';
  return *this;
}

TsvWriter& TsvWriter::number(double value) {
  start_cell();
  append_number(row_, value);
  return *this;
}

TsvWriter& TsvWriter::integer(long long value) {
  start_cell();
  row_ += std::to_string(value);
  return *this;
}

void TsvWriter::end_row() {
  row_ += '\n';
  out_ << row_;
  row_.clear();
  row_started_ = false;
}

}  // namespace multipfa::io
