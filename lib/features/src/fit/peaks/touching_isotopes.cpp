#include "fit/peaks/touching_isotopes.h"

#include <algorithm>
#include <optional>
#include <set>

#include "multipfa/signal/masses.h"

namespace multipfa::features {
namespace {

/// The top of the parabola through a cell and its neighbours, if it is higher than they are.
std::optional<double> top_at(const CohortPeaks& cohort, std::size_t cell) {
  if (cell == 0 || cell + 1 >= cohort.mean.size())
    return std::nullopt;
  const double rise = cohort.mean[cell] - cohort.mean[cell - 1];
  const double fall = cohort.mean[cell] - cohort.mean[cell + 1];
  if (!(rise > 0 && fall >= 0))
    return std::nullopt;
  return cohort.mz[cell] + (rise - fall) / (rise + fall) * (cohort.mz[cell + 1] - cohort.mz[cell - 1]) / 4;
}

}  // namespace

std::vector<Crowd> with_isotopes_parted(const CohortPeaks& cohort, const PeakWidth& width) {
  // A hump's middle lies at most halfway between two isotopes, give or take a cell.
  constexpr double kFarthest = 0.75 * signal::kIsotopeStep;
  std::vector<Crowd> peaks;
  std::set<std::size_t> taken;
  for (const Crowd& peak : cohort.peaks) {
    if (cohort.mean.empty() || width.at(peak.mz) < kTouchingIsotopes) {
      peaks.push_back(peak);
      continue;
    }
    std::size_t cell = std::ranges::lower_bound(cohort.mz, peak.mz - kFarthest) - cohort.mz.begin();
    for (; cell < cohort.mz.size() && cohort.mz[cell] <= peak.mz + kFarthest; ++cell) {
      if (const std::optional<double> top = top_at(cohort, cell); top && taken.insert(cell).second)
        peaks.push_back({*top, peak.height});
    }
  }
  std::ranges::sort(peaks, {}, &Crowd::mz);
  return peaks;
}

}  // namespace multipfa::features
