#pragma once

#include <bit>
#include <string>
#include <vector>

#include "multipfa/io/bytes.h"

namespace multipfa::report::html {

/// An array in Base64, which the page reads as the typed array of the same kind.
template <typename Number>
std::string packed(const std::vector<Number>& values) {
  static_assert(std::endian::native == std::endian::little);
  return io::to_base64({reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Number)});
}

}  // namespace multipfa::report::html
