#pragma once

#include <cstddef>
#include <vector>

#include "multipfa/simulate/cohort.h"
#include "population.h"

namespace multipfa::simulate {

struct IsotopePeak {
  double mz = 0;
  /// Its height, as a share of the molecule's level.
  double share = 0;
  std::size_t molecule = 0;
  /// How many times as wide as the others it is.
  double widening = 1;
};

/// What the tissues are made of.
struct Chemistry {
  std::vector<Abundance> molecules;
  /// In rising m/z.
  std::vector<IsotopePeak> peaks;
  /// m/z divided by the full width of a peak at half its height.
  double resolving_power = 0;
  Truth truth;
};

/// Unless the options ask for it, no other molecule overlaps a marker, so the truth names every peak that
/// differs.
Chemistry draw_chemistry(const CohortOptions& cohort, const SpectraOptions& instrument);

}  // namespace multipfa::simulate
