#include "steps/step_chain.h"

#include <cmath>

namespace multipfa::features {

// Each gives null where its step has nothing to do.
std::unique_ptr<Step> coverage_step(const StepContext& context);
std::unique_ptr<Step> zeros_step(const StepContext& context);
std::unique_ptr<Step> lock_step(const StepContext& context);
std::unique_ptr<Step> peaks_step(const StepContext& context);
std::unique_ptr<Step> align_step(const StepContext& context);
std::unique_ptr<Step> signal_check_step(const StepContext& context);
std::unique_ptr<Step> failure_check_step(const StepContext& context);
std::unique_ptr<Step> baseline_step(const StepContext& context);
std::unique_ptr<Step> opening_step(const StepContext& context);
std::unique_ptr<Step> spacing_step(const StepContext& context);

const Steps& StepContext::steps() const {
  static const Steps none;
  static const Steps first_look{.mend_axes = true};
  if (plan != nullptr)
    return plan->steps;
  return options.all_steps_off() ? none : first_look;
}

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

StepChain::StepChain(const spectra::SpectrumFile& file, const StepContext& context)
    : file_(file.index()), reader_(file.reader()) {
  for (const auto make_step :
       {coverage_step, zeros_step, lock_step, peaks_step, align_step, signal_check_step, failure_check_step,
        baseline_step, opening_step, spacing_step}) {
    if (auto step = make_step(context))
      steps_.push_back(std::move(step));
  }
}

PreparedSpectrum StepChain::prepare(std::size_t index) {
  PreparedSpectrum prepared;
  prepared.file = &file_;
  prepared.spectrum = reader_->read(index);
  for (auto step = steps_.begin(); step != steps_.end() && prepared.verdict == Verdict::Used; ++step)
    (*step)->apply(prepared);
  return prepared;
}

}  // namespace multipfa::features
