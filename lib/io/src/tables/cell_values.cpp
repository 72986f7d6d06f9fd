#include "cell_values.h"

#include <algorithm>
#include <charconv>
#include <chrono>
#include <cmath>
#include <iomanip>

#include "multipfa/io/exact_number.h"
#include "multipfa/io/wording.h"

namespace multipfa::io {
namespace {

/// Whether it shows a year or a day, outside quotes and brackets.
bool shows_a_date(std::string_view code) {
  char closing = 0;
  bool escaped = false;
  for (const char letter : code) {
    if (escaped || closing != 0)
      closing = !escaped && letter == closing ? '\0' : closing;
    else if (letter == '"' || letter == '[')
      closing = letter == '"' ? '"' : ']';
    else if (std::string_view("yYdD").find(letter) != std::string_view::npos)
      return code != "Standard";
    escaped = !escaped && (letter == '\\' || letter == '_' || letter == '*');
  }
  return false;
}

bool is_built_in_date(int format) {
  return (format >= 14 && format <= 17) || format == 22 || (format >= 27 && format <= 31) || format == 36 ||
         (format >= 50 && format <= 58);
}

/// With the time where there is one. Empty for a number that is no date.
std::string date_text(double serial, bool from_1904) {
  using namespace std::chrono;
  // The number of its first day in a spreadsheet.
  constexpr double kYear10000 = 2'958'466;
  if (!(serial >= 1 && serial < kYear10000))
    return {};
  const sys_days origin = from_1904 ? sys_days(1904y / January / 1) : sys_days(1899y / December / 30);
  const sys_seconds moment = origin + seconds(std::llround(serial * 86'400));
  const year_month_day date(floor<days>(moment));
  const hh_mm_ss time(moment - floor<days>(moment));
  const auto two_digits = [](auto number) { return concat(std::setfill('0'), std::setw(2), number); };
  std::string text =
      concat(static_cast<int>(date.year()), '-', two_digits(static_cast<unsigned>(date.month())), '-',
             two_digits(static_cast<unsigned>(date.day())));
  if (time.to_duration().count() > 0)
    text += concat(' ', two_digits(time.hours().count()), ':', two_digits(time.minutes().count()), ':',
                   two_digits(time.seconds().count()));
  return text;
}

/// What a format such as 000 or "P"00 shows, with a null character for each digit. Empty for the format of a
/// quantity, which has decimals, a currency or a unit, or only one digit.
std::string id_pattern(std::string_view code) {
  constexpr std::size_t kLongestCode = 100;
  std::string pattern;
  for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
    const char letter = code[at];
    if (letter == '"' || letter == '[') {
      const std::size_t end = std::min(code.find(letter == '"' ? '"' : ']', at + 1), code.size());
      pattern += letter == '"' ? code.substr(at + 1, end - at - 1) : "";
      at = end;
    } else if (letter == '\\' || letter == '_' || letter == '*') {
      pattern += code.substr(++at, letter == '\\' ? 1 : 0);
    } else if (std::string_view(".,%?@").find(letter) != std::string_view::npos) {
      return {};
    } else if (letter != '#') {
      pattern += letter == '0' ? '\0' : letter;
    }
  }
  const bool has_letter =
      std::ranges::any_of(pattern, [](unsigned char letter) { return std::isalpha(letter) != 0; });
  const bool is_id = pattern.ends_with('\0') && (has_letter || std::ranges::count(pattern, '\0') > 1);
  return is_id && code.size() <= kLongestCode ? pattern : "";
}

std::string id_text(double number, std::string pattern) {
  // A spreadsheet keeps 15 digits.
  constexpr double kLargestExact = 1e15;
  if (pattern.empty() || !(number >= 0 && number < kLargestExact) || number != std::round(number))
    return {};
  auto rest = static_cast<long long>(number);
  const std::size_t first = pattern.find('\0');
  for (std::size_t at = pattern.rfind('\0'); at != first; at = pattern.rfind('\0'), rest /= 10)
    pattern[at] = static_cast<char>('0' + rest % 10);
  return pattern.replace(first, 1, std::to_string(rest));
}

}  // namespace

void NumberStyles::start(const XmlElement& element) {
  constexpr std::size_t kMostFormats = 1000;
  const int format = parse_exactly<int>(element.attribute("numFmtId")).value_or(0);
  const std::string_view code = element.attribute("formatCode");
  in_cell_styles_ = in_cell_styles_ || element.name == "cellXfs";
  // The formats of conditional styles come later, and may use the same numbers.
  if (element.name == "numFmt" && own_formats_.size() < kMostFormats && format_of_style_.empty())
    own_formats_[format] = {shows_a_date(code), id_pattern(code)};
  if (element.name == "xf" && in_cell_styles_)
    format_of_style_.push_back(format);
}

void NumberStyles::end(std::string_view name) {
  in_cell_styles_ = in_cell_styles_ && name != "cellXfs";
}

std::string NumberStyles::text_of(double number, std::size_t style, bool from_1904) const {
  const int format = style < format_of_style_.size() ? format_of_style_[style] : 0;
  const auto own = own_formats_.find(format);
  if (is_built_in_date(format) || (own != own_formats_.end() && own->second.is_date))
    return date_text(number, from_1904);
  return own != own_formats_.end() ? id_text(number, own->second.id) : "";
}

std::string without_escapes(std::string_view text) {
  constexpr std::size_t kLength = 7;
  std::string plain;
  while (!text.empty()) {
    unsigned code = 0;
    const bool escape = text.size() >= kLength && text.starts_with("_x00") && text[kLength - 1] == '_' &&
                        std::from_chars(&text[4], &text[6], code, 16).ptr == &text[6] && code > 0 &&
                        code < 128;
    plain += escape ? static_cast<char>(code) : text.front();
    text.remove_prefix(escape ? kLength : 1);
  }
  return plain;
}

}  // namespace multipfa::io
