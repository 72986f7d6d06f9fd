#include "arrays/inflater.h"

#include <libdeflate.h>

#include "faults.h"

namespace multipfa::spectra {

void Inflater::Free::operator()(libdeflate_decompressor* state) const {
  libdeflate_free_decompressor(state);
}

std::optional<std::size_t> Inflater::inflate(std::span<const std::byte> in, std::span<std::byte> out) {
  if (!state_)
    state_.reset(libdeflate_alloc_decompressor());
  if (!state_)
    throw std::bad_alloc();
  std::size_t written = 0;
  const auto result =
      libdeflate_zlib_decompress(state_.get(), in.data(), in.size(), out.data(), out.size(), &written);
  if (result == LIBDEFLATE_INSUFFICIENT_SPACE)
    return std::nullopt;
  if (result != LIBDEFLATE_SUCCESS)
    fail_damaged("the zlib data of an array are damaged.");
  return written;
}

}  // namespace multipfa::spectra
