#pragma once

#include <optional>

namespace multipfa::io {

/// The code point of a byte in a named encoding; -1 where it has none, and empty for an unknown encoding.
std::optional<int> decode_single_byte(const char* encoding, char byte);

}  // namespace multipfa::io
