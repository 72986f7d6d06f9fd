// Rejects a profile that ends well inside the range, since what it did not measure would count as 0.

#include <memory>

#include "apply/left_out.h"
#include "apply/step.h"
#include "range_ends.h"

namespace multipfa::features {
namespace {

constexpr Reason kTooShort{"short", "Ending inside the mass range", "narrow it with `mz_min` and `mz_max`"};

class CoverageCheck final : public Step {
 public:
  explicit CoverageCheck(signal::Interval range) : range_(range) {}

  void apply(PreparedSpectrum& prepared) override {
    const std::span<const double> mz = prepared.spectrum.mz;
    const double slack = kRangeSlack * (range_.high - range_.low);
    if (prepared.spectrum.type == spectra::SpectrumType::Profile && !mz.empty() &&
        (mz.front() > range_.low * (1 + kRangeSlack) + slack ||
         mz.back() < range_.high * (1 - kRangeSlack) - slack))
      prepared.left_out = &kTooShort;
  }

 private:
  signal::Interval range_;
};

std::unique_ptr<Step> make_coverage_check(const StepContext& context) {
  const std::optional<signal::Interval>& range = context.recipe.range;
  if (!range || ends_at_peaks(context.file) || context.file.extents.size() < 2)
    return nullptr;
  return std::make_unique<CoverageCheck>(*range);
}

void report_short(const LeftOut& left_out, const FeatureModel& /*model*/, io::Log& log) {
  if (left_out.count({&kTooShort}) > 0)
    log.warn("short_spectra",
             "Spectra that end inside the mass range were left out: " + left_out.by_class({&kTooShort}) +
                 ". To use them, narrow the range with `mz_min` and `mz_max`.");
}

}  // namespace

StepKind coverage_step() {
  return {.make = make_coverage_check, .reasons = {&kTooShort}, .report = report_short};
}

}  // namespace multipfa::features
