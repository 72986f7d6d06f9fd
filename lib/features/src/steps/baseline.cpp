// Subtracts the baseline between the cohort's quiet stretches.

#include "multipfa/signal/baseline.h"
#include "steps/step.h"

namespace multipfa::features {
namespace {

class BaselineRemoval final : public Step {
 public:
  explicit BaselineRemoval(const Plan& plan) : quiet_(plan.steps.quiet), baseline_(quiet_, plan.peak_width) {}

  void apply(PreparedSpectrum& prepared) override {
    spectra::Spectrum& spectrum = prepared.spectrum;
    if (spectrum.type != spectra::SpectrumType::Profile)
      return;
    if (spectrum.axis_id == 0 || spectrum.axis_id != axis_id_)
      signal::find_spans(spectrum.mz, spectrum.type, quiet_, places_);
    axis_id_ = spectrum.axis_id;
    baseline_.remove(spectrum.intensity, places_, rest_);
    spectrum.intensity = std::span<const float>(rest_);
    prepared.above_baseline = true;
  }

 private:
  const std::vector<signal::Interval>& quiet_;
  signal::Baseline baseline_;
  std::vector<signal::Span> places_;
  std::uint64_t axis_id_ = 0;
  std::vector<float> rest_;
};

}  // namespace

std::unique_ptr<Step> baseline_step(const StepContext& context) {
  return context.steps().quiet.empty() ? nullptr : std::make_unique<BaselineRemoval>(*context.plan);
}

}  // namespace multipfa::features
