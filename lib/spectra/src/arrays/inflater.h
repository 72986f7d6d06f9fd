#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>

struct libdeflate_decompressor;

namespace multipfa::spectra {

/// No zlib stream grows by more than this factor.
inline constexpr std::size_t kMostInflation = 1032;

class Inflater {
 public:
  /// Returns the bytes written, or nothing if `out` is too small. Throws on a damaged stream.
  std::optional<std::size_t> inflate(std::span<const std::byte> in, std::span<std::byte> out);

 private:
  struct Free {
    void operator()(libdeflate_decompressor* state) const;
  };
  std::unique_ptr<libdeflate_decompressor, Free> state_;
};

}  // namespace multipfa::spectra
