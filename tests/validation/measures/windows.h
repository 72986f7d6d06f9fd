#pragma once

#include <cstddef>

#include "runs.h"

namespace multipfa::validation {

enum class Instrument { Proteins, Digest, Centroids };
/// A faint marker is near the noise in every pixel of its class. A patchy one is clear in a tenth of them.
enum class Rarity { Faint, Patchy };

/// A class of few units that alone has the markers, among controls.
struct SmallClass {
  Instrument instrument = Instrument::Proteins;
  Rarity rarity = Rarity::Faint;
  std::size_t units = 44;
  std::size_t cases = 22;
  std::size_t pixels = 20;
};

struct WindowRates {
  /// The share of the markers on the final list.
  Estimate found;
  /// The windows of a run that hold no true peak. It means nothing for a digest, which has one at every mass.
  Estimate noise_windows;
};

/// Runs the whole tool with its defaults on studies whose first seed is `seed`. One seed gives the same
/// molecules and the same cases at every size.
WindowRates measure_small_class(const SmallClass& study, std::size_t runs, std::uint64_t seed = 0);

/// The shares of the markers that are found with the tool's own windows, and with all true masses listed.
struct RichRates {
  Estimate found;
  Estimate found_from_list;
};

/// The same on 8 + 8 units with this many true centroids in a spectrum, of which one in a hundred differs.
RichRates measure_rich_spectra(std::size_t peaks, std::size_t runs, std::uint64_t seed = 0);

}  // namespace multipfa::validation
