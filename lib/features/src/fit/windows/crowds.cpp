#include "fit/windows/crowds.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "multipfa/io/quantile.h"

namespace multipfa::features {
namespace {

/// All picks on one line, for counting and averaging those near an m/z.
class PickLine {
 public:
  explicit PickLine(std::vector<Pick> picks) : picks_(std::move(picks)), sums_(picks_.size() + 1) {
    std::ranges::sort(picks_, {}, [](const Pick& pick) {
      return std::tie(pick.mz, pick.height, pick.pool, pick.spectrum);
    });
    for (std::size_t i = 0; i < picks_.size(); ++i)
      sums_[i + 1] = sums_[i] + picks_[i].mz;
  }

  const std::vector<Pick>& all() const { return picks_; }

  std::span<const Pick> around(double mz, double distance) const {
    return {std::ranges::lower_bound(picks_, mz - distance, {}, &Pick::mz),
            std::ranges::upper_bound(picks_, mz + distance, {}, &Pick::mz)};
  }

  /// `some` must come from `around`, and not be empty.
  double mean(std::span<const Pick> some) const {
    const std::size_t begin = some.data() - picks_.data();
    return static_cast<double>((sums_[begin + some.size()] - sums_[begin]) / some.size());
  }

  /// How many picks a stretch of this length gets by chance, judged from those beside it.
  double by_chance(double mz, double length) const {
    constexpr int kSide = 24;
    std::vector<double> counts;
    for (int cell = -kSide; cell <= kSide; ++cell) {
      if (std::abs(cell) > 1)
        counts.push_back(static_cast<double>(around(mz + cell * length, length / 2).size()));
    }
    // Other real peaks count for little.
    const double most = 1 + 2 * io::median_of(counts);
    double sum = 0;
    for (const double count : counts)
      sum += count > 4 * most ? 0 : std::min(count, most);
    return sum / static_cast<double>(counts.size());
  }

 private:
  std::vector<Pick> picks_;
  std::vector<long double> sums_;
};

/// By Chernoff's bound on the tail of a Poisson count.
bool beyond_chance(std::size_t picks, double expected) {
  // About one in ten lists of 10,000 windows gets a false one.
  constexpr double kLeastSurprise = 11.5;
  const auto count = static_cast<double>(picks);
  return expected == 0 ||
         (count > expected && count * std::log(count / expected) - count + expected > kLeastSurprise);
}

std::set<std::size_t> pools_of(std::span<const Pick> picks) {
  std::set<std::size_t> pools;
  for (const Pick& pick : picks)
    pools.insert(pick.pool);
  return pools;
}

/// An imprecise peak makes several crowds, which have no valley between them and hardly a spectrum in common.
bool are_one_peak(const PickLine& line, double lighter, double heavier, double reach) {
  const double near = (heavier - lighter) / 4;
  const auto first = line.around(lighter, near);
  const auto second = line.around(heavier, near);
  const std::size_t fewer = std::min(first.size(), second.size());
  if (heavier - lighter > 2.5 * reach || 5 * line.around((lighter + heavier) / 2, near).size() < 2 * fewer)
    return false;
  std::set<std::pair<std::size_t, std::size_t>> spectra;
  for (const Pick& pick : first)
    spectra.emplace(pick.pool, pick.spectrum);
  const auto shared = std::ranges::count_if(second, [&](const Pick& pick) {
    return spectra.contains({pick.pool, pick.spectrum});
  });
  return 10 * static_cast<std::size_t>(shared) <= fewer;
}

std::vector<Crowd> joined_crowds(const std::map<double, double>& heights, const PickLine& line,
                                 const Reach& reach) {
  std::vector<Crowd> crowds;
  double first = 0;
  double last = 0;
  for (const auto& [mz, height] : heights) {
    if (crowds.empty() || !are_one_peak(line, last, mz, reach(mz))) {
      crowds.push_back({first = mz, height});
    } else {
      Crowd& crowd = crowds.back();
      crowd.mz = line.mean(line.around((first + mz) / 2, (mz - first + reach(mz)) / 2));
      crowd.height += height;
      crowd.spread = std::max(crowd.mz - first, mz - crowd.mz);
    }
    last = mz;
  }
  return crowds;
}

}  // namespace

/// Takes the densest places first, moves each to the mean of its picks, and keeps those that stand apart.
/// A window reaches 4 standard deviations of the scatter, so centres stay 3 apart.
std::vector<Crowd> find_crowds(std::vector<Pick> picks, const Reach& reach, std::size_t pools,
                               std::size_t least, bool picks_are_clear) {
  const std::size_t several = std::min<std::size_t>(pools / 2 + 1, 2);
  const PickLine line(std::move(picks));
  std::vector<std::pair<std::size_t, double>> seeds;
  double strays = 0;
  double windows = 1;
  double last_mz = 0;
  for (const Pick& pick : line.all()) {
    const auto near = line.around(pick.mz, 0.3 * reach(pick.mz));
    strays += line.around(pick.mz, reach(pick.mz)).size() == 1 ? 1 : 0;
    windows += last_mz > 0 ? (pick.mz - last_mz) / reach(pick.mz) : 0;
    last_mz = pick.mz;
    if (2 * near.size() > least && (seeds.empty() || seeds.back().second != line.mean(near)))
      seeds.emplace_back(near.size(), line.mean(near));
  }
  std::ranges::stable_sort(seeds, std::greater(), [](const auto& seed) { return seed.first; });

  std::map<double, double> heights;
  const auto stands_apart = [&](double mz, double distance) {
    const auto next = heights.lower_bound(mz - distance);
    return next == heights.end() || next->first > mz + distance;
  };
  for (auto [count, mz] : seeds) {
    const double half = reach(mz);
    if (!stands_apart(mz, 0.75 * half))
      continue;
    std::span<const Pick> near = line.around(mz, half / 2);
    for (int step = 0; step < 4 && !near.empty(); ++step)
      near = line.around(mz = line.mean(near), half / 2);
    if (near.size() < least || !stands_apart(mz, 0.75 * half))
      continue;
    // A handful of units cannot beat chance by their count, so what they all have stands.
    const std::size_t have_it = pools_of(near).size();
    const double expected = std::max(line.by_chance(mz, half), strays / windows);
    if (have_it < several ||
        !(picks_are_clear || (have_it == pools && expected < 1) || beyond_chance(near.size(), expected)))
      continue;
    heights[mz] = std::transform_reduce(near.begin(), near.end(), 0.0, std::plus(),
                                        [](const Pick& pick) { return pick.height; });
  }
  if (!picks_are_clear)
    return joined_crowds(heights, line, reach);
  std::vector<Crowd> crowds;
  crowds.reserve(heights.size());
  for (const auto& [mz, height] : heights)
    crowds.push_back({mz, height});
  return crowds;
}

}  // namespace multipfa::features
