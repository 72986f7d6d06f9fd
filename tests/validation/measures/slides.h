#pragma once

#include <cstddef>

namespace multipfa::validation {

struct SlideRates {
  /// Of all pixels of tissue. Those of a slide that stopped count as wrong.
  double right_unit = 0;
  /// Of the labelled pixels.
  double on_matrix = 0;
  std::size_t stopped = 0;
  /// Slides with a wrong orientation and no warning.
  std::size_t silently_wrong = 0;
};

/// Labels simulated microarrays from their files: of each kind of molecule, in all orientations, tilted by up
/// to 10 degrees, with up to 20% of the cores lost, 20% touching and 20% broken.
SlideRates measure_slides(std::size_t runs);

}  // namespace multipfa::validation
