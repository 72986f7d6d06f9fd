#include "fit/inspect/unit_extents.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "fit/inspect/mass_range.h"
#include "multipfa/io/parallel.h"
#include "multipfa/signal/prominence.h"

namespace multipfa::features {
namespace {

struct Ends {
  std::vector<double> lows;
  std::vector<double> highs;
  std::size_t widest_spectrum = 0;
  double widest = -1;
};

std::map<std::int32_t, Ends> ends_by_unit(const spectra::FileIndex& index,
                                          const labels::Assignment& assignment, std::size_t file) {
  std::map<std::int32_t, Ends> units;
  spectra::Extent extent{0, index.mz_min, index.mz_max};
  auto next = index.extents.begin();
  for (std::size_t spectrum = 0; spectrum < index.size && index.mz_max > 0; ++spectrum) {
    if (next != index.extents.end() && next->first_spectrum == spectrum)
      extent = *next++;
    const std::int32_t group = assignment.group_of[file][spectrum];
    if (group == labels::Assignment::kNoGroup)
      continue;
    Ends& ends = units[assignment.unit_source == labels::UnitSource::Pixel ? 0 : group];
    if (!ends.lows.empty() && index.extents.size() <= 1)
      continue;
    ends.lows.push_back(extent.low);
    ends.highs.push_back(extent.high);
    if (extent.high - extent.low > ends.widest) {
      ends.widest = extent.high - extent.low;
      ends.widest_spectrum = spectrum;
    }
  }
  return units;
}

/// What all profiles share but for a few far shorter ones, which are better left out.
signal::Interval shared_by_most(Ends& ends) {
  // The ends of real spectra: a value between two of them would be an end that none has.
  const std::size_t few = (ends.lows.size() + 1) / 4;
  std::ranges::sort(ends.lows, std::greater());
  std::ranges::sort(ends.highs);
  const signal::Interval usual{ends.lows[few], ends.highs[few]};
  const double slack = kRangeSlack * std::max(usual.high - usual.low, 0.0);
  signal::Interval shared = usual;
  for (const double low : ends.lows)
    shared.low = low <= usual.low * (1 + kRangeSlack) + slack ? std::max(shared.low, low) : shared.low;
  for (const double high : ends.highs)
    shared.high = high >= usual.high * (1 - kRangeSlack) - slack ? std::min(shared.high, high) : shared.high;
  return shared;
}

struct PeakListUnit {
  std::size_t extent = 0;
  const spectra::SpectrumFile* file = nullptr;
  std::size_t spectrum = 0;

  std::vector<signal::Peak> peaks() const { return signal::clear_peaks(file->reader()->read(spectrum)); }
};

double count_within(const std::vector<signal::Peak>& peaks, double low, double high) {
  return static_cast<double>(std::ranges::lower_bound(peaks, high, {}, &signal::Peak::mz) -
                             std::ranges::lower_bound(peaks, low, {}, &signal::Peak::mz));
}

/// A peak list ends with its measurement where it lacks many peaks that the widest ones have beyond, although
/// it is no weaker than they are within its range.
void close_cut_ends(std::vector<PeakListUnit> units, std::vector<UnitExtent>& extents) {
  // Lower limits find more ranges that were cut, but take more weak spectra for cut ones, which narrows the
  // range of the whole study.
  constexpr std::size_t kReferences = 3;
  constexpr double kManyPeaks = 10;
  constexpr double kManyShare = 0.1;
  constexpr double kAsStrong = 0.7;
  /// The same peak lies a little further out in another spectrum.
  constexpr double kSlack = 1e-3;
  std::ranges::stable_sort(units, std::greater(), [&](const PeakListUnit& unit) {
    const signal::Interval& points = extents[unit.extent].points;
    return std::pair(points.high - points.low, points.high);
  });
  std::vector<std::vector<signal::Peak>> references;
  for (std::size_t i = 0; i < std::min(kReferences, (units.size() + 1) / 2); ++i)
    references.push_back(units[i].peaks());
  io::for_each_index(units.size(), [&](std::size_t i) {
    UnitExtent& extent = extents[units[i].extent];
    const signal::Interval own{extent.points.low * (1 - kSlack), extent.points.high * (1 + kSlack)};
    const auto is_cut = [&](double low, double high) {
      const auto lacks_many = [&](const std::vector<signal::Peak>& peaks) {
        return count_within(peaks, low, high) >=
               std::max(kManyPeaks, kManyShare * static_cast<double>(peaks.size()));
      };
      if (!std::ranges::all_of(references, lacks_many))
        return false;
      const auto count = static_cast<double>(units[i].peaks().size());
      return count >= kManyPeaks && std::ranges::any_of(references, [&](const auto& peaks) {
               return count >= kAsStrong * count_within(peaks, own.low, own.high);
             });
    };
    if (is_cut(0, own.low))
      extent.measured.low = own.low;
    if (is_cut(own.high, HUGE_VAL))
      extent.measured.high = own.high;
  });
}

}  // namespace

std::vector<UnitExtent> unit_extents(const spectra::Cohort& cohort, const labels::Assignment& assignment) {
  std::vector<UnitExtent> extents;
  std::vector<PeakListUnit> peak_lists;
  for (std::size_t file = 0; file < cohort.size(); ++file) {
    const spectra::FileIndex& index = cohort[file]->index();
    for (auto& [group, ends] : ends_by_unit(index, assignment, file)) {
      UnitExtent extent{&index, {std::ranges::min(ends.lows), std::ranges::max(ends.highs)}, {0, HUGE_VAL}};
      if (ends_at_peaks(index))
        peak_lists.push_back({extents.size(), cohort[file].get(), ends.widest_spectrum});
      else
        extent.measured = shared_by_most(ends);
      extents.push_back(extent);
    }
  }
  close_cut_ends(std::move(peak_lists), extents);
  return extents;
}

}  // namespace multipfa::features
