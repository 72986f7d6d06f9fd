#include "multipfa/io/text.h"

#include <algorithm>
#include <array>

#include "multipfa/io/unicode.h"
#include "plain_number.h"

namespace multipfa::io {
namespace {

constexpr std::array<std::string_view, 5> kWideSpaces = {"\u00A0", "\u2009", "\u200B", "\u202F", "\uFEFF"};

bool is_plain_space(char letter) {
  return letter == ' ' || (letter >= '\t' && letter <= '\r');
}
bool is_digit(char letter) {
  return letter >= '0' && letter <= '9';
}
bool is_ascii(char letter) {
  return static_cast<unsigned char>(letter) < 0x80;
}

std::size_t leading_space(std::string_view text) {
  if (text.empty() || is_ascii(text.front()))
    return !text.empty() && is_plain_space(text.front()) ? 1 : 0;
  for (const std::string_view space : kWideSpaces) {
    if (text.starts_with(space))
      return space.size();
  }
  return 0;
}

std::size_t trailing_space(std::string_view text) {
  if (text.empty() || is_ascii(text.back()))
    return !text.empty() && is_plain_space(text.back()) ? 1 : 0;
  for (const std::string_view space : kWideSpaces) {
    if (text.ends_with(space))
      return space.size();
  }
  return 0;
}

/// Removes `mark` where it parts the leading digits into threes, as in 1,234,567.8.
std::optional<std::string> without_grouping(std::string_view text, std::string_view mark) {
  const auto digits_at = [&](std::size_t start) {
    return std::min(text.find_first_not_of("0123456789", start), text.size()) - start;
  };
  const std::size_t sign = text.starts_with('-') ? 1 : 0;
  std::size_t at = sign + digits_at(sign);
  if (at == sign || at > sign + 3 || text[sign] == '0' || !text.substr(at).starts_with(mark))
    return std::nullopt;
  std::string plain(text.substr(0, at));
  for (; text.substr(at).starts_with(mark); at += mark.size() + 3) {
    if (digits_at(at + mark.size()) != 3)
      return std::nullopt;
    plain += text.substr(at + mark.size(), 3);
  }
  return plain += text.substr(at);
}

std::optional<double> parse_either_mark(std::string_view text) {
  if (double value = 0; parse_plain_number(text, '.', value) || parse_plain_number(text, ',', value))
    return value;
  return std::nullopt;
}

}  // namespace

std::string folded(std::string_view text) {
  std::string lowered;
  if (!std::all_of(text.begin(), text.end(), is_ascii)) {
    lowered = case_folded(text);
    text = lowered;
  }
  std::string key;
  bool after_gap = false;
  while (!text.empty()) {
    const std::size_t space = leading_space(text);
    if (space == 0) {
      const char letter = text.front();
      if (after_gap && is_digit(letter) && !key.empty() && is_digit(key.back()))
        key += ' ';
      key += letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
    }
    after_gap = space > 0;
    text.remove_prefix(std::max<std::size_t>(space, 1));
  }
  return key;
}

std::string_view trimmed(std::string_view text) {
  while (const std::size_t space = leading_space(text))
    text.remove_prefix(space);
  while (const std::size_t space = trailing_space(text))
    text.remove_suffix(space);
  return text;
}

std::string on_one_line(std::string_view text) {
  std::string line;
  for (const char letter : trimmed(text)) {
    if (!is_plain_space(letter) || !line.ends_with(' '))
      line += is_plain_space(letter) ? ' ' : letter;
  }
  return line;
}

std::string excerpt(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80)
    --length;
  std::string shown = "'";
  for (const char letter : text.substr(0, length))
    shown += static_cast<unsigned char>(letter) < ' ' ? ' ' : letter;
  return shown + (length < text.size() ? "...'" : "'");
}

std::optional<double> parse_number(std::string_view text) {
  if (const auto value = parse_either_mark(text))
    return value;
  constexpr std::string_view kMinusSign = "\u2212";
  std::string plain(trimmed(text));
  if (plain.starts_with(kMinusSign))
    plain.replace(0, kMinusSign.size(), "-");
  else if (plain.starts_with('+') && !plain.starts_with("+-"))
    plain.erase(0, 1);
  if (const auto value = parse_either_mark(plain))
    return value;
  for (const std::string_view mark : {",", ".", "'", " ", "\u00A0", "\u2009", "\u2019", "\u202F"}) {
    if (const auto ungrouped = without_grouping(plain, mark))
      return parse_either_mark(*ungrouped);
  }
  return std::nullopt;
}

bool is_summary_word(std::string_view text) {
  constexpr std::array<std::string_view, 9> kWords = {"total",   "totals", "grandtotal", "sum",  "mean",
                                                      "average", "median", "count",      "summe"};
  std::string key = folded(text);
  std::erase(key, ':');
  return std::ranges::find(kWords, key) != kWords.end();
}

bool is_missing(std::string_view text) {
  constexpr std::array<std::string_view, 19> kSpellings = {
      "",    "NA",    "N/A",     "n/a",     "NaN",    "nan",     "NULL",   "null",  "<NA>",  "#N/A",
      "#NV", "#REF!", "#BEZUG!", "#VALUE!", "#WERT!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!"};
  return std::find(kSpellings.begin(), kSpellings.end(), trimmed(text)) != kSpellings.end();
}

}  // namespace multipfa::io
