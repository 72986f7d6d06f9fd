#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace multipfa::io {

/// A key that is blind to letter case and spacing. Only a gap between two digits is kept, as one space.
std::string folded(std::string_view text);

/// Without white space at either end, no-break and zero-width spaces included.
std::string_view trimmed(std::string_view text);

/// With one space in place of each run of spaces, tabs and line breaks.
std::string on_one_line(std::string_view text);

/// Text from a file, in quotes and cut to a length that suits a message.
std::string excerpt(std::string_view text);

/// A finite number with a decimal point or comma, and perhaps with grouped thousands. A lone point or
/// comma is the decimal mark.
std::optional<double> parse_number(std::string_view text);

/// Whether a cell heads a row that sums up the others, such as Total.
bool is_summary_word(std::string_view text);

/// Empty, or one of the ways in which spreadsheets and R write a missing value or a failed formula.
bool is_missing(std::string_view text);

}  // namespace multipfa::io
