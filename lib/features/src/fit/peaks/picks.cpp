#include "fit/peaks/picks.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

namespace multipfa::features {
namespace {

/// Picked noise lies just above the picker's threshold, which changes along the spectrum. This many times the
/// lowest of some neighbours is seldom noise.
constexpr double kContrast = 2.5;
constexpr std::size_t kNeighbours = 16;

double tall_height(std::span<const signal::Peak> peaks, std::size_t first) {
  const std::size_t count = std::min(kNeighbours, peaks.size());
  const auto near = peaks.subspan(std::min(first, peaks.size() - count), count);
  return kContrast * std::ranges::min(near, {}, &signal::Peak::height).height;
}

}  // namespace

void Picks::add(const Picks& more) {
  count += more.count;
  mz += (more.mz - mz) * more.count / count;
  weight += more.weight;
  const float share = more.weight / weight;
  height += share * (more.height - height);
  length += share * (more.length - length);
  tall += more.tall;
  frequent += more.frequent;
  followed += more.followed;
  preceded += more.preceded;
  tile = tile == more.tile ? tile : kSeveralTiles;
}

PickGrid::PickGrid(const Reach& reach, signal::Interval range) {
  // A reach is four standard deviations of the mass error, so a step is one at most.
  constexpr double kStepsInReach = 4;
  constexpr double kStretch = 1.05;
  double least = HUGE_VAL;
  for (double mz = std::max(range.low, 1.0); stretches_.empty() || mz < range.high; mz *= kStretch) {
    stretches_.push_back({mz * kStretch, reach(mz) / mz});
    least = std::min(least, stretches_.back().reach);
  }
  stretches_.back().end = HUGE_VAL;
  steps_per_bit_ = std::min(std::ldexp(kStepsInReach / least, -52), 1.0);
}

/// The bits of a number rise about as its logarithm does.
std::int64_t PickGrid::step_of(double mz) const {
  const auto bits = static_cast<double>(std::bit_cast<std::int64_t>(std::max(0.0, mz)));
  return static_cast<std::int64_t>(bits * steps_per_bit_);
}

std::vector<Picks> PickGrid::picks_of(std::span<const signal::Peak> peaks, double scale,
                                      std::size_t tile) const {
  std::vector<Picks> picks;
  picks.reserve(peaks.size());
  auto stretch = stretches_.begin();
  double tall = 0;
  for (std::size_t i = 0; i < peaks.size(); ++i) {
    const signal::Peak& peak = peaks[i];
    if (i % kNeighbours == 0)
      tall = tall_height(peaks, i);
    while (stretch->end < peak.mz)
      ++stretch;
    if (!picks.empty()) {
      // Some programs store a centroid twice.
      if (step_of(peak.mz) <= step_of(picks.back().mz))
        continue;
      picks.back().followed = peak.mz - picks.back().mz < 3 * stretch->reach * peak.mz ? 1 : 0;
    }
    // Its cube must fit a float.
    const auto height = static_cast<float>(std::min(1e6, std::max(1e-12, peak.height * scale)));
    picks.push_back({.mz = peak.mz,
                     .weight = height * height * height,
                     .height = height,
                     .length = static_cast<float>(peak.width),
                     .count = 1,
                     // A peak of a profile was picked for being far above its noise.
                     .tall = peak.width > 0 || peak.height > tall ? 1U : 0U,
                     .preceded = picks.empty() ? 0 : picks.back().followed,
                     .tile = static_cast<std::uint32_t>(tile)});
  }
  return picks;
}

void PickGrid::mark_frequent(std::span<Picks> picks, std::size_t spectra) const {
  // In reaches: nine in ten pairs of picks of one peak are as close.
  constexpr double kSamePeak = 0.6;
  auto stretch = stretches_.begin();
  for (std::size_t first = 0; first < picks.size();) {
    while (stretch->end < picks[first].mz)
      ++stretch;
    const double last_mz = picks[first].mz * (1 + kSamePeak * stretch->reach);
    std::size_t count = picks[first].count;
    std::size_t end = first + 1;
    for (; end < picks.size() && picks[end].mz <= last_mz; ++end)
      count += picks[end].count;
    const bool is_frequent = 10 * count >= spectra;
    if (is_frequent)
      picks[(first + end) / 2].frequent = 1;
    first = is_frequent ? end : first + 1;
  }
}

void PickTally::add(std::vector<Picks> picks) {
  lists_.push_back(std::move(picks));
  while (lists_.size() > 1 && 4 * lists_.back().size() >= lists_[lists_.size() - 2].size())
    merge_last_two();
}

std::vector<Picks> PickTally::take() {
  while (lists_.size() > 1)
    merge_last_two();
  return lists_.empty() ? std::vector<Picks>() : std::move(std::exchange(lists_, {}).front());
}

/// In place and from the back, since the longest list may hold most of the memory in use.
void PickTally::merge_last_two() {
  const std::vector<Picks> later = std::move(lists_.back());
  lists_.pop_back();
  std::vector<Picks>& all = lists_.back();
  // Room that is not written to costs nothing, and saves holding two copies later.
  constexpr std::size_t kLongList = 1 << 19;
  if (const std::size_t size = all.size() + later.size(); size > all.capacity() && size > kLongList)
    all.reserve(16 * size);
  std::size_t earlier = all.size();
  all.resize(all.size() + later.size());
  std::size_t merged = all.size();
  for (auto picks = later.rbegin(); picks != later.rend(); ++picks) {
    const std::int64_t step = grid_.step_of(picks->mz);
    while (earlier > 0 && grid_.step_of(all[earlier - 1].mz) > step)
      all[--merged] = all[--earlier];
    if (earlier > 0 && grid_.step_of(all[earlier - 1].mz) == step)
      (all[--merged] = all[--earlier]).add(*picks);
    else
      all[--merged] = *picks;
  }
  all.erase(all.begin() + static_cast<std::ptrdiff_t>(earlier),
            all.begin() + static_cast<std::ptrdiff_t>(merged));
}

}  // namespace multipfa::features
