#pragma once

#include <vector>

#include "fit/inspect/mass_errors.h"

namespace multipfa::features {

/// A peak that was picked in one pool of the sample.
struct Pick {
  double mz = 0;
  double height = 0;
  std::size_t pool = 0;
  /// Which of the pool's spectra had it.
  std::size_t spectrum = 0;
};

/// A place where peaks gather.
struct Crowd {
  double mz = 0;
  /// The sum over its picks.
  double height = 0;
  /// How much further than usual its picks scatter, in Da.
  double spread = 0;
};

/// The places that have picks of several pools, at least `least` picks, and more than the noise around them
/// explains, unless noise cannot have made them. In rising m/z.
std::vector<Crowd> find_crowds(std::vector<Pick> picks, const Reach& reach, std::size_t pools,
                               std::size_t least, bool picks_are_clear);

}  // namespace multipfa::features
