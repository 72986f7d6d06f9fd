#include "inspect/mass_errors.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <string>

#include "multipfa/io/quantile.h"
#include "multipfa/io/wording.h"

namespace multipfa::features {
namespace {

/// How far each tall peak lies above its nearest match among `others`, as a share of its m/z.
std::vector<double> match_errors(const std::vector<signal::Peak>& peaks,
                                 const std::vector<signal::Peak>& others) {
  constexpr double kFarthestMatch = 3e-3;
  std::vector<double> errors;
  for (const signal::Peak& peak : signal::tallest_peaks(peaks, 50)) {
    const auto next = std::ranges::lower_bound(others, peak.mz, {}, &signal::Peak::mz);
    const double to_heavier = next != others.end() ? 1 - next->mz / peak.mz : -1;
    const double to_lighter = next != others.begin() ? 1 - std::prev(next)->mz / peak.mz : 1;
    const double error = -to_heavier < to_lighter ? to_heavier : to_lighter;
    if (std::abs(error) < kFarthestMatch)
      errors.push_back(error);
  }
  return errors;
}

}  // namespace

double mass_scatter(const std::vector<std::vector<signal::Peak>>& peak_lists) {
  // The median distance between two normal values, in standard deviations.
  constexpr double kMedianDistance = 0.954;
  std::vector<double> pairs;
  for (std::size_t i = 1; i < peak_lists.size(); ++i) {
    std::vector<double> distances = match_errors(peak_lists[i], peak_lists[i - 1]);
    for (double& distance : distances)
      distance = std::abs(distance);
    if (!distances.empty())
      pairs.push_back(io::median_of(distances) / kMedianDistance);
  }
  // A high quantile, so that drift between some of the files counts.
  return pairs.empty() ? 0 : io::quantile_of(pairs, 0.7);
}

void warn_of_drift(const SpectrumTraits& traits, const Reach& reach, io::Log& log) {
  constexpr std::size_t kLeastMatches = 5;
  if (traits.peaks.empty())
    return;
  const auto& reference = *std::ranges::max_element(traits.peaks, {}, &std::vector<signal::Peak>::size);
  std::map<std::string, std::vector<double>> errors_of_file;
  for (std::size_t i = 0; i < traits.peaks.size(); ++i) {
    if (std::vector<double> errors = match_errors(traits.peaks[i], reference); errors.size() >= kLeastMatches)
      errors_of_file[traits.files[i]->name].push_back(io::median_of(errors));
  }
  std::vector<double> drifts;
  drifts.reserve(errors_of_file.size());
  for (auto& [name, errors] : errors_of_file)
    drifts.push_back(io::median_of(errors));
  if (drifts.empty())
    return;
  const double usual = io::median_of(drifts);
  const double mz = reference[reference.size() / 2].mz;
  std::vector<std::string> strays;
  for (auto& [name, errors] : errors_of_file) {
    if (const double drift = io::median_of(errors) - usual; std::abs(drift) * mz > reach(mz) / 2)
      strays.push_back(io::concat(name, " (", std::round(1e6 * drift), " ppm)"));
  }
  if (!strays.empty())
    log.warn("mass_drift",
             "The peaks of " + io::listed(strays) +
                 " lie off the usual m/z, and may fall into other windows than those of the other "
                 "files. That can pass for markers. Use `lock_masses`, or a larger "
                 "`width`.");
}

}  // namespace multipfa::features
