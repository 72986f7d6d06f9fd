#include "fit/inspect/mass_range.h"

#include <algorithm>
#include <limits>

#include "fit/inspect/unit_extents.h"
#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"
#include "sampling.h"

namespace multipfa::features {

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
  if (shared.low > shared.high && &starts_last == &ends_first)
    throw io::Error(io::ErrorKind::Incompatible, ends_first.file->path,
                    io::concat("the spectra of one unit share no mass range: some end at m/z ", shared.high,
                               " and others start at ", shared.low, ". Analyse them separately."));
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

}  // namespace multipfa::features
