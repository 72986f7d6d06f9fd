// Moves a spectrum's peaks onto the cohort's landmarks, and those onto the lock masses.

#include "apply/step.h"
#include "apply/step_items.h"
#include "multipfa/io/wording.h"
#include "multipfa/signal/warp.h"

namespace multipfa::features {
namespace {

class Alignment final : public Step {
 public:
  Alignment(const Steps& steps, const Calibration& calibration) : steps_(steps), calibration_(calibration) {}

  void apply(PreparedSpectrum& prepared) override {
    const auto warp =
        signal::fit_warp(signal::anchor_peaks(prepared.peaks), steps_.landmarks, signal::kFarthestPair);
    prepared.warp = warp;
    prepared.unaligned = !warp;
    shift_ = signal::followed_by(warp ? warp->curve() : calibration_.alignment, steps_.scale_error);
    prepared.shift = &shift_;
    signal::subtract_shift(shift_, prepared.spectrum.mz, mz_);
    prepared.spectrum.mz = mz_;
    prepared.spectrum.axis_id = 0;
  }

 private:
  const Steps& steps_;
  const Calibration& calibration_;
  signal::MassShift shift_;
  std::vector<double> mz_;
};

std::unique_ptr<Step> make_alignment(const StepContext& context) {
  const Steps& steps = context.recipe.steps;
  return steps.aligns() ? std::make_unique<Alignment>(steps, context.calibration) : nullptr;
}

void alignment_items(StepItems& file, Steps& steps) {
  file.number("landmark_precision", steps.landmarks.precision);
  file.curve("landmark", steps.landmarks.mz, nullptr);
  file.require(!steps.aligns() || (steps.landmarks.precision > 0 && steps.landmarks.mz.front() > 0),
               "the landmarks or their precision are 0.");
  file.shift("scale_error", steps.scale_error);
  file.shift("peptide_shift", steps.peptide_shift);
}

std::string describe_alignment(const FeatureModel& model) {
  const std::size_t landmarks = model.plan().steps.landmarks.mz.size();
  return landmarks > 0 ? io::concat("Each spectrum was aligned to ", landmarks, " peaks of the cohort.") : "";
}

}  // namespace

StepKind align_step() {
  return {.make = make_alignment,
          .control = {"align", &FeatureOptions::align,
                      "Align each spectrum to the cohort's peaks, by up to 3000 ppm. 'auto' does so if the "
                      "spectra share enough peaks."},
          .option = "`align`",
          .is_taken = [](const Plan& plan) { return std::optional(plan.steps.aligns()); },
          .items = alignment_items,
          .describe = describe_alignment};
}

}  // namespace multipfa::features
