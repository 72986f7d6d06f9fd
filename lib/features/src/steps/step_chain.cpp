#include "steps/step_chain.h"

#include <cmath>

namespace multipfa::features {

// Each gives null where its step has nothing to do.
std::unique_ptr<Step> lock_step(const StepContext& context);
std::unique_ptr<Step> signal_check_step(const StepContext& context);
std::unique_ptr<Step> baseline_step(const StepContext& context);

signal::Interval StepContext::placed(double low, double high) const {
  // A point at the very end of the range belongs to it.
  if (plan != nullptr && high == plan->mz_max)
    high = std::nextafter(high, HUGE_VAL);
  return {low + signal::shift_at(calibration.peptide, low),
          high + signal::shift_at(calibration.peptide, high)};
}

spectra::SpectrumType StepContext::summed_as(const spectra::Spectrum& spectrum) const {
  return plan != nullptr && plan->mode == Mode::Native ? spectra::SpectrumType::Centroid : spectrum.type;
}

StepChain::StepChain(const spectra::SpectrumFile& file, const StepContext& context) : reader_(file.reader()) {
  for (const auto make_step : {lock_step, signal_check_step, baseline_step}) {
    if (auto step = make_step(context))
      steps_.push_back(std::move(step));
  }
}

PreparedSpectrum StepChain::prepare(std::size_t index) {
  PreparedSpectrum prepared;
  prepared.spectrum = reader_->read(index);
  for (auto step = steps_.begin(); step != steps_.end() && prepared.verdict == Verdict::Used; ++step)
    (*step)->apply(prepared);
  return prepared;
}

}  // namespace multipfa::features
