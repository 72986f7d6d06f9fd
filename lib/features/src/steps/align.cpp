// Moves a spectrum's peaks onto the cohort's landmarks, and those onto the lock masses.

#include "multipfa/signal/warp.h"
#include "steps/step.h"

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
    signal::subtract_shift(
        signal::followed_by(warp ? warp->curve() : calibration_.alignment, steps_.scale_error),
        prepared.spectrum.mz, mz_);
    prepared.spectrum.mz = mz_;
    prepared.spectrum.axis_id = 0;
  }

 private:
  const Steps& steps_;
  const Calibration& calibration_;
  std::vector<double> mz_;
};

}  // namespace

std::unique_ptr<Step> align_step(const StepContext& context) {
  return context.steps().aligns() ? std::make_unique<Alignment>(context.steps(), context.calibration)
                                  : nullptr;
}

}  // namespace multipfa::features
