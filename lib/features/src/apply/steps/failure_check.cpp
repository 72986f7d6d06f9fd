// Rejects a spectrum that is flat or only noise, which normalisation would blow up to full weight.

#include <algorithm>
#include "apply/left_out.h"
#include "apply/step.h"
#include "apply/step_items.h"
#include "multipfa/io/error.h"
#include "multipfa/io/quantile.h"
#include "multipfa/io/wording.h"

namespace multipfa::features {
namespace {

constexpr Reason kFailed{"failed", "Without clear peaks", "see `failed_spectra`"};

/// Picked noise lies just above the picker's threshold.
bool are_all_alike(std::span<const signal::Peak> peaks) {
  // A higher ratio of the tallest peak to the median one would also drop weak but true spectra.
  constexpr double kLeastContrast = 3;
  std::vector<double> heights(peaks.size());
  std::ranges::transform(peaks, heights.begin(), &signal::Peak::height);
  return std::ranges::max(heights) < kLeastContrast * io::median_of(heights);
}

class FailureCheck final : public Step {
 public:
  explicit FailureCheck(std::size_t least_peaks) : least_peaks_(least_peaks) {}

  void apply(PreparedSpectrum& prepared) override {
    const bool strange_list = prepared.unaligned && prepared.spectrum.type == spectra::SpectrumType::Centroid;
    if (prepared.peaks.size() < least_peaks_ || (strange_list && are_all_alike(prepared.peaks)))
      prepared.left_out = &kFailed;
  }

 private:
  std::size_t least_peaks_;
};

std::unique_ptr<Step> make_failure_check(const StepContext& context) {
  const std::size_t least_peaks = context.recipe.steps.least_peaks;
  return least_peaks > 0 ? std::make_unique<FailureCheck>(least_peaks) : nullptr;
}

/// Under a thirtieth of what a good spectrum has; 0 where even those have too few to tell.
void fit_least_peaks(const PeakLists& sample, const FeatureOptions& options, Steps& steps) {
  // With fewer usual peaks, a weak spectrum has as few as a failed one.
  constexpr double kEnoughToTell = 8;
  const Switch choice = options.failed_spectra;
  if (choice == Switch::On && sample.empty())
    throw io::Error(io::ErrorKind::Incompatible,
                    "`failed_spectra` is on, but no spectrum has clear peaks. Set it to auto or off.");
  std::vector<double> counts(sample.size());
  std::ranges::transform(sample, counts.begin(),
                         [](const auto& peaks) { return static_cast<double>(peaks.size()); });
  const double usual = counts.empty() ? 0 : io::quantile_of(counts, 0.75);
  if (choice == Switch::Off || usual < kEnoughToTell)
    steps.least_peaks = choice == Switch::On ? 1 : 0;
  else
    steps.least_peaks = static_cast<std::size_t>(std::clamp(usual / 30, 2.0, 10.0));
}

std::string describe_failures(const FeatureModel& model) {
  const std::size_t least = model.plan().steps.least_peaks;
  return least > 0 ? "Spectra with under " + io::counted(least, "clear peak") + " were left out as failed."
                   : "";
}

void report_failures(const LeftOut& left_out, const FeatureModel& /*model*/, io::Log& log) {
  const LeftOut::Reasons failed = {&kFailed, &kEmpty};
  if (left_out.follows_class(failed))
    log.warn(
        "failures_follow_class",
        "Failed spectra (empty, flat or only noise) were left out, and their number goes with the class: " +
            left_out.by_class(failed) + ". Check whether the classes were prepared or measured differently.");
  else if (left_out.count(failed) > 0)
    log.note("Failed spectra (empty, flat or only noise) were left out: " + left_out.by_class(failed) + ".");
}

}  // namespace

StepKind failure_check_step() {
  return {.make = make_failure_check,
          .control = {"failed_spectra", &FeatureOptions::failed_spectra,
                      "Leave out spectra that are flat or only noise. 'auto' does so if the good spectra "
                      "have enough peaks to tell them from failed ones."},
          .option = "`failed_spectra`",
          .is_taken = [](const Plan& plan) { return std::optional(plan.steps.least_peaks > 0); },
          .fit = fit_least_peaks,
          .items = [](StepItems& file, Steps& steps) { file.count("least_peaks", steps.least_peaks); },
          .describe = describe_failures,
          .reasons = {&kFailed},
          .report = report_failures};
}

}  // namespace multipfa::features
