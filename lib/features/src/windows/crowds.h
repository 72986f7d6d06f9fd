#pragma once

#include <vector>

#include "inspect/mass_errors.h"

namespace multipfa::features {

/// A peak that was picked in one pool of the sample.
struct Pick {
  double mz = 0;
  double height = 0;
  std::size_t pool = 0;
};

/// A place where peaks gather.
struct Crowd {
  double mz = 0;
  /// The sum over its picks.
  double height = 0;
};

/// The places that have picks of several pools, at least `least` picks, and more than the noise around them
/// explains, unless noise cannot have made them. In rising m/z.
std::vector<Crowd> find_crowds(std::vector<Pick> picks, const Reach& reach, std::size_t pools,
                               std::size_t least, bool picks_are_clear);

}  // namespace multipfa::features
