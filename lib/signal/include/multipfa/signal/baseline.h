#pragma once

#include <span>
#include <vector>

#include "multipfa/signal/peak_width.h"
#include "multipfa/signal/prominence.h"
#include "multipfa/signal/spans.h"

namespace multipfa::signal {

/// What lies above the lower envelope by SNIP (Ryan et al. 1988), which spans `reach` points to each side.
std::vector<double> above_envelope(const std::vector<double>& values, std::size_t reach);

/// The stretches of a mean spectrum that hold only baseline, and none inside a cluster of tall peaks. `peaks`
/// are the places to keep away from, in rising m/z.
std::vector<Interval> quiet_stretches(std::span<const double> mz, std::span<const double> intensity,
                                      std::span<const double> peaks, const PeakWidth& width);

/// Subtracts straight lines between the means of quiet stretches. That is linear in the intensities, so
/// noise cancels and nothing of a higher or noisier baseline is left, as it would be above a lower envelope.
class Baseline {
 public:
  Baseline(std::span<const Interval> quiet, const PeakWidth& width);
  /// `places` are the spans of the quiet stretches on this spectrum's axis.
  void remove(const spectra::Intensities& intensity, std::span<const Span> places, std::vector<float>& rest);

 private:
  /// Where each run of stretches ends that is long enough to give one level.
  std::vector<std::size_t> run_ends_;
  std::vector<double> sums_;
  std::vector<float> narrowed_;
};

/// Subtracts the opening of the lowest points over some 20 peak widths, and cuts off what falls below 0.
/// It is for windows that name no quiet stretches.
void remove_baseline(std::span<const double> mz, std::span<double> intensity, const PeakWidth& width);

}  // namespace multipfa::signal
