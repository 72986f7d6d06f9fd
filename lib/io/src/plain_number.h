#pragma once

#include <fast_float/fast_float.h>

#include <cmath>
#include <string_view>

namespace multipfa::io {

/// Whether all of the text is one finite number. An optional result would double the time for a matrix.
inline bool parse_plain_number(std::string_view text, char decimal_mark, double& value) {
  const char* end = text.data() + text.size();
  const auto parsed = fast_float::from_chars_advanced(
      text.data(), end, value, fast_float::parse_options(fast_float::chars_format::general, decimal_mark));
  return parsed.ec == std::errc() && parsed.ptr == end && std::isfinite(value);
}

}  // namespace multipfa::io
