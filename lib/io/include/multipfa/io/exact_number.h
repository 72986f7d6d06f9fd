#pragma once

#include <charconv>
#include <optional>
#include <string_view>

namespace multipfa::io {

/// The number that the whole text is, as programs write it. parse_number in text.h reads what people type.
template <typename Number>
std::optional<Number> parse_exactly(std::string_view text) {
  Number number{};
  const char* const end = text.data() + text.size();
  const auto [stop, failure] = std::from_chars(text.data(), end, number);
  return failure == std::errc() && stop == end ? std::optional(number) : std::nullopt;
}

}  // namespace multipfa::io
