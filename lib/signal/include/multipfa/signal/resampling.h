#pragma once

#include <span>
#include <vector>

#include "multipfa/spectra/spectrum.h"

namespace multipfa::signal {

/// The mean height between each two rising edges of the line through a profile's points. Beyond its ends,
/// the mean of its outermost points goes on.
void resample(const spectra::Spectrum& profile, std::span<const double> edges, std::vector<double>& heights);

/// Adds up profiles between the same edges. Those whose axes differ only by a smooth shift, as aligned
/// spectra of one instrument do, meet on the axis of the first, and only their sum is resampled.
class ProfileSum {
 public:
  /// `edges` must outlive it.
  explicit ProfileSum(std::span<const double> edges) : edges_(edges) {}

  void add(const spectra::Spectrum& profile, double weight);
  /// The sum of the mean heights between each two edges. The next sum starts from 0.
  std::vector<double> take();

 private:
  bool find_offsets(std::span<const double> mz);
  void move_to_edges();

  std::span<const double> edges_;
  std::vector<double> heights_;
  std::vector<double> axis_;
  std::vector<float> on_axis_;
  /// For each block of the axis, how many points further on a profile has the same m/z.
  std::vector<double> offsets_;
};

}  // namespace multipfa::signal
