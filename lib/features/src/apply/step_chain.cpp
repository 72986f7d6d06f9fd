#include "apply/step_chain.h"

#include <cmath>

namespace multipfa::features {

Recipe recipe_of(const FeatureModel& model) {
  const Plan& plan = model.plan();
  return {plan.mode, signal::Interval{plan.mz_min, plan.mz_max}, plan.peak_width, plan.steps,
          model.options().min_tic};
}

signal::Interval StepContext::placed(double low, double high) const {
  // A point at the very end of the range belongs to it.
  if (recipe.range && high == recipe.range->high)
    high = std::nextafter(high, HUGE_VAL);
  return {low + signal::shift_at(calibration.peptide, low),
          high + signal::shift_at(calibration.peptide, high)};
}

spectra::SpectrumType StepContext::summed_as(const spectra::Spectrum& spectrum) const {
  return recipe.range && recipe.mode == Mode::Native ? spectra::SpectrumType::Centroid : spectrum.type;
}

StepChain::StepChain(const StepContext& context) : file_(context.file) {
  for (const StepKind& kind : step_kinds()) {
    if (auto step = kind.make != nullptr ? kind.make(context) : nullptr)
      steps_.push_back(std::move(step));
  }
}

PreparedSpectrum StepChain::prepare(const spectra::Spectrum& spectrum) {
  PreparedSpectrum prepared;
  prepared.file = &file_;
  prepared.spectrum = spectrum;
  for (auto step = steps_.begin(); step != steps_.end() && prepared.left_out == nullptr; ++step)
    (*step)->apply(prepared);
  return prepared;
}

}  // namespace multipfa::features
