#pragma once

#include <cstddef>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

namespace multipfa::io {

/// Joins text and numbers into a message. Numbers get up to 7 digits.
template <typename... Parts>
std::string concat(const Parts&... parts) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text.precision(7);
  (text << ... << parts);
  return text.str();
}

/// "1 file" or "2 files". The plural defaults to the singular with an s.
std::string counted(std::size_t count, std::string_view singular, std::string_view plural = {});

/// "a, b and c", or past `most` items "a, b and 7 more".
std::string listed(const std::vector<std::string>& items, std::size_t most = 6);

/// A share as "12%" or "12.5%".
std::string percent(double share);

/// A share as "12%", where a study tells no more.
std::string whole_percent(double share);

}  // namespace multipfa::io
