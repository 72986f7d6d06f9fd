#include "inspect/mass_range.h"

#include <algorithm>
#include <limits>

#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"

namespace multipfa::features {
namespace {

bool has_points(const spectra::FileIndex& index) {
  return index.size > 0 && index.mz_max > 0;
}

/// Centroids end at their outermost peaks, and the same peak lies a little further out in another file.
signal::Interval covered_range(const spectra::FileIndex& index) {
  const double slack = index.type == spectra::SpectrumType::Centroid ? 1e-3 : 0;
  return {index.mz_min * (1 - slack), index.mz_max * (1 + slack)};
}

std::string range_text(double low, double high) {
  return io::concat("m/z ", low, " to ", high);
}

}  // namespace

signal::Interval pruned_range(const spectra::Cohort& cohort, const FeatureOptions& options, io::Log& log) {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  const spectra::FileIndex* starts_last = nullptr;
  const spectra::FileIndex* ends_first = nullptr;
  signal::Interval any{kInfinity, -kInfinity};
  for (const auto& file : cohort) {
    const spectra::FileIndex& index = file->index();
    if (!has_points(index))
      continue;
    if (!starts_last || covered_range(index).low > covered_range(*starts_last).low)
      starts_last = &index;
    if (!ends_first || covered_range(index).high < covered_range(*ends_first).high)
      ends_first = &index;
    any = {std::min(any.low, index.mz_min), std::max(any.high, index.mz_max)};
  }
  if (!starts_last || !ends_first)
    throw io::Error(io::ErrorKind::Empty,
                    "no spectrum of `spectrum_paths` holds any point. Check the export.");
  // Recalibration carries the outermost centroids beyond what any file has.
  if (!options.lock_masses.empty())
    any = {0, kInfinity};
  const signal::Interval shared{std::max({covered_range(*starts_last).low, any.low, 0.0}),
                                std::min(covered_range(*ends_first).high, any.high)};
  if (shared.low > shared.high)
    throw io::Error(
        io::ErrorKind::Incompatible,
        io::concat("the files share no mass range: ", ends_first->name, " covers ",
                   range_text(ends_first->mz_min, ends_first->mz_max), " and ", starts_last->name, " covers ",
                   range_text(starts_last->mz_min, starts_last->mz_max), ". Analyse them separately."));
  const signal::Interval asked{options.mz_min.value_or(0), options.mz_max.value_or(kInfinity)};
  const signal::Interval range{std::max(shared.low, asked.low), std::min(shared.high, asked.high)};
  if (range.low > range.high || (range.low == range.high && shared.low < shared.high))
    throw io::Error(io::ErrorKind::IllegalParameter,
                    "the mass range is empty: `mz_min` and `mz_max` leave nothing of the " +
                        range_text(shared.low, shared.high) + " that the files share. Change them.");
  const double wanted = std::min(any.high, asked.high) - std::max(any.low, asked.low);
  if (wanted < kInfinity && range.high - range.low < 0.9 * wanted)
    log.warn("ranges_differ",
             io::concat("The files cover different masses, and only the ", range_text(range.low, range.high),
                        " that all share is used. ", starts_last->name, " starts last and ", ends_first->name,
                        " ends first."));
  else if ((options.mz_min && asked.low < shared.low - 1) || (options.mz_max && asked.high > shared.high + 1))
    log.note("The files share only " + range_text(shared.low, shared.high) +
             ", so the range is narrower than `mz_min` and `mz_max` ask for.");
  return range;
}

void require_coverage(const spectra::Cohort& cohort, const Plan& plan) {
  for (const auto& file : cohort) {
    const spectra::FileIndex& index = file->index();
    if (!has_points(index))
      continue;
    const double first = plan.windows.front().mz;
    const double last = plan.windows.back().mz;
    // Among centroids, a stretch without peaks is no sign that it was not measured.
    const bool covered = index.type == spectra::SpectrumType::Profile
                             ? index.mz_min <= first * (1 + 1e-6) && last * (1 - 1e-6) <= index.mz_max
                             : index.mz_min <= plan.mz_max && plan.mz_min <= index.mz_max;
    if (!covered)
      throw io::Error(io::ErrorKind::Incompatible, index.path,
                      "it covers " + range_text(index.mz_min, index.mz_max) +
                          ", but `windows_file` has windows from " + range_text(first, last) +
                          ". Choose the windows again from all files of the cohort.");
  }
}

}  // namespace multipfa::features
