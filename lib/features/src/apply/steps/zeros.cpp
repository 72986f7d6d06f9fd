// Gives a profile that was stored without its zeros the feet of its peaks back.

#include "apply/step.h"
#include "apply/step_items.h"
#include "multipfa/signal/axis_steps.h"

namespace multipfa::features {
namespace {

class ZeroRestoring final : public Step {
 public:
  ZeroRestoring(const signal::AxisSteps& usual, bool beyond_ends)
      : usual_(usual), beyond_ends_(beyond_ends) {}

  void apply(PreparedSpectrum& prepared) override {
    if (prepared.spectrum.type != spectra::SpectrumType::Profile)
      return;
    // Missing points are not a coarser axis, so only those within peaks can show an unusual one.
    const signal::AxisSteps own = signal::steps_within_peaks(prepared.spectrum.mz);
    prepared.has_usual_steps = !usual_.mz.empty() && signal::same_steps(own, usual_);
    signal::restore_zeros_by_steps(prepared.spectrum, prepared.has_usual_steps ? usual_ : own, beyond_ends_,
                                   mz_, intensity_);
    prepared.spectrum = {mz_, std::span<const double>(intensity_)};
  }

 private:
  const signal::AxisSteps& usual_;
  bool beyond_ends_;
  std::vector<double> mz_;
  std::vector<double> intensity_;
};

std::unique_ptr<Step> make_zero_restoring(const StepContext& context) {
  const Recipe& recipe = context.recipe;
  if (!recipe.steps.mend_axes || !context.file.has_gaps || recipe.mode == Mode::Native)
    return nullptr;
  // Bins end at the outermost points, which must not be spread beyond them.
  return std::make_unique<ZeroRestoring>(recipe.steps.axis_steps, recipe.mode != Mode::Bins);
}

}  // namespace

StepKind zeros_step() {
  return {.make = make_zero_restoring,
          .items = [](StepItems& file, Steps& steps) { file.flag("mend_axes", steps.mend_axes); }};
}

}  // namespace multipfa::features
