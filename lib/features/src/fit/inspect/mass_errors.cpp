#include "fit/inspect/mass_errors.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <string>

#include "multipfa/io/quantile.h"
#include "multipfa/io/wording.h"

namespace multipfa::features {
namespace {

double nearest_mz(const std::vector<signal::Peak>& peaks, double mz) {
  const auto next = std::ranges::lower_bound(peaks, mz, {}, &signal::Peak::mz);
  if (next == peaks.begin())
    return next->mz;
  return next == peaks.end() || mz - std::prev(next)->mz < next->mz - mz ? std::prev(next)->mz : next->mz;
}

/// How far each tall peak lies above its nearest match among `others`, as a share of its m/z.
std::vector<double> match_errors(const std::vector<signal::Peak>& peaks,
                                 const std::vector<signal::Peak>& others) {
  // 3000 ppm, as far as spectra are aligned.
  constexpr double kFarthestMatch = 3e-3;
  std::vector<double> errors;
  for (const signal::Peak& peak : signal::tallest_peaks(peaks, 50)) {
    const double error = others.empty() ? 1 : 1 - nearest_mz(others, peak.mz) / peak.mz;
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

MassErrors mass_errors(const PeakLists& peak_lists, double farthest) {
  // More parts follow the error along m/z, and fewer give each a steadier median.
  constexpr std::size_t kFewestInPart = 40;
  constexpr std::size_t kMostParts = 12;
  // From the median distance of two values to a standard deviation, with a margin for weak peaks.
  constexpr double kPerMedianDistance = 1.15 / 0.954;
  std::vector<std::pair<double, double>> distances;
  for (std::size_t i = 1; i < peak_lists.size(); ++i) {
    if (peak_lists[i - 1].empty())
      continue;
    for (const signal::Peak& peak : peak_lists[i]) {
      const double other = nearest_mz(peak_lists[i - 1], peak.mz);
      const double distance = std::abs(other / peak.mz - 1);
      if (distance < farthest && nearest_mz(peak_lists[i], other) == peak.mz)
        distances.emplace_back(peak.mz, distance);
    }
  }
  std::ranges::sort(distances);
  const std::size_t parts = std::clamp<std::size_t>(distances.size() / kFewestInPart, 1, kMostParts);
  MassErrors errors;
  for (std::size_t part = 0; part < parts && !distances.empty(); ++part) {
    const std::size_t begin = distances.size() * part / parts;
    const std::size_t end = distances.size() * (part + 1) / parts;
    std::vector<double> some;
    for (std::size_t i = begin; i < end; ++i)
      some.push_back(distances[i].second);
    errors.mz.push_back(distances[(begin + end) / 2].first);
    errors.share.push_back(kPerMedianDistance * io::median_of(some));
  }
  return errors;
}

void warn_of_drift(const PeakLists& peak_lists, const std::vector<const spectra::FileIndex*>& files,
                   const Reach& reach, io::Log& log) {
  // The median of fewer may be a mismatch.
  constexpr std::size_t kLeastMatches = 5;
  if (peak_lists.empty())
    return;
  const auto& reference = *std::ranges::max_element(peak_lists, {}, &std::vector<signal::Peak>::size);
  std::map<std::pair<std::string, std::filesystem::path>, std::vector<double>> errors_of_file;
  for (std::size_t i = 0; i < peak_lists.size(); ++i) {
    if (std::vector<double> errors = match_errors(peak_lists[i], reference); errors.size() >= kLeastMatches)
      errors_of_file[{files[i]->name, files[i]->path}].push_back(io::median_of(errors));
  }
  std::vector<double> drifts;
  drifts.reserve(errors_of_file.size());
  for (auto& [name, errors] : errors_of_file)
    drifts.push_back(io::median_of(errors));
  if (drifts.empty())
    return;
  const double usual = io::median_of(drifts);
  const double mz = reference[reference.size() / 2].mz;
  const auto shown_name = [&](const std::string& name, const std::filesystem::path& path) {
    const auto is_namesake = [&](const spectra::FileIndex* file) {
      return file->name == name && file->path != path;
    };
    return std::ranges::any_of(files, is_namesake) ? path.string() : name;
  };
  std::vector<std::string> strays;
  for (auto& [name, errors] : errors_of_file) {
    if (const double drift = io::median_of(errors) - usual; std::abs(drift) * mz > reach(mz) / 2)
      strays.push_back(
          io::concat(shown_name(name.first, name.second), " (", std::round(1e6 * drift), " ppm)"));
  }
  if (!strays.empty())
    log.warn("mass_drift",
             "The peaks of " + io::listed(strays) +
                 " are shifted against those of the other files, and may fall into other windows. Such a "
                 "shift can look like a marker. Use `align`, `lock_masses`, or a larger `width`.");
}

}  // namespace multipfa::features
