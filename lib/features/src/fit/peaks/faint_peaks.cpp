#include "fit/peaks/faint_peaks.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "fit/peaks/bell_heights.h"
#include "multipfa/io/quantile.h"

namespace multipfa::features {
namespace {

using Eigen::Index;

/// In standard deviations of a tile's noise. The likelihood ratio for a peak of 3 in a twentieth of the tiles
/// is close to a hinge at the first. The second keeps one tile from making a peak alone.
constexpr float kThreshold = 2;
constexpr float kMostExcess = 4;
/// In cells.
constexpr Index kNoiseBlock = 256;
constexpr Index kSummitCells = 3;
constexpr Index kNullCells = 64;

double upper_tail(double z) {
  return std::erfc(z / std::numbers::sqrt2) / 2;
}

}  // namespace

FaintEvidence::FaintEvidence(Index cells, double signal_to_noise)
    : noise_factor_(static_cast<float>(std::max(signal_to_noise / 3, 1.0))),
      tiles_(Eigen::ArrayXf::Zero(cells)),
      raised_(tiles_),
      excess_(tiles_),
      noise_excess_(tiles_),
      noise_squares_(tiles_),
      far_(tiles_),
      near_(tiles_),
      slopes_(tiles_) {}

void FaintEvidence::add(const TileMean& mean) {
  const Index inner = mean.values.size() - 2 * kFarthestFlank;
  if (inner <= kNullCells || !mean.values.allFinite())
    return;
  const Index blocks = std::max<Index>(inner / kNoiseBlock, 1);
  for (Index block = 0; block < blocks; ++block) {
    const Index first = kFarthestFlank + inner * block / blocks;
    const Index size = kFarthestFlank + inner * (block + 1) / blocks - first;
    const std::optional<BellHeights> heights = bell_heights(mean, first, size);
    if (!heights)
      continue;
    const auto excess_of = [&](const Eigen::ArrayXf& ratios) -> Eigen::ArrayXf {
      return (ratios * (1 / noise_factor_) - kThreshold).max(0).min(kMostExcess);
    };
    const Eigen::ArrayXf excess = excess_of(heights->ratios);
    tiles_.segment(first, size) += 1;
    raised_.segment(first, size) += (heights->over_far_flanks > 0).cast<float>();
    excess_.segment(first, size) += excess;
    const Eigen::ArrayXf of_noise = excess_of(heights->ratios_of_noise);
    noise_excess_.segment(first, size) += of_noise;
    noise_squares_.segment(first, size) += of_noise.square();
    far_.segment(first, size) += excess * heights->over_far_flanks;
    near_.segment(first, size) += excess * heights->over_near_flanks;
    slopes_.segment(first, size) +=
        excess * (mean.values.segment(first + 1, size) - mean.values.segment(first - 1, size)) * 0.5F;
  }
}

void FaintEvidence::add(const FaintEvidence& more) {
  tiles_ += more.tiles_;
  raised_ += more.raised_;
  excess_ += more.excess_;
  noise_excess_ += more.noise_excess_;
  noise_squares_ += more.noise_squares_;
  far_ += more.far_;
  near_ += more.near_;
  slopes_ += more.slopes_;
}

/// A bend that all tiles share, as on a hump of the baseline, lifts the noise of each.
FaintEvidence::Null FaintEvidence::normal_null(Index cell) const {
  // The normal quantile of a share is close to its logit over this.
  constexpr double kLogitPerQuantile = 1.65;
  // What all tiles have higher than this is a peak of the mean of all.
  constexpr double kMostBend = 0.75;
  const double odds = (raised_[cell] + 0.5) / (tiles_[cell] - raised_[cell] + 0.5);
  const double gap = kThreshold - std::clamp(std::log(odds) / kLogitPerQuantile, 0.0, kMostBend);
  const double density = std::exp(-gap * gap / 2) * std::numbers::inv_sqrtpi / std::numbers::sqrt2;
  const double mean = density - gap * upper_tail(gap);
  // The three filters often agree, so the best of them passes about twice as often as one.
  constexpr double kOfAllFilters = 2;
  return {kOfAllFilters * tiles_[cell] * mean, mean / upper_tail(gap)};
}

/// Real noise has longer tails than normal noise, and changes along the spectrum.
FaintEvidence::Null FaintEvidence::measured_null(Index cell, const std::vector<bool>& taken) const {
  std::vector<Index> free;
  std::vector<float> sums;
  for (Index other = std::max<Index>(cell - kNullCells, 0);
       other < std::min(cell + kNullCells, tiles_.size()); ++other) {
    if (!taken[other] && tiles_[other] > 0 && std::abs(other - cell) > kSummitCells) {
      free.push_back(other);
      sums.push_back(excess_[other]);
    }
  }
  Null null = normal_null(cell);
  if (free.empty())
    return null;
  null.sum = std::max(null.sum, io::median_of(sums));
  double count = 0;
  double total = 0;
  double squares = 0;
  for (const Index other : free) {
    // What noise gives in one cell of some thousand is more likely another peak.
    constexpr double kOfOtherPeak = 6;
    if (surprise_of(noise_excess_.segment(other - 1, 3).maxCoeff(), null) > kOfOtherPeak)
      continue;
    ++count;
    total += noise_excess_[other];
    squares += noise_squares_[other];
  }
  if (total == 0)
    return null;
  // The mean square of an exponential excess is twice the square of its mean.
  return {std::max(null.sum, total / count), std::max(null.each, squares / total / 2)};
}

/// By Chernoff's bound for a Poisson number of exponential excesses, whose tail is longer than the normal
/// one.
double FaintEvidence::surprise_of(double excess, Null null) {
  return std::pow(std::max(std::sqrt(excess) - std::sqrt(null.sum), 0.0), 2) / null.each;
}

/// Nothing for a shoulder, or for a ripple on a hump.
std::optional<Crowd> FaintEvidence::summit_at(Index cell, std::span<const double> mz) const {
  // The near flanks show all that the far ones do of a lone peak, and under half of a hump.
  const bool is_hump = near_[cell] < 0.7F * far_[cell];
  const Eigen::ArrayXf& heights = is_hump ? far_ : near_;
  const float top = heights[cell];
  // A bell rises by half its height in one cell at most, so a steeper slope leaves it no summit.
  if (!(std::abs(slopes_[cell]) < top / 2) || heights[cell - 1] >= top || heights[cell + 1] > top)
    return std::nullopt;
  // The outermost cells have no height.
  const auto foot = [&](Index direction) {
    Index other = cell + direction;
    while (heights[other] > top / 4 && heights[other] <= top)
      other += direction;
    return other;
  };
  const Index first = foot(-1);
  const Index last = foot(1);
  if (is_hump && std::max(heights[first], heights[last]) > top)
    return std::nullopt;
  const double left = heights[cell - 1];
  const double right = heights[cell + 1];
  const double offset = (right - left) / (2 * (2 * top - left - right));
  return Crowd{mz[cell] + offset * (mz[cell + 1] - mz[cell - 1]) / 2, top / excess_[cell], 0,
               is_hump ? 2 * (mz[last] - mz[first]) : 0};
}

std::vector<Crowd> FaintEvidence::peaks(std::span<const double> mz, std::span<const Crowd> known) const {
  std::vector<bool> taken(mz.size());
  for (const Crowd& peak : known) {
    const Index cell = std::ranges::lower_bound(mz, peak.mz) - mz.begin();
    std::fill(taken.begin() + std::max<Index>(cell - kFarthestFlank, 0),
              taken.begin() + std::min(cell + kFarthestFlank, std::ssize(mz)), true);
  }
  // A bound on the peaks that noise adds: one for 200 real ones, or one in ten studies that have few.
  const double of_noise = std::max(static_cast<double>(known.size()) / 200, 0.1);
  const double least_surprise = std::log(static_cast<double>(mz.size()) / of_noise);
  const auto beats = [&](double excess, Null null) { return surprise_of(excess, null) > least_surprise; };
  std::vector<Crowd> peaks;
  for (Index cell = kFarthestFlank + 1; cell + kFarthestFlank + 1 < excess_.size(); ++cell) {
    const float top = excess_[cell];
    if (top <= kMostExcess || !beats(top, normal_null(cell)))
      continue;
    if (const auto summit = summit_at(cell, mz); summit && beats(top, measured_null(cell, taken)))
      peaks.push_back(*summit);
  }
  return peaks;
}

}  // namespace multipfa::features
