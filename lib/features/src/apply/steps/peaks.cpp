// Finds the clear peaks, by which a spectrum is aligned and judged.

#include "apply/step.h"
#include "multipfa/signal/peak_filter.h"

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

std::unique_ptr<Step> make_peak_finding(const StepContext& context) {
  const Recipe& recipe = context.recipe;
  const bool is_needed = recipe.wants_peaks || recipe.steps.aligns() || recipe.steps.least_peaks > 0;
  return is_needed ? std::make_unique<PeakFinding>(recipe.peak_width) : nullptr;
}

}  // namespace

StepKind peaks_step() {
  return {.make = make_peak_finding};
}

}  // namespace multipfa::features
