// Finds the pruned range on the axis, and rejects a spectrum with too little in it.

#include <vector>

#include "apply/left_out.h"
#include "apply/step.h"
#include "multipfa/io/wording.h"

namespace multipfa::features {
namespace {

constexpr Reason kOffTissue{"off_tissue", "Below the TIC threshold", "lower `min_tic`"};

class SignalCheck final : public Step {
 public:
  explicit SignalCheck(const StepContext& context) : context_(context) {}

  void apply(PreparedSpectrum& prepared) override {
    const spectra::Spectrum& spectrum = prepared.spectrum;
    prepared.range = {0, static_cast<std::uint32_t>(spectrum.mz.size())};
    if (const auto& pruned = context_.recipe.range) {
      const signal::Interval range = context_.placed(pruned->low, pruned->high);
      signal::find_spans(spectrum.mz, context_.summed_as(spectrum), {&range, 1}, spans_);
      prepared.range = spans_.front();
    }
    prepared.totals = signal::span_totals(spectrum.intensity, prepared.range);
    prepared.tic = prepared.totals.positive;
    prepared.has_negative = prepared.totals.has_negative;
    if (prepared.tic <= 0)
      prepared.left_out = &kEmpty;
    else if (prepared.tic < context_.recipe.min_tic)
      prepared.left_out = &kOffTissue;
  }

 private:
  StepContext context_;
  std::vector<signal::Span> spans_;
};

std::unique_ptr<Step> make_signal_check(const StepContext& context) {
  return std::make_unique<SignalCheck>(context);
}

std::string describe_threshold(const FeatureModel& model) {
  const double least = model.options().min_tic;
  return least > 0 ? io::concat("Spectra with a total ion count below ", least, " were left out.") : "";
}

void report_off_tissue(const LeftOut& left_out, const FeatureModel& model, io::Log& log) {
  if (const double least = model.options().min_tic; least > 0)
    log.note(io::concat("Spectra with a total ion count under ", least,
                        " were dropped as off-tissue: ", left_out.by_class({&kOffTissue}), "."));
}

}  // namespace

StepKind signal_check_step() {
  return {.make = make_signal_check,
          .describe = describe_threshold,
          .reasons = {&kEmpty, &kOffTissue},
          .report = report_off_tissue};
}

}  // namespace multipfa::features
