// The internal standard, which is summed with the windows and then divides them.

#include "apply/steps/standard.h"

#include <algorithm>
#include <cmath>

#include "apply/left_out.h"
#include "apply/step.h"
#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"
#include "range_ends.h"

namespace multipfa::features {
namespace {

void report_missing_standard(const LeftOut& left_out, const FeatureModel& /*model*/, io::Log& log) {
  if (left_out.count({&kNoStandard}) > 0)
    log.warn("standard_missing", "Spectra with no signal at the internal standard were left out: " +
                                     left_out.by_class({&kNoStandard}) + ".");
}

}  // namespace

Window standard_window(const Plan& plan, double mz) {
  const Window& nearest = *std::ranges::min_element(
      plan.windows, {}, [mz](const Window& window) { return std::abs(window.mz - mz); });
  const bool whole_peaks =
      plan.mode != Mode::Bins && (plan.mode != Mode::Native || plan.peak_width.at_1000 == 0);
  if (whole_peaks && nearest.low <= mz && mz <= nearest.high)
    return nearest;
  const double half = std::max((nearest.high - nearest.low) / 2, plan.peak_width.at(mz));
  return {mz, mz - half, mz + half};
}

void require_standard_in_range(const spectra::FileIndex& index, const ApplyOptions& options) {
  // Centroids end at the outermost peak, which may be the standard itself, a little off its mass.
  constexpr double kSlack = 1;
  const std::optional<double>& mz = options.standard_mz;
  if (mz && !ends_at_peaks(index) && (*mz < index.mz_min - kSlack || *mz > index.mz_max + kSlack))
    throw io::Error(io::ErrorKind::Incompatible, index.path,
                    io::concat("the internal standard at m/z ", *mz, " lies outside the file's range, ",
                               index.mz_min, " to ", index.mz_max, ". Check `standard_mz`."));
}

StepKind standard_step() {
  return {.reasons = {&kNoStandard}, .report = report_missing_standard};
}

}  // namespace multipfa::features
