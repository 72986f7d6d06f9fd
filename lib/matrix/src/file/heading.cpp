#include "heading.h"

#include <array>
#include <charconv>
#include <cmath>

#include "multipfa/io/text.h"

namespace multipfa::matrix {
namespace {

/// Without an exponent, whose minus sign would look like the dash between the bounds.
std::string plain_digits(double value) {
  std::array<char, 400> digits{};
  return {digits.data(),
          std::to_chars(digits.data(), digits.data() + digits.size(), value, std::chars_format::fixed).ptr};
}

std::optional<double> parse_heading_mz(std::string_view text) {
  if (const auto plain = io::parse_number(text))
    return plain;
  const std::string key = io::folded(text);
  std::string_view number = key;
  for (const std::string_view prefix : {"m/z", "m.z", "mz", "x"}) {
    if (number.starts_with(prefix)) {
      number.remove_prefix(std::min(number.find_first_not_of("_.=:", prefix.size()), number.size()));
      break;
    }
  }
  for (const std::string_view suffix : {"m/z", "da"}) {
    if (number.ends_with(suffix))
      number.remove_suffix(suffix.size());
  }
  return io::parse_number(number);
}

}  // namespace

std::string window_heading(const Window& window) {
  if (std::isnan(window.low) || std::isnan(window.high))
    return plain_digits(window.mz) + (window.name.empty() ? "" : " [" + window.name + "]");
  return plain_digits(window.mz) + " (" + plain_digits(window.low) + "-" + plain_digits(window.high) + ")";
}

std::string_view without_name(std::string_view heading) {
  return heading.ends_with(']') ? heading.substr(0, heading.find(" [")) : heading;
}

std::optional<Window> parse_window_heading(std::string_view heading) {
  const std::string_view named = heading.substr(without_name(heading).size());
  heading.remove_suffix(named.size());
  const std::size_t open = heading.find('(');
  const auto mz = parse_heading_mz(heading.substr(0, open));
  if (!mz || *mz < 0)
    return std::nullopt;
  if (open == std::string_view::npos)
    return Window{.mz = *mz, .name = std::string(named.empty() ? "" : named.substr(2, named.size() - 3))};
  const std::size_t dash = heading.find('-', open + 2);
  if (dash == std::string_view::npos || !heading.ends_with(')'))
    return std::nullopt;
  const auto low = io::parse_number(heading.substr(open + 1, dash - open - 1));
  const auto high = io::parse_number(heading.substr(dash + 1, heading.size() - dash - 2));
  if (!low || !high || *low > *high)
    return std::nullopt;
  return Window{*mz, *low, *high};
}

}  // namespace multipfa::matrix
