#include "fit/peaks/crowds.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "fit/peaks/strays.h"

namespace multipfa::features {
namespace {

/// With fewer, a class may be a single tile.
constexpr std::size_t kFewestTiles = 6;

/// All picks on a line whose unit of length is the reach.
class PickLine {
 public:
  PickLine(std::span<const Picks> picks, const Reach& reach) : picks_(picks), places_(picks.size()) {
    double known_at = 0;
    double known = 0;
    for (std::size_t i = 1; i < picks.size(); ++i) {
      if (picks[i].mz > 1.002 * known_at)
        known = reach(known_at = picks[i].mz);
      // A longer gap than this tells no more, and keeps the places small enough to count cells by.
      places_[i] = places_[i - 1] + std::min((picks[i].mz - picks[i - 1].mz) / known, 1e6);
    }
  }

  std::span<const double> places() const { return places_; }

  /// The picks within `distance` of a place, and their mean place.
  struct Sum : Picks {
    double place = 0;
    /// The sum of the m/z of the tall ones.
    double tall_mz = 0;

    /// Where few are tall, the others may well be strays.
    double best_mz() const { return tall > 2 && 2 * tall < count ? tall_mz / tall : mz; }
  };

  Sum around(double place, double distance) const {
    return sum_from(std::ranges::lower_bound(places_, place - distance) - places_.begin(), place + distance);
  }

  Sum around_picks(std::size_t i, double distance) const {
    std::size_t first = i;
    while (first > 0 && places_[first - 1] >= places_[i] - distance)
      --first;
    return sum_from(first, places_[i] + distance);
  }

 private:
  Sum sum_from(std::size_t i, double last_place) const {
    if (i == picks_.size() || places_[i] > last_place)
      return {};
    Sum sum{picks_[i], places_[i], picks_[i].tall * picks_[i].mz};
    while (++i < picks_.size() && places_[i] <= last_place) {
      sum.add(picks_[i]);
      sum.tall_mz += picks_[i].tall * picks_[i].mz;
      sum.place += (places_[i] - sum.place) * picks_[i].count / sum.count;
    }
    return sum;
  }

  std::span<const Picks> picks_;
  std::vector<double> places_;
};

/// Tells whether stray picks explain a crowd. All strays of a large cohort could outnumber the picks of a
/// small class, so the tall and the frequent ones, which strays seldom are, are also judged alone.
class Chance {
 public:
  Chance(std::span<const Picks> picks, std::span<const double> places, const PickSource& source)
      : all_(picks, places, &Picks::count),
        tall_(picks, places, &Picks::tall),
        frequent_(picks, places, &Picks::frequent),
        source_(source),
        least_surprise_(least_surprise(source, places.back())) {}

  /// Quick, and true of all that `is_beaten_by` is true of.
  bool may_be_beaten_by(const PickLine::Sum& sum) const { return is_beaten(sum, &Strays::usual); }
  bool is_beaten_by(const PickLine::Sum& sum) const { return is_beaten(sum, &Strays::nearby); }
  /// In one reach.
  double strays_at(double place) const { return all_.usual(place); }

 private:
  static double least_surprise(const PickSource& source, double places) {
    constexpr std::size_t kFewSpectra = 100;
    // One place in 100,000, which is all that the peak of a class of three spectra can beat.
    constexpr double kOfFewSpectra = 11.5;
    // Else one cohort in 20 could get a false peak anywhere. Chernoff's bound is some ten times too high.
    return source.spectra < kFewSpectra && !source.are_means ? kOfFewSpectra
                                                             : std::max(kOfFewSpectra, std::log(20 * places));
  }

  bool is_beaten(const PickLine::Sum& sum, double (Strays::*rate)(double) const) const {
    const bool has_few_tiles = source_.tiles < kFewestTiles;
    if (sum.count < std::min<std::size_t>(source_.spectra, 2) && !source_.are_means)
      return false;
    if (sum.tile != Picks::kSeveralTiles && !has_few_tiles)
      return false;
    const double expected = (all_.*rate)(sum.place);
    // A handful of spectra cannot beat chance by their count, so what nearly all have stands.
    const bool is_everywhere =
        source_.are_means ? has_few_tiles : 4 * std::size_t{sum.count} >= 3 * source_.spectra;
    const auto beats = [&](std::uint32_t count, const Strays& strays) {
      // Such strays may be too few to give their rate.
      constexpr double kLeastRate = 0.01;
      return count > 2 &&
             surprise_of(count, std::max((strays.*rate)(sum.place), kLeastRate)) > least_surprise_;
    };
    // What only grazes the picker's threshold now and then is not to be seen in any unit's spectrum.
    const bool is_seen = sum.frequent >= (has_few_tiles ? 1U : 2U);
    return (is_everywhere && expected < 1) ||
           (is_seen && surprise_of(sum.count, expected) > least_surprise_) || beats(sum.tall, tall_) ||
           beats(sum.frequent, frequent_);
  }

