// Finds the pruned range on the axis, and rejects a spectrum with too little in it.

#include <vector>

#include "steps/step.h"

namespace multipfa::features {
namespace {

class SignalCheck final : public Step {
 public:
  explicit SignalCheck(const StepContext& context) : context_(context) {}

  void apply(PreparedSpectrum& prepared) override {
    const spectra::Spectrum& spectrum = prepared.spectrum;
    prepared.range = {0, static_cast<std::uint32_t>(spectrum.mz.size())};
    if (context_.plan != nullptr) {
      const signal::Interval range = context_.placed(context_.plan->mz_min, context_.plan->mz_max);
      signal::find_spans(spectrum.mz, context_.summed_as(spectrum), {&range, 1}, spans_);
      prepared.range = spans_.front();
    }
    prepared.totals = signal::span_totals(spectrum.intensity, prepared.range);
    prepared.tic = prepared.totals.positive;
    prepared.has_negative = prepared.totals.has_negative;
    if (prepared.tic <= 0)
      prepared.verdict = Verdict::Empty;
    else if (prepared.tic < context_.options.min_tic)
      prepared.verdict = Verdict::OffTissue;
  }

 private:
  StepContext context_;
  std::vector<signal::Span> spans_;
};

}  // namespace

std::unique_ptr<Step> signal_check_step(const StepContext& context) {
  return std::make_unique<SignalCheck>(context);
}

}  // namespace multipfa::features
