#include "fit/peaks/cohort_peaks.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "fit/peaks/summits.h"
#include "fit/peaks/tile_search.h"
#include "multipfa/signal/peak_filter.h"

namespace multipfa::features {
namespace {

/// In peak widths: how far to each side the picks of one peak lie.
constexpr double kPickReach = 0.8;

/// The edges of cells that are a third of a peak wide, or as wide as the points. Empty where those would far
/// outnumber the points: such spectra were stored without their noise, and each peak that they hold is
/// picked.
std::vector<double> common_edges(const SpectrumTraits& traits, const PeakSearch& search) {
  const std::size_t most_cells = std::max<std::size_t>(400'000, 2 * traits.most_points);
  // A peak near an end of the pruned range needs its feet.
  constexpr double kMargin = 12;
  const double last = search.range.high + kMargin * search.peak_width.at(search.range.high);
  std::vector<double> edges{
      std::max(search.range.low - kMargin * search.peak_width.at(search.range.low), 0.0)};
  while (edges.back() < last) {
    if (edges.size() > most_cells)
      return {};
    edges.push_back(edges.back() +
                    std::max(search.peak_width.at(edges.back()) / 3, traits.axis_steps.at(edges.back())));
  }
  return edges.size() > 1 ? edges : std::vector<double>();
}

/// How far apart two tops may be that lie on one concave stretch, from the lengths that were seen of it. A
/// lone peak's stretch is one and a half widths long, and leaves its top no such room.
double hump_reach(double length, double other_length, double width) {
  return std::min(length, other_length) - 1.5 * width;
}

/// The peaks so far. None is within a peak width of another, or on the same hump.
class PeakSet {
 public:
  explicit PeakSet(const PeakWidth& width) : width_(width) {}

  void add(const Crowd& peak) { peaks_.emplace(peak.mz, peak); }

  /// The tallest go first.
  void add_new(std::vector<Crowd> peaks) {
    std::ranges::stable_sort(peaks, std::greater(), &Crowd::height);
    for (const Crowd& peak : peaks) {
      const auto next = peaks_.lower_bound(peak.mz);
      if ((next == peaks_.end() || are_apart(peak, next->second)) &&
          (next == peaks_.begin() || are_apart(peak, std::prev(next)->second)))
        add(peak);
    }
  }

  std::vector<Crowd> sorted() const {
    std::vector<Crowd> peaks;
    peaks.reserve(peaks_.size());
    for (const auto& [mz, peak] : peaks_)
      peaks.push_back(peak);
    return peaks;
  }

 private:
  /// A narrow peak may stand on a known hump, but a hump under a known peak is that peak's foot.
  bool are_apart(const Crowd& added, const Crowd& known) const {
    const double width = width_.at(added.mz);
    return std::abs(added.mz - known.mz) >
           std::max({width, added.length / 2, hump_reach(added.length, known.length, width)});
  }

  const PeakWidth& width_;
  std::map<double, Crowd> peaks_;
};

/// What the tiles' means show one by one, and all together.
struct MeanPeaks {
  std::vector<Picks> picks;
  std::vector<Crowd> crowds;
  /// In the sum of the means, and whether each stands on that alone.
  std::vector<signal::Peak> of_all;
  std::vector<bool> stands;
};

template <typename Item>
std::span<const Item> within(const std::vector<Item>& items, double mz, double distance) {
  return {std::ranges::lower_bound(items, mz - distance, {}, &Item::mz),
          std::ranges::upper_bound(items, mz + distance, {}, &Item::mz)};
}

/// The mean of all places a peak best, unless a few tiles have it far taller than that mean.
Crowd placed(const signal::Peak& of_all, std::size_t tiles, const Crowd& in_tiles) {
  // Beyond this, under a third of the tiles have the peak, and the others' neighbours would place it.
  constexpr double kDiluted = 3;
  const double height = of_all.height / static_cast<double>(tiles);
  return in_tiles.height > kDiluted * height
             ? in_tiles
             : Crowd{of_all.mz, height, 0, std::min(of_all.width, in_tiles.length)};
}

/// The peaks of the mean of all that tiles have too, and those that stand on that mean alone.
struct SharedPeaks {
  std::vector<Crowd> recurring;
  std::vector<Crowd> faint;
};

SharedPeaks shared_peaks(const MeanPeaks& found, std::size_t tiles, const TileSearch& search) {
  SharedPeaks peaks;
  for (std::size_t i = 0; i < found.of_all.size(); ++i) {
    const signal::Peak& peak = found.of_all[i];
    const double width = search.peak_width.at(peak.mz);
    std::vector<Crowd> own;
    std::ranges::copy_if(within(found.crowds, peak.mz, width + peak.width), std::back_inserter(own),
                         [&](const Crowd& crowd) {
                           return std::abs(crowd.mz - peak.mz) <=
                                  std::max(kPickReach * width, hump_reach(peak.width, crowd.length, width));
                         });
    if (!own.empty()) {
      // Two neighbours that no tile has both of may make one peak in the mean.
      if (own.back().mz - own.front().mz <=
          std::max(width, 2 * hump_reach(own.front().length, own.back().length, width)))
        peaks.recurring.push_back(placed(peak, tiles, std::ranges::max(own, {}, &Crowd::height)));
      continue;
    }
    // It must not owe its height to one tile.
    double tallest = 0;
    for (const Picks& some : within(found.picks, peak.mz, std::max(kPickReach * width, peak.width / 2)))
      tallest = std::max<double>(tallest, some.height);
    if (found.stands[i] &&
        peak.height - tallest > std::max(search.signal_to_noise * peak.noise, peak.height / 5))
      peaks.faint.push_back({peak.mz, peak.height / static_cast<double>(tiles), 0, peak.width});
  }
  return peaks;
}

CohortPeaks profile_peaks(const CohortSample& sample, const TileSearch& search, const Reach& pick_reach) {
  // Among few units, the mean of all may show as much as it would among this many.
  constexpr std::size_t kFewUnits = 32;
  TileFindings findings = search_tiles(sample, search);
  const std::vector<double> sum(findings.sum.begin(), findings.sum.end());
  std::vector<double> noise = findings.variances;
  std::ranges::transform(noise, noise.begin(), [](double variance) { return std::sqrt(variance); });
  MeanPeaks found;
  found.picks = findings.of_means.take();
  found.crowds = find_crowds(found.picks, pick_reach, {findings.tiles, findings.tiles, true});
  found.of_all = signal::PeakFilter(search.peak_width, search.signal_to_noise, true)
                     .find(search.mz, std::span<const double>(sum), noise);
  found.stands = stand_alone(found.of_all, search.mz, sum,
                             std::min(findings.tiles, std::max(sample.units(), kFewUnits)));
  const SharedPeaks shared = shared_peaks(found, findings.tiles, search);
  // From the surest evidence to the weakest.
  PeakSet peaks(search.peak_width);
  for (const Crowd& peak : shared.recurring)
    peaks.add(peak);
  peaks.add_new(found.crowds);
  peaks.add_new(shared.faint);
  peaks.add_new(find_crowds(findings.of_spectra.take(), pick_reach, {findings.tiles, findings.spectra}));
  peaks.add_new(findings.faint.peaks(search.mz, peaks.sorted()));
  return {peaks.sorted(), search.mz, sum};
}

}  // namespace

CohortPeaks find_cohort_peaks(const CohortSample& sample, const SpectrumTraits& traits,
                              const PeakSearch& search, const Reach& reach, double signal_to_noise) {
  std::vector<double> edges =
      traits.type == spectra::SpectrumType::Profile ? common_edges(traits, search) : std::vector<double>();
  if (edges.empty()) {
    const TileSearch each{search.peak_width, signal_to_noise, {reach, search.range}, traits.most_peaks};
    TileFindings findings = search_tiles(sample, each);
    return {find_crowds(findings.of_spectra.take(), reach, {findings.tiles, findings.spectra}), {}, {}};
  }
  const Reach pick_reach = [&](double mz) {
    return std::max(kPickReach * search.peak_width.at(mz), 4 * traits.scatter * mz);
  };
  std::vector<double> mz(edges.size() - 1);
  for (std::size_t cell = 0; cell < mz.size(); ++cell)
    mz[cell] = (edges[cell] + edges[cell + 1]) / 2;
  return profile_peaks(sample,
                       {search.peak_width,
                        signal_to_noise,
                        {pick_reach, search.range},
                        traits.most_peaks,
                        std::move(edges),
                        std::move(mz)},
                       pick_reach);
}

}  // namespace multipfa::features
