#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "multipfa/spectra/spectrum.h"

namespace multipfa::signal {

/// From `low` up to, but without, `high`.
struct Interval {
  double low = 0;
  double high = 0;
};

/// An interval on one m/z axis: the points that count whole, and the shares of the one on each side.
struct Span {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
  /// The share of point `begin - 1`.
  double before = 0;
  /// The share of point `end`.
  double after = 0;
};

/// What a profile point is spread over: up to the midpoints to its neighbours, but not beyond the ends of the
/// axis, nor into a gap where points were left out.
Interval cell_of(std::span<const double> mz, std::size_t point);

/// A centroid goes whole to the interval that holds it. A profile point is spread evenly over its cell.
/// It is quickest where `spans` still holds those of a similar axis, which never changes the result.
void find_spans(std::span<const double> mz, spectra::SpectrumType type, std::span<const Interval> intervals,
                std::vector<Span>& spans);

}  // namespace multipfa::signal