  Strays all_;
  Strays tall_;
  Strays frequent_;
  PickSource source_;
  double least_surprise_;
};

/// An imprecise peak makes several crowds, which have no valley between them and hardly a spectrum in common.
bool are_one_peak(const PickLine& line, const Chance& chance, double lighter, double heavier) {
  if (heavier - lighter > 2.5)
    return false;
  const double near = (heavier - lighter) / 4;
  const Picks first = line.around(lighter, near);
  const Picks second = line.around(heavier, near);
  const std::size_t fewer = std::min(first.count, second.count);
  // A stray beside a peak shares that peak's spectrum too.
  const double strays = 2 * near * chance.strays_at(lighter);
  return 5 * (std::size_t{line.around((lighter + heavier) / 2, near).count} + 1) >= 2 * fewer &&
         std::min(first.followed, second.preceded) <=
             static_cast<double>(fewer) / 4 + strays + 2 * std::sqrt(strays);
}

std::vector<Crowd> joined_crowds(const std::map<double, Crowd>& found, const PickLine& line,
                                 const Chance& chance) {
  std::vector<Crowd> crowds;
  std::pair<double, Crowd> first;
  double last = 0;
  for (const auto& [place, crowd] : found) {
    if (crowds.empty() || !are_one_peak(line, chance, last, place)) {
      crowds.push_back(crowd);
      first = {place, crowd};
    } else {
      const Picks all = line.around((first.first + place) / 2, (place - first.first + 1) / 2);
      crowds.back() = {all.mz, all.height, std::max(all.mz - first.second.mz, crowd.mz - all.mz)};
    }
    last = place;
  }
  return crowds;
}

}  // namespace

/// Takes the densest places first, moves each to the mean of its picks, and keeps those that stand apart.
/// A window reaches 4 standard deviations of the scatter, so centres stay 3 apart.
std::vector<Crowd> find_crowds(std::span<const Picks> picks, const Reach& reach, const PickSource& source) {
  constexpr double kLeastDistance = 0.75;
  if (picks.empty())
    return {};
  const PickLine line(picks, reach);
  const Chance chance(picks, line.places(), source);
  std::vector<std::pair<std::uint32_t, double>> seeds;
  for (std::size_t i = 0; i < picks.size(); ++i) {
    if (!chance.may_be_beaten_by(line.around_picks(i, kLeastDistance)))
      continue;
    if (const PickLine::Sum near = line.around_picks(i, 0.3);
        seeds.empty() || seeds.back().second != near.place)
      seeds.emplace_back(near.count, near.place);
  }
  std::ranges::stable_sort(seeds, std::greater(), [](const auto& seed) { return seed.first; });

  std::map<double, Crowd> found;
  const auto stands_apart = [&](double place) {
    const auto next = found.lower_bound(place - kLeastDistance);
    return next == found.end() || next->first > place + kLeastDistance;
  };
  for (const auto& [count, place] : seeds) {
    if (!stands_apart(place))
      continue;
    PickLine::Sum near = line.around(place, 0.5);
    for (int step = 0; step < 4 && near.count > 0; ++step)
      near = line.around(near.place, 0.5);
    if (near.count > 0 && stands_apart(near.place) && chance.may_be_beaten_by(near) &&
        chance.is_beaten_by(near))
      found[near.place] = {near.best_mz(), near.height, 0, near.length};
  }
  if (!source.are_means)
    return joined_crowds(found, line, chance);
  std::vector<Crowd> crowds;
  crowds.reserve(found.size());
  for (const auto& [place, crowd] : found)
    crowds.push_back(crowd);
  return crowds;
}

}  // namespace multipfa::features
