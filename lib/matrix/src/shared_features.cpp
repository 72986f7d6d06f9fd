#include "shared_features.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "multipfa/io/error.h"
#include "multipfa/io/quantile.h"
#include "multipfa/io/wording.h"

namespace multipfa::matrix {
namespace {

using Features = std::span<const Window>;

/// Even the best instruments differ by this much from day to day.
constexpr double kLeastTolerance = 5e-6;
/// A linear time-of-flight instrument is calibrated to within this.
constexpr double kLargestUsualMiss = 500e-6;
/// Four standard deviations of a normal error, in median deviations.
constexpr double kToleranceInDeviations = 6;
/// Unrelated lists miss each other by over a quarter of the gap between their features.
constexpr double kLargestMissInGaps = 0.1;

/// Per dalton, so that the mean of two m/z values is written without stray digits.
constexpr double kMzSteps = 1e8;

Features features_near(Features all, double mz, double tolerance) {
  return {std::ranges::lower_bound(all, mz * (1 - tolerance), {}, &Window::mz),
          std::ranges::upper_bound(all, mz * (1 + tolerance), {}, &Window::mz)};
}

double nearest_mz(Features all, double mz) {
  const auto above = std::ranges::lower_bound(all, mz, {}, &Window::mz);
  const bool is_below =
      above == all.end() || (above != all.begin() && mz - std::prev(above)->mz < above->mz - mz);
  return is_below ? std::prev(above)->mz : above->mz;
}

/// How the m/z of one molecule differs from one table to another, as shares of it.
struct Mismatch {
  double shift = 0;
  double tolerance = kLeastTolerance;
};

/// From the features that are each other's nearest. Lists that agree no better than by chance get the least.
Mismatch mismatch_between(Features ours, Features theirs) {
  std::vector<double> misses;
  std::vector<double> gaps;
  for (std::size_t j = 0; j < ours.size(); ++j) {
    const double mz = ours[j].mz;
    if (const double other = nearest_mz(theirs, mz); mz > 0 && nearest_mz(ours, other) == mz)
      misses.push_back(other / mz - 1);
    if (j > 0 && mz > ours[j - 1].mz)
      gaps.push_back(1 - ours[j - 1].mz / mz);
  }
  if (misses.empty())
    return {};
  const double shift = io::median_of(misses);
  for (double& miss : misses)
    miss = std::abs(miss - shift);
  const double deviation = io::median_of(misses);
  const double largest = gaps.empty() ? kLargestUsualMiss : kLargestMissInGaps * io::median_of(gaps);
  if (std::abs(shift) + deviation > std::min(largest, kLargestUsualMiss))
    return {};
  return {shift, std::max(kLeastTolerance, kToleranceInDeviations * deviation)};
}

/// Where several lie within the tolerance, it takes a name that only one has, or the very same masses.
const Window* counterpart(const Window& feature, Features ours, Features theirs, Mismatch mismatch) {
  const Features found = features_near(theirs, feature.mz * (1 + mismatch.shift), mismatch.tolerance);
  if (found.empty())
    return nullptr;
  const Features rivals = features_near(ours, found.front().mz / (1 + mismatch.shift), mismatch.tolerance);
  if (found.size() == 1 && rivals.size() <= 1)
    return found.data();
  const auto namesakes = [&](Features some) { return std::ranges::count(some, feature.name, &Window::name); };
  if (!feature.name.empty() && namesakes(found) == 1 &&
      namesakes(features_near(ours, feature.mz, 2 * mismatch.tolerance)) == 1)
    return &*std::ranges::find(found, feature.name, &Window::name);
  const Features same = features_near(theirs, feature.mz, 0);
  return same.size() == 1 && features_near(ours, feature.mz, 0).size() == 1 ? same.data() : nullptr;
}

bool is_foreign(const MatrixPart& part) {
  return part.making == RowMaking() &&
         std::ranges::all_of(part.windows, [](const Window& window) { return std::isnan(window.low); });
}

bool has_same_masses(const MatrixPart& a, const MatrixPart& b) {
  return std::ranges::equal(a.windows, b.windows, {}, &Window::mz, &Window::mz);
}

/// The longest list, whatever the order of the files.
const MatrixPart& reference_among(const std::vector<MatrixPart>& parts) {
  return *std::ranges::max_element(parts, [](const MatrixPart& a, const MatrixPart& b) {
    return a.windows.size() != b.windows.size()
               ? a.windows.size() < b.windows.size()
               : std::ranges::lexicographical_compare(a.windows, b.windows, {}, &Window::mz, &Window::mz);
  });
}

/// For each feature of the reference, its counterpart or null. Refuses a part that shares under half its
/// features.
std::vector<const Window*> counterparts_in(const MatrixPart& part, const MatrixPart& reference,
                                           Mismatch mismatch) {
  std::vector<const Window*> found;
  std::vector<bool> taken(part.windows.size());
  const bool is_same = has_same_masses(part, reference);
  for (const Window& feature : reference.windows) {
    const Window* other = is_same ? &part.windows[found.size()]
                                  : counterpart(feature, reference.windows, part.windows, mismatch);
    found.push_back(other != nullptr && !taken[other - part.windows.data()] ? other : nullptr);
    if (other != nullptr)
      taken[other - part.windows.data()] = true;
  }
  if (const auto shared = std::ranges::count(taken, true); 2 * shared < std::ssize(taken))
    throw io::Error(io::ErrorKind::Incompatible, part.path,
                    io::concat("only ", shared, " of its ", taken.size(), " features have their like in ",
                               reference.path.string(),
                               ", so the two are no parts of one study. Analyse them apart, or export all "
                               "samples with one list of features."));
  return found;
}

void warn_of_unshared(const MatrixPart& part, const std::vector<std::size_t>& kept, io::Log& log) {
  std::vector<bool> is_kept(part.windows.size());
  for (const std::size_t feature : kept)
    is_kept[feature] = true;
  std::vector<std::string> masses;
  for (std::size_t feature = 0; feature < is_kept.size(); ++feature) {
    if (!is_kept[feature])
      masses.push_back(io::concat(part.windows[feature].mz));
  }
  if (!masses.empty())
    log.warn(
        "unshared_features",
        io::concat(
            masses.size(), " of the ", is_kept.size(), " features of ", part.path.filename().string(),
            " were not tested, because another table lacks them or has several features at their mass: m/z ",
            io::listed(masses),
            ". A feature that a table lacks was not measured there, so it cannot count as 0."));
}

}  // namespace

void keep_shared_features(std::vector<MatrixPart>& parts, io::Log& log) {
  if (!std::ranges::all_of(parts, is_foreign) || std::ranges::all_of(parts, [&](const MatrixPart& part) {
        return has_same_masses(part, parts.front());
      }))
    return;
  const MatrixPart& reference = reference_among(parts);
  std::vector<std::vector<const Window*>> counterparts;
  double widest = 0;
  for (const MatrixPart& part : parts) {
    const Mismatch mismatch = mismatch_between(reference.windows, part.windows);
    counterparts.push_back(counterparts_in(part, reference, mismatch));
    widest = std::max(widest, std::abs(mismatch.shift) + mismatch.tolerance);
  }
  std::vector<std::pair<Window, std::size_t>> shared;
  for (std::size_t j = 0; j < reference.windows.size(); ++j) {
    std::vector<double> masses;
    for (const auto& found : counterparts) {
      if (found[j] != nullptr)
        masses.push_back(found[j]->mz);
    }
    if (masses.size() == parts.size())
      shared.emplace_back(Window{.mz = std::round(kMzSteps * io::median_of(masses)) / kMzSteps,
                                 .name = reference.windows[j].name},
                          j);
  }
  if (shared.empty())
    throw io::Error(
        io::ErrorKind::Incompatible, reference.path,
        "none of its features is in all other tables. Export all samples with one list of features.");
  std::ranges::stable_sort(shared, {}, [](const auto& feature) { return feature.first.mz; });
  for (std::size_t at = 0; at < parts.size(); ++at) {
    MatrixPart& part = parts[at];
    std::vector<std::size_t> kept;
    kept.reserve(shared.size());
    for (const auto& feature : shared)
      kept.push_back(static_cast<std::size_t>(counterparts[at][feature.second] - part.windows.data()));
    warn_of_unshared(part, kept, log);
    for (MatrixRow& row : part.rows) {
      std::vector<double> values(kept.size());
      std::ranges::transform(kept, values.begin(), [&](std::size_t feature) { return row.values[feature]; });
      row.values = std::move(values);
    }
    part.windows.clear();
    for (const auto& feature : shared)
      part.windows.push_back(feature.first);
  }
  log.note(io::concat("The tables differ in their m/z values. ", io::counted(shared.size(), "feature"),
                      " that all of them have were matched within ", std::ceil(1e6 * widest - 1e-6),
                      " ppm."));
}

}  // namespace multipfa::matrix
