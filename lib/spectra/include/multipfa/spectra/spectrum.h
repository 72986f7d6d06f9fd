#pragma once

#include <cstdint>
#include <cstring>
#include <span>
#include <variant>

namespace multipfa::spectra {

enum class SpectrumType : std::uint8_t { Profile, Centroid };
enum class Polarity : std::uint8_t { Unknown, Positive, Negative };

/// 32-bit floats stay as they are, which saves a copy; every other stored type becomes double.
using Intensities = std::variant<std::span<const float>, std::span<const double>>;

/// A view of one spectrum. Both arrays have the same length and only finite values, and m/z never falls.
/// It may be empty, m/z values may repeat, and intensities may be negative.
struct Spectrum {
  std::span<const double> mz;
  Intensities intensity;
  SpectrumType type = SpectrumType::Profile;
  /// Spectra of one file with the same non-zero id have the same m/z array.
  std::uint64_t axis_id = 0;
};

/// Bit for bit, which is quicker than comparing the numbers.
inline bool same_axis(std::span<const double> a, std::span<const double> b) {
  return a.size() == b.size() && (a.empty() || std::memcmp(a.data(), b.data(), a.size_bytes()) == 0);
}

}  // namespace multipfa::spectra
