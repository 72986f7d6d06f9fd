#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "fit/inspect/mass_errors.h"
#include "multipfa/signal/spans.h"

namespace multipfa::features {

/// The peaks that were picked at nearly one m/z, in any number of spectra.
struct Picks {
  static constexpr std::uint32_t kSeveralTiles = UINT32_MAX;

  /// Their mean.
  double mz = 0;
  /// The sum of the cubes of their heights. Under that weight, any number of faint picks hardly lowers the
  /// next two means.
  float weight = 0;
  float height = 0;
  /// Of a profile peak's concave part, in Da.
  float length = 0;
  std::uint32_t count = 0;
  /// Those that are far above the noise of their spectrum.
  std::uint32_t tall = 0;
  /// The tiles that have them in a tenth of their spectra or more.
  std::uint32_t frequent = 0;
  /// Those whose spectrum has another peak just above, and just below.
  std::uint32_t followed = 0;
  std::uint32_t preceded = 0;
  std::uint32_t tile = 0;

  void add(const Picks& more);
};

/// Steps of m/z so fine that the picks within one need not be told apart.
class PickGrid {
 public:
  PickGrid(const Reach& reach, signal::Interval range);

  std::int64_t step_of(double mz) const;
  /// From the peaks of one spectrum, in rising m/z, with their heights multiplied by `scale`.
  std::vector<Picks> picks_of(std::span<const signal::Peak> peaks, double scale, std::size_t tile) const;
  /// Sets `frequent` in all picks of one tile.
  void mark_frequent(std::span<Picks> picks, std::size_t spectra) const;

 private:
  /// The reach as a share of m/z, up to some m/z.
  struct Stretch {
    double end = 0;
    double reach = 0;
  };

  double steps_per_bit_ = 0;
  std::vector<Stretch> stretches_;
};

/// Adds up picks step by step, so that its memory does not grow with the number of spectra.
class PickTally {
 public:
  explicit PickTally(const PickGrid& grid) : grid_(grid) {}

  /// In rising m/z, with at most one for each step.
  void add(std::vector<Picks> picks);
  /// All so far, in the same form. It leaves the tally empty.
  std::vector<Picks> take();

 private:
  void merge_last_two();

  const PickGrid& grid_;
  /// Each is several times as long as the next, so that a pick is merged only a few times.
  std::vector<std::vector<Picks>> lists_;
};

}  // namespace multipfa::features
