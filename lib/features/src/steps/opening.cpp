// The baseline removal that goes with windows files of format 1.

#include "multipfa/signal/baseline.h"

#include <vector>

#include "steps/step.h"

namespace multipfa::features {
namespace {

class Opening final : public Step {
 public:
  explicit Opening(PeakWidth width) : width_(std::move(width)) {}

  void apply(PreparedSpectrum& prepared) override {
    spectra::Spectrum& spectrum = prepared.spectrum;
    if (spectrum.type != spectra::SpectrumType::Profile)
      return;
    std::visit([&](auto raw) { intensity_.assign(raw.begin(), raw.end()); }, spectrum.intensity);
    signal::remove_baseline(spectrum.mz, intensity_, width_);
    spectrum.intensity = std::span<const double>(intensity_);
    prepared.totals = signal::span_totals(spectrum.intensity, prepared.range);
    if (prepared.totals.positive <= 0)
      prepared.verdict = Verdict::Empty;
  }

 private:
  PeakWidth width_;
  std::vector<double> intensity_;
};

}  // namespace

std::unique_ptr<Step> opening_step(const StepContext& context) {
  const Plan* plan = context.plan;
  if (plan == nullptr || !plan->takes_opening())
    return nullptr;
  return std::make_unique<Opening>(plan->peak_width);
}

}  // namespace multipfa::features
