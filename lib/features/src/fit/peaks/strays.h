#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "fit/peaks/picks.h"

namespace multipfa::features {

/// How many picks a stretch of one reach gets by chance. Real peaks, however many, do not count.
class Strays {
 public:
  using Counted = std::uint32_t Picks::*;

  /// `places` are those of the picks, in reaches from the first.
  Strays(std::span<const Picks> picks, std::span<const double> places, Counted counted);

  /// From some hundred reaches around the place.
  double usual(double place) const;
  /// That, or more where they gather within some ten reaches.
  double nearby(double place) const;

 private:
  /// One reach with any picks.
  struct Cell {
    std::int64_t number = 0;
    double count = 0;
  };

  double rate(std::int64_t first, std::int64_t last) const;

  std::vector<Cell> cells_;
  /// The rate of each block that has any cell.
  std::vector<Cell> blocks_;
};

/// Minus the logarithm of Chernoff's bound on the chance that a Poisson count is so high.
double surprise_of(double count, double expected);

}  // namespace multipfa::features
