// Subtracts the baseline between the cohort's quiet stretches.

#include "multipfa/signal/baseline.h"

#include <utility>

#include "apply/step.h"
#include "apply/step_items.h"

namespace multipfa::features {
namespace {

class BaselineRemoval final : public Step {
 public:
  explicit BaselineRemoval(const Recipe& recipe)
      : quiet_(recipe.steps.quiet), baseline_(quiet_, recipe.peak_width) {}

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

std::unique_ptr<Step> make_baseline_removal(const StepContext& context) {
  return context.recipe.steps.quiet.empty() ? nullptr : std::make_unique<BaselineRemoval>(context.recipe);
}

void baseline_items(StepItems& file, Steps& steps) {
  std::vector<double> lows;
  std::vector<double> highs;
  for (const signal::Interval& stretch : std::exchange(steps.quiet, {})) {
    lows.push_back(stretch.low);
    highs.push_back(stretch.high);
  }
  file.curve("quiet", lows, &highs);
  for (std::size_t i = 0; i < lows.size(); ++i) {
    file.require(lows[i] <= highs[i], "a quiet stretch ends before it starts.");
    steps.quiet.push_back({lows[i], highs[i]});
  }
}

/// Centroids have no baseline to keep or remove.
std::optional<bool> removes_baseline(const Plan& plan) {
  if (plan.peak_width.at_1000 == 0 && !plan.removes_baseline())
    return std::nullopt;
  return plan.removes_baseline();
}

std::string describe_baseline(const FeatureModel& model) {
  return model.plan().removes_baseline() ? "The baseline of profile spectra was removed." : "";
}

}  // namespace

StepKind baseline_step() {
  return {.make = make_baseline_removal,
          .control = {"baseline", &FeatureOptions::remove_baseline,
                      "Remove the baseline of profile spectra. 'auto' does so in the modes 'peptide', "
                      "'peaks' and 'list'."},
          .option = "`remove_baseline`",
          .is_taken = removes_baseline,
          .items = baseline_items,
          .describe = describe_baseline};
}

}  // namespace multipfa::features
