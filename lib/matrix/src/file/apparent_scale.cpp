#include "apparent_scale.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "multipfa/io/quantile.h"

namespace multipfa::matrix {
namespace {

/// 2 to this power is above the counts of any detector.
constexpr double kLargestLog = 45;

/// The values of one feature. Its level and spread are the median and the interquartile range, without zeros.
struct Profile {
  double level = 0;
  double spread = 0;
  double least = 0;
  double most = 0;
  double deviation = 0;
  bool is_centred = false;
  bool has_one_least = false;
};

using Profiles = std::vector<Profile>;

Profile profile_of(std::vector<double>& values) {
  // Leaves room for rounding. By chance, the mean of 100 values of noise is this near 0 in a sixth of the
  // features.
  constexpr double kCentredInDeviations = 0.02;
  Profile profile{.least = std::ranges::min(values), .most = std::ranges::max(values)};
  const auto count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  for (const double value : values)
    profile.deviation += (value - mean) * (value - mean) / count;
  profile.deviation = std::sqrt(profile.deviation);
  // A median is measured against the usual size, since among zeros or beside an outlier it is always small.
  std::vector<double> sizes(values.size());
  std::ranges::transform(values, sizes.begin(), [](double value) { return std::abs(value); });
  profile.is_centred = std::abs(mean) < kCentredInDeviations * profile.deviation ||
                       std::abs(io::median_of(values)) < kCentredInDeviations * io::median_of(sizes);
  profile.has_one_least = std::ranges::count(values, profile.least) == 1;
  std::erase(values, 0);
  profile.level = io::median_of(values);
  profile.spread = io::quantile_of(values, 0.75) - io::quantile_of(values, 0.25);
  return profile;
}

/// Of up to 500 features, by rising level.
Profiles profiles_of(const MatrixPart& part, const std::vector<const MatrixRow*>& rows) {
  Profiles profiles;
  std::vector<double> values;
  for (std::size_t feature = 0; feature < part.windows.size(); feature += part.windows.size() / 500 + 1) {
    values.clear();
    for (const MatrixRow* row : rows) {
      if (!std::isnan(row->values[feature]))
        values.push_back(row->values[feature]);
    }
    if (std::ssize(values) - std::ranges::count(values, 0) > 2)
      profiles.push_back(profile_of(values));
  }
  std::ranges::sort(profiles, {}, [](const Profile& one) { return std::pair(one.level, one.spread); });
  return profiles;
}

template <typename Holds>
double share_of(const Profiles& profiles, const Holds& holds) {
  return static_cast<double>(std::ranges::count_if(profiles, holds)) / static_cast<double>(profiles.size());
}

template <typename Value>
double quantile_among(const Profiles& profiles, const Value& value, double share) {
  std::vector<double> values(profiles.size());
  std::ranges::transform(profiles, values.begin(), value);
  return io::quantile_of(values, share);
}

/// Many features reach both ends of the whole table's range. Peaks that were not detected would give several
/// zeros.
bool is_scaled_to_a_range(const Profiles& profiles) {
  const double least = std::ranges::min(profiles, {}, &Profile::least).least;
  const double most = std::ranges::max(profiles, {}, &Profile::most).most;
  const double rounding = 1e-6 * (most - least);
  return share_of(profiles, [&](const Profile& one) {
           return one.has_one_least && one.least - least < rounding && most - one.most < rounding;
         }) > 1.0 / 3;
}

/// Of features that lie around 0. Standardised ones all have one deviation. Those of logarithms are those of
/// a 3% to a 30-fold change, and differ far less between features than those of intensities.
Appearance appearance_around_zero(const Profiles& profiles) {
  const double narrow = quantile_among(profiles, &Profile::deviation, 0.1);
  const double wide = quantile_among(profiles, &Profile::deviation, 0.9);
  const bool like_logarithms = wide > 1.05 * narrow && wide < 5 * narrow && narrow > 0.04 && wide < 5;
  return like_logarithms ? Appearance::CentredLogarithms : Appearance::ScaledByFeature;
}

/// Intensities span orders of magnitude, and a feature's spread grows with its level. That of logarithms does
/// not.
Appearance appearance_of_levels(const Profiles& profiles, std::size_t units) {
  // Intensities seldom pass 10 to this power, so larger logarithms are to the base 2.
  constexpr double kLargestLog10 = 9;
  const auto third = std::ssize(profiles) / 3;
  const auto middle = [&](auto first) {
    return std::pair(first[third / 2].level, quantile_among({first, first + third}, &Profile::spread, 0.5));
  };
  const auto [low, low_spread] = middle(profiles.begin());
  const auto [high, high_spread] = middle(profiles.end() - third);
  const bool all_negative = high < -1 && high - low > high_spread;
  // On a linear scale, the spread would be high / low times as large.
  const bool steady = low > 1 && high < 4 * low && high - low > std::max(high_spread, 0.05 * low) &&
                      high_spread < low_spread * (0.05 + std::sqrt(high / low));
  if (all_negative || (steady && high_spread < high / 4))
    return std::max(-profiles.front().level, profiles.back().level) < kLargestLog10 &&
                   high < kLargestLog10 - 2
               ? Appearance::Log10
               : Appearance::Log2;
  // Noise takes the level of a feature without a peak some standard errors below 0 at most.
  const bool clearly_negative =
      -low > 3 * low_spread / std::sqrt(static_cast<double>(units)) && -low > high / 20;
  return clearly_negative && high_spread < 3 * low_spread && high - low > 0.1 ? Appearance::CentredLogarithms
                                                                              : Appearance::Intensities;
}

}  // namespace

// The shares and ratios in this file are judgements. Looser ones would recognise more tables of logarithms,
// but would also take some intensities for them. Any guess but intensities gives a warning, and `scale`
// overrules it.
Appearance appearance_of(const MatrixPart& part) {
  // Exact centring or scaling shows in a few features, but a trend of the spread with the level needs more.
  constexpr std::size_t kFewestForExactSigns = 4;
  constexpr std::size_t kFewestForLevels = 10;
  // A row without a class may be no sample.
  std::vector<const MatrixRow*> rows;
  const bool has_classes =
      std::ranges::any_of(part.rows, [](const MatrixRow& row) { return !row.group.class_name.empty(); });
  for (const MatrixRow& row : part.rows) {
    if (!has_classes || !row.group.class_name.empty())
      rows.push_back(&row);
  }
  const Profiles profiles = profiles_of(part, rows);
  if (profiles.size() < kFewestForExactSigns)
    return Appearance::Intensities;
  if (is_scaled_to_a_range(profiles))
    return Appearance::ScaledByFeature;
  const bool is_small = share_of(profiles, [](const Profile& one) {
                          return std::max(-one.least, one.most) > kLargestLog;
                        }) == 0;
  if (share_of(profiles, &Profile::is_centred) >= 0.9)
    return is_small ? appearance_around_zero(profiles) : Appearance::ScaledByFeature;
  if (profiles.size() < kFewestForLevels)
    return Appearance::Intensities;
  // Centred on other units than these, such as the controls: no feature stays above 0, as any tall peak
  // would.
  if (share_of(profiles, [](const Profile& one) { return one.least < 0 && one.most > 0; }) >= 0.9 &&
      quantile_among(profiles, &Profile::level, 0.25) < 0 &&
      share_of(profiles, [](const Profile& one) { return one.level > 2 * one.spread; }) < 0.01)
    return Appearance::ScaledByFeature;
  return is_small ? appearance_of_levels(profiles, rows.size()) : Appearance::Intensities;
}

}  // namespace multipfa::matrix
