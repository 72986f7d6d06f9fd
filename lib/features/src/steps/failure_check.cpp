// Rejects a spectrum that is flat or only noise, which normalisation would blow up to full weight.

#include <algorithm>
#include "multipfa/io/quantile.h"
#include "steps/step.h"

namespace multipfa::features {
namespace {

/// Picked noise lies just above the picker's threshold.
bool are_all_alike(std::span<const signal::Peak> peaks) {
  constexpr double kLeastContrast = 3;
  std::vector<double> heights(peaks.size());
  std::ranges::transform(peaks, heights.begin(), &signal::Peak::height);
  return std::ranges::max(heights) < kLeastContrast * io::median_of(heights);
}

class FailureCheck final : public Step {
 public:
  explicit FailureCheck(std::size_t least_peaks) : least_peaks_(least_peaks) {}

  void apply(PreparedSpectrum& prepared) override {
    const bool strange_list = prepared.unaligned && prepared.spectrum.type == spectra::SpectrumType::Centroid;
    if (prepared.peaks.size() < least_peaks_ || (strange_list && are_all_alike(prepared.peaks)))
      prepared.verdict = Verdict::Failed;
  }

 private:
  std::size_t least_peaks_;
};

}  // namespace

std::unique_ptr<Step> failure_check_step(const StepContext& context) {
  const std::size_t least_peaks = context.steps().least_peaks;
  return least_peaks > 0 ? std::make_unique<FailureCheck>(least_peaks) : nullptr;
}

}  // namespace multipfa::features
