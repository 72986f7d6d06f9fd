#pragma once

#include <cstddef>
#include <vector>

#include "multipfa/matrix/window.h"

namespace multipfa::analysis {

/// A window in which the peak of another may have a flank, a hump, a satellite or a higher charge.
struct StrayPlace {
  std::size_t into = 0;
  std::size_t from = 0;
  /// The largest share of that peak that real spectra have there.
  double most = 0;
  bool is_charge = false;
  /// It would lie beside the window's own peak, and so can only be the smaller part of that window.
  bool is_off_centre = false;
};

std::vector<StrayPlace> stray_places(const std::vector<matrix::Window>& windows);

}  // namespace multipfa::analysis
