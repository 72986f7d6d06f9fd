// Finds the clear peaks, by which a spectrum is aligned and judged.

#include "multipfa/signal/peak_filter.h"
#include "steps/step.h"

namespace multipfa::features {
namespace {

class PeakFinding final : public Step {
 public:
  explicit PeakFinding(const PeakWidth& width) : filter_(width, kClearRatio, false) {}

  void apply(PreparedSpectrum& prepared) override {
    const spectra::Spectrum& spectrum = prepared.spectrum;
    if (spectrum.type == spectra::SpectrumType::Profile) {
      prepared.peaks = filter_.find(spectrum.mz, spectrum.intensity);
    } else {
      centroids_ = signal::clear_peaks(spectrum);
      prepared.peaks = centroids_;
    }
  }

 private:
  /// Noise alone reaches it in about one spectrum of ten.
  static constexpr double kClearRatio = 6;

  signal::PeakFilter filter_;
  std::vector<signal::Peak> centroids_;
};

}  // namespace

std::unique_ptr<Step> peaks_step(const StepContext& context) {
  const Steps& steps = context.steps();
  if (context.plan == nullptr || !(context.wants_peaks || steps.aligns() || steps.least_peaks > 0))
    return nullptr;
  return std::make_unique<PeakFinding>(context.plan->peak_width);
}

}  // namespace multipfa::features
