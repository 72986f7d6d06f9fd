// Weighs the points of a profile that is sampled unlike the cohort, so that its sums are areas too.

#include <cmath>
#include "apply/step.h"
#include "apply/step_items.h"
#include "multipfa/signal/axis_steps.h"

namespace multipfa::features {
namespace {

class SpacingWeights final : public Step {
 public:
  explicit SpacingWeights(const signal::AxisSteps& usual) : usual_(usual) {}

  void apply(PreparedSpectrum& prepared) override {
    spectra::Spectrum& spectrum = prepared.spectrum;
    if (spectrum.type != spectra::SpectrumType::Profile || prepared.has_usual_steps ||
        is_usual(signal::axis_steps(spectrum.mz)) || only_lacks_points(spectrum.mz))
      return;
    std::visit([&](auto values) { weighed_.assign(values.begin(), values.end()); }, spectrum.intensity);
    for (std::size_t point = 0; point < weighed_.size(); ++point) {
      const signal::Interval cell = signal::cell_of(spectrum.mz, point);
      weighed_[point] *= (cell.high - cell.low) / usual_.at(spectrum.mz[point]);
    }
    spectrum.intensity = std::span<const double>(weighed_);
    if (!prepared.above_baseline)
      prepared.totals = signal::span_totals(spectrum.intensity, prepared.range);
  }

 private:
  /// Allows for what a calibration changes, and for gaps.
  bool is_usual(const signal::AxisSteps& own) const {
    std::size_t unusual = 0;
    for (std::size_t i = 0; i < own.mz.size(); ++i)
      unusual += std::abs(own.step[i] / usual_.at(own.mz[i]) - 1) > 0.03;
    return 8 * unusual <= own.mz.size();
  }

  /// For the odd sparse spectrum in a file that seemed to keep its zeros.
  bool only_lacks_points(std::span<const double> mz) const {
    std::size_t gaps = 0;
    for (std::size_t i = 2; i < mz.size(); ++i)
      gaps += mz[i - 1] > mz[i - 2] && mz[i] - mz[i - 1] > 4 * (mz[i - 1] - mz[i - 2]);
    return gaps > 2 && signal::same_steps(signal::steps_within_peaks(mz), usual_);
  }

  const signal::AxisSteps& usual_;
  std::vector<double> weighed_;
};

std::unique_ptr<Step> make_spacing_weights(const StepContext& context) {
  const signal::AxisSteps& usual = context.recipe.steps.axis_steps;
  return usual.mz.empty() ? nullptr : std::make_unique<SpacingWeights>(usual);
}

void spacing_items(StepItems& file, Steps& steps) {
  file.curve("axis_step", steps.axis_steps.mz, &steps.axis_steps.step);
  file.require(std::ranges::all_of(steps.axis_steps.step, [](double step) { return step > 0; }),
               "an axis_step is not above 0.");
}

}  // namespace

StepKind spacing_step() {
  return {.make = make_spacing_weights, .items = spacing_items};
}

}  // namespace multipfa::features
