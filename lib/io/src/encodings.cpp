#include "encodings.h"

#include <iconv.h>

#include <cerrno>
#include <cstdint>

namespace multipfa::io {

std::optional<int> decode_single_byte(const char* encoding, char byte) {
  iconv_t converter = iconv_open("UTF-32LE", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1)
    return std::nullopt;
  std::int32_t letter = 0;
  char* in = &byte;
  char* out = reinterpret_cast<char*>(&letter);
  std::size_t in_size = 1;
  std::size_t out_size = sizeof letter;
  iconv(converter, &in, &in_size, &out, &out_size);
  const bool is_lead_byte = in_size > 0 && errno == EINVAL;
  iconv_close(converter);
  // Windows gives the bytes that a code page leaves out the code points of the same number.
  if (out_size > 0)
    return is_lead_byte ? -1 : static_cast<unsigned char>(byte);
  return letter;
}

}  // namespace multipfa::io
