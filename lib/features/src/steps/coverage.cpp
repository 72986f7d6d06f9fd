// Rejects a profile that ends well inside the range, since what it did not measure would count as 0.

#include <memory>

#include "inspect/mass_range.h"
#include "steps/step.h"

namespace multipfa::features {
namespace {

class CoverageCheck final : public Step {
 public:
  explicit CoverageCheck(const Plan& plan) : plan_(plan) {}

  void apply(PreparedSpectrum& prepared) override {
    const std::span<const double> mz = prepared.spectrum.mz;
    const double slack = kRangeSlack * (plan_.mz_max - plan_.mz_min);
    if (prepared.spectrum.type == spectra::SpectrumType::Profile && !mz.empty() &&
        (mz.front() > plan_.mz_min * (1 + kRangeSlack) + slack ||
         mz.back() < plan_.mz_max * (1 - kRangeSlack) - slack))
      prepared.verdict = Verdict::TooShort;
  }

 private:
  const Plan& plan_;
};

}  // namespace

std::unique_ptr<Step> coverage_step(const StepContext& context) {
  if (context.plan == nullptr || ends_at_peaks(context.file) || context.file.extents.size() < 2)
    return nullptr;
  return std::make_unique<CoverageCheck>(*context.plan);
}

}  // namespace multipfa::features
