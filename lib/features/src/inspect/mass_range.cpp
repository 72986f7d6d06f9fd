#include "inspect/mass_range.h"

#include <algorithm>
#include <limits>

#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"
#include "sampling.h"
#include "unit_extents.h"

namespace multipfa::features {
namespace {

std::string range_text(double low, double high) {
  return io::concat("m/z ", low, " to ", high);
}

}  // namespace

MassRange pruned_range(const spectra::Cohort& cohort, const labels::Assignment& assignment,
                       const FeatureOptions& options, io::Log& log) {
  const std::vector<UnitExtent> units = unit_extents(cohort, assignment);
  if (units.empty())
    throw io::Error(io::ErrorKind::Empty,
                    "no spectrum of `spectrum_paths` holds any point. Check the export.");
  const UnitExtent& starts_last = *std::ranges::max_element(
      units, {}, [](const UnitExtent& unit) { return std::pair(unit.measured.low, unit.points.low); });
  const UnitExtent& ends_first = *std::ranges::min_element(
      units, {}, [](const UnitExtent& unit) { return std::pair(unit.measured.high, unit.points.high); });
  signal::Interval any = units.front().points;
  for (const UnitExtent& unit : units)
    any = {std::min(any.low, unit.points.low), std::max(any.high, unit.points.high)};
  const signal::Interval shared{std::max({starts_last.measured.low, any.low, 0.0}),
                                std::min(ends_first.measured.high, any.high)};
  if (shared.low > shared.high)
    throw io::Error(
        io::ErrorKind::Incompatible,
        io::concat("the spectra share no mass range: ", ends_first.file->name, " covers ",
                   range_text(ends_first.points.low, ends_first.points.high), " and ", starts_last.file->name,
                   " covers ", range_text(starts_last.points.low, starts_last.points.high),
                   ". Analyse them separately."));

  const signal::Interval asked{options.mz_min.value_or(0), options.mz_max.value_or(HUGE_VAL)};
  const signal::Interval range{std::max(shared.low, asked.low), std::min(shared.high, asked.high)};
  if (range.low > range.high || (range.low == range.high && shared.low < shared.high))
    throw io::Error(io::ErrorKind::IllegalParameter,
                    "the mass range is empty: `mz_min` and `mz_max` leave nothing of the " +
                        range_text(shared.low, shared.high) + " that the files share. Change them.");
  const double wanted = std::min(any.high, asked.high) - std::max(any.low, asked.low);
  if (range.high - range.low < 0.9 * wanted)
    log.warn("ranges_differ",
             io::concat("The spectra cover different masses, and only the ",
                        range_text(range.low, range.high), " that all share is used. ",
                        starts_last.file->name, " starts last and ", ends_first.file->name, " ends first."));
  else if ((options.mz_min && asked.low < shared.low - 1) || (options.mz_max && asked.high > shared.high + 1))
    log.note("The files share only " + range_text(shared.low, shared.high) +
             ", so the range is narrower than `mz_min` and `mz_max` ask for.");
  const signal::Interval measured{starts_last.measured.low, ends_first.measured.high};
  return {range,
          measured.low > asked.low,
          measured.high < asked.high,
          {std::max(measured.low, asked.low), std::min(measured.high, asked.high)}};
}

void require_coverage(const spectra::Cohort& cohort, const labels::Assignment& assignment, const Plan& plan) {
  for (std::size_t file = 0; file < cohort.size(); ++file) {
    const spectra::FileIndex& index = cohort[file]->index();
    if (!has_labelled_spectra(assignment, file) || index.mz_max <= 0)
      continue;
    const double first = plan.windows.front().mz;
    const double last = plan.windows.back().mz;
    // Aligning may have carried the outermost windows beyond this file's own axis.
    const double slack = plan.steps.aligns() ? kRangeSlack : 1e-6;
    const bool covered = !ends_at_peaks(index)
                             ? index.mz_min <= first * (1 + slack) && last * (1 - slack) <= index.mz_max
                             : index.mz_min <= plan.mz_max && plan.mz_min <= index.mz_max;
    if (!covered)
      throw io::Error(io::ErrorKind::Incompatible, index.path,
                      "it covers " + range_text(index.mz_min, index.mz_max) +
                          ", but `windows_file` has windows from " + range_text(first, last) +
                          ". Choose the windows again from all files of the cohort.");
  }
}

}  // namespace multipfa::features
