#pragma once

#include <span>
#include <vector>

#include "fit/peaks/picks.h"

namespace multipfa::features {

/// A place where peaks gather.
struct Crowd {
  double mz = 0;
  /// Where it is present, however seldom that is.
  double height = 0;
  /// How much further than usual its picks scatter, in Da.
  double spread = 0;
  /// That of a profile peak's concave part, in Da; 0 where it is unknown.
  double length = 0;
};

/// Where some picks come from.
struct PickSource {
  std::size_t tiles = 0;
  std::size_t spectra = 0;
  /// Each spectrum is the mean of a tile.
  bool are_means = false;
};

/// The places that have picks of several tiles, and more than the stray picks around them explain. In rising
/// m/z, as the picks must be.
std::vector<Crowd> find_crowds(std::span<const Picks> picks, const Reach& reach, const PickSource& source);

}  // namespace multipfa::features
