#include "fit/links/evidence.h"

#include <algorithm>
#include <cmath>

#include "multipfa/io/quantile.h"

namespace multipfa::features {
namespace {

template <typename Measure>
double quantile_among(std::span<const Covariation> pairs, double level, const Measure& measure) {
  std::vector<double> values(pairs.size());
  std::ranges::transform(pairs, values.begin(), measure);
  std::erase_if(values, [](double value) { return !std::isfinite(value); });
  return values.empty() ? NAN : io::quantile_of(values, level);
}

}  // namespace

Evidence::Evidence(const Covariations& measured, std::span<const Covariation> unrelated)
    : tiles_(measured.tiles), within_df_(measured.within_df), noise_in_mean_(measured.noise_in_mean) {
  high_between_ =
      quantile_among(unrelated, 0.9, [](const Covariation& pair) { return pair.between.correlation(); });
  // Where many markers rise together, so do a tenth of all pairs. The pixels then tell the rest.
  constexpr double kEnoughBesidePixels = 0.85;
  if (has_pixels())
    high_between_ = std::min(high_between_, kEnoughBesidePixels);
  high_within_ =
      quantile_among(unrelated, 0.95, [](const Covariation& pair) { return pair.within.correlation(); });
  usual_own_ =
      quantile_among(unrelated, 0.5, [&](const Covariation& pair) { return relative_own_variance(pair); });
}

bool Evidence::has_pixels() const {
  // With fewer, chance alone gives correlations of 0.5.
  constexpr double kFewestDf = 12;
  return within_df_ >= std::max(kFewestDf, tiles_ / 2);
}

double Evidence::own_variance(const Covariation& pair) const {
  const double slope = pair.between.both / pair.between.first;
  return pair.between.left_over(slope) * (tiles_ - 1) / (tiles_ - 2) -
         noise_in_mean_ * pair.within.left_over(slope);
}

double Evidence::relative_own_variance(const Covariation& pair) const {
  return own_variance(pair) / (pair.between.second + pair.second_mean * pair.second_mean);
}

double Evidence::own_share(const Covariation& pair) const {
  const double variance = pair.between.second - noise_in_mean_ * pair.within.second;
  return variance > 0 ? own_variance(pair) / variance : 1;
}

bool Evidence::follows(const Covariation& pair, double most) const {
  // The own share has the noise taken off, so by itself it would pass a window that is nearly all noise.
  constexpr double kLeastCorrelation = 0.5;
  const double correlation = pair.between.correlation();
  return correlation > high_between_ && correlation > kLeastCorrelation && own_share(pair) <= most;
}

bool Evidence::move_together(const Covariation& pair) const {
  // The satellites of the hippocampus study, which half of the pixels lack, reach 0.3.
  constexpr double kLeastCorrelation = 0.2;
  const double correlation = pair.within.correlation();
  return has_pixels() && correlation > high_within_ && correlation > kLeastCorrelation;
}

bool Evidence::keep_ratio(const Covariation& pair) const {
  // Two independent markers have about 2, as the own variance of both counts.
  constexpr double kShareOfUsual = 0.5;
  return relative_own_variance(pair) <= kShareOfUsual * usual_own_;
}

bool Evidence::keep_ratio_closely(const Covariation& pair) const {
  // Two independent markers come so close in 1 of 500 studies of 8 units. Pixel noise is not taken off, as
  // its estimate is too rough for that.
  constexpr double kShareOfUsual = 0.15;
  Covariation noisy = pair;
  noisy.within = {};
  return relative_own_variance(noisy) <= kShareOfUsual * usual_own_;
}

bool Evidence::take_turns(const Covariation& pair) {
  // A Poisson count that is expected to be 10 is at most 1 once in 2000 times.
  constexpr double kFewestExpected = 10;
  return pair.with_both_by_chance >= kFewestExpected &&
         pair.with_both <= pair.with_both_by_chance / kFewestExpected;
}

bool Evidence::share_one_signal(const Covariation& pair) const {
  // Chance exceeds this in about 1 of 700 truly split peaks.
  constexpr double kStandardErrors = 3;
  const double ratio = pair.second_mean / pair.first_mean;
  const double noise = noise_in_mean_ * pair.within.left_over(ratio);
  const double excess = pair.between.left_over(ratio) / noise - 1;
  const double if_unrelated = 2 * usual_own_ * pair.second_mean * pair.second_mean / noise;
  const double chance = kStandardErrors * std::sqrt(2 / (tiles_ - 1) + 2 / within_df_);
  return has_pixels() && excess <= std::min(chance, if_unrelated / 2) &&
         pair.between.correlation() > high_between_;
}

}  // namespace multipfa::features
