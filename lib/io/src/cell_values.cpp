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

}  // namespace

void DateStyles::start(const XmlElement& element) {
  constexpr std::size_t kMostFormats = 1000;
  const std::string_view format = element.attribute("numFmtId");
  in_cell_styles_ = in_cell_styles_ || element.name == "cellXfs";
  if (element.name == "numFmt" && date_formats_.size() < kMostFormats &&
      shows_a_date(element.attribute("formatCode")))
    date_formats_.emplace_back(format);
  if (element.name == "xf" && in_cell_styles_)
    dates_.push_back(is_built_in_date(parse_exactly<int>(format).value_or(0)) ||
                     std::ranges::count(date_formats_, format) > 0);
}

void DateStyles::end(std::string_view name) {
  in_cell_styles_ = in_cell_styles_ && name != "cellXfs";
}

std::string date_text(double serial, bool from_1904) {
  using namespace std::chrono;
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
