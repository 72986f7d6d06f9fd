#include "tests/scales.h"

#include <algorithm>
#include <cmath>

#include "multipfa/io/median_ratios.h"
#include "multipfa/io/quantile.h"
#include "numerics/chi_squared.h"

namespace multipfa::stats {
namespace {

/// With fewer features, a handful of markers could be the largest group.
constexpr Index kFewestVarying = 20;
constexpr std::size_t kFewestForScale = 10;
/// Of the units of each class. The gap allows one unit in five, with room for rounding.
constexpr double kLeastDetected = 0.25;
constexpr double kMostDetectionGap = 0.201;
/// The fewest whose median ignores one marker.
constexpr std::size_t kFewestRatios = 3;
/// Scales are tried at this many steps to either side of that of the median ratios.
constexpr Index kScaleSteps = 50;
/// In standard errors: the half-width of the kernel that counts a group, and how near its members lie.
constexpr double kKernelReach = 4;
constexpr double kMemberReach = 2;
/// The group nearest the median ratios is kept if it has this share of the largest one's size. In a small
/// study, one cluster of correlated features can be the largest by chance.
constexpr double kNearlyLargest = 0.7;

double if_above_zero(double value) {
  return value > 0 ? value : NAN;
}

/// The top of the hill that `step` stands on.
Index climb(const Eigen::ArrayXd& sizes, Index step) {
  while (step > 0 && sizes[step - 1] > sizes[step])
    --step;
  while (step + 1 < sizes.size() && sizes[step + 1] > sizes[step])
    ++step;
  return step;
}

/// The highest top other than `chosen`, with a clear valley between the two; 0 if there is none.
double rival_size(const Eigen::ArrayXd& sizes, Index chosen) {
  // A shallower dip is often chance.
  constexpr double kClearValley = 0.8;
  double rival = 0;
  for (const Index way : {-1, 1}) {
    double valley = sizes[chosen];
    for (Index step = chosen; step >= 0 && step < sizes.size(); step += way) {
      valley = std::min(valley, sizes[step]);
      if (valley < kClearValley * sizes[step])
        rival = std::max(rival, sizes[step]);
    }
  }
  return rival;
}

/// Where most features rise, the largest group is the wrong one, and only the matrix's own scale can tell. So
/// that scale stands if many features agree with it and not with the other. A scale that merely makes the
/// totals equal is no such evidence: the tall peaks agree with it whether they changed or not.
bool given_scale_stands(const Eigen::ArrayXd& t, const Eigen::ArrayXd& pull, double as_given,
                        double at_equal_totals, double found) {
  // Judgements: lower shares trust a wrong normalisation, and higher ones turn the list around where most
  // features rise.
  constexpr double kLeastShareOfAll = 0.1;
  constexpr double kLeastShareOfOther = 0.35;
  constexpr double kNearEqualTotals = 0.1;
  if (std::abs(as_given - at_equal_totals) < kNearEqualTotals * std::abs(as_given - found))
    return false;
  const auto only_with = [&](double near, double far) {
    return static_cast<double>(
        ((t - near * pull).abs() < kMemberReach && (t - far * pull).abs() >= kMemberReach).count());
  };
  return only_with(as_given, found) >= std::max(kLeastShareOfAll * static_cast<double>(t.size()),
                                                kLeastShareOfOther * only_with(found, as_given));
}

struct Shift {
  double value = 0;
  double rival = 0;
};

/// A shift of the log scale by s turns a feature's t into t - s * pull. The search goes up to `reach`.
Shift commonest_shift(const Eigen::ArrayXd& t, const Eigen::ArrayXd& pull, double reach, double as_given,
                      double at_equal_totals) {
  const Eigen::ArrayXd tried = Eigen::ArrayXd::LinSpaced(2 * kScaleSteps + 1, -reach, reach);
  const Eigen::ArrayXd sizes = tried.unaryExpr([&](double shift) {
    return (1 - ((t - shift * pull) * (1 / kKernelReach)).square()).max(0).cube().sum();
  });
  Index chosen = 0;
  const double largest = sizes.maxCoeff(&chosen);
  if (const Index nearest = climb(sizes, kScaleSteps); sizes[nearest] >= kNearlyLargest * largest)
    chosen = nearest;
  if (given_scale_stands(t, pull, as_given, at_equal_totals, tried[chosen]))
    return {as_given, 1};
  return {tried[chosen], rival_size(sizes, chosen) / sizes[chosen]};
}

}  // namespace

std::vector<Index> scale_features(const Eigen::MatrixXd& values, const Layout& layout,
                                  const std::vector<bool>& varying) {
  std::vector<Index> features;
  const Eigen::ArrayXXd is_high =
      ((layout.asked.rowwise() - layout.asked.colwise().mean()).array() > 0).cast<double>();
  Eigen::ArrayXd column;
  for (Index j = 0; j < values.cols(); ++j) {
    column = values.col(j)(layout.rows);
    const Eigen::ArrayXd detected = (column > 0).cast<double>();
    // A feature that one class has far more often differs, whatever the scale.
    const bool common =
        std::all_of(is_high.colwise().begin(), is_high.colwise().end(), [&](const auto& high) {
          const double among_high = (detected * high).sum() / high.sum();
          const double among_low = (detected * (1 - high)).sum() / (1 - high).sum();
          return std::min(among_high, among_low) >= kLeastDetected &&
                 std::abs(among_high - among_low) <= kMostDetectionGap;
        });
    if (varying[j] && common && 10 * (column < 0).count() <= column.size())
      features.push_back(j);
  }
  if (std::ranges::count(varying, true) < kFewestVarying || features.size() < kFewestForScale)
    features.clear();
  return features;
}

Eigen::VectorXd unit_scales(const Eigen::MatrixXd& values, const Rows& rows,
                            const std::vector<Index>& features) {
  // Starting from the means makes the result the same however the rows were normalised.
  const auto count = static_cast<double>(features.size());
  Eigen::VectorXd means = Eigen::VectorXd::Zero(std::ssize(rows));
  for (const Index j : features)
    means += values.col(j)(rows).cwiseAbs() / count;
  means = (means.array() > 0).select(means, means.maxCoeff());

  const auto relative = [&](Index i, Index k) { return values(rows[i], features[k]) / means[i]; };
  const auto typical = io::median_ratios(std::ssize(features), means.size(), 1, 1,
                                         [&](Index k, Index i) { return if_above_zero(relative(i, k)); });
  const auto medians =
      io::median_ratios(means.size(), std::ssize(features), kFewestRatios, 1,
                        [&](Index i, Index k) { return if_above_zero(relative(i, k) / typical[k]); });
  const Eigen::VectorXd scales =
      (means / means.maxCoeff()).cwiseProduct(Eigen::VectorXd::Map(medians.data(), means.size()));
  return scales.cwiseMax(1e-150).cwiseMin(1e150);
}

UnchangedFeatures find_unchanged(const std::vector<Difference>& differences, const Eigen::VectorXd& response,
                                 const std::vector<Index>& features, const KnownShifts& known) {
  std::vector<Index> used;
  std::ranges::copy_if(features, std::back_inserter(used), [&](Index j) {
    return !std::isnan(differences[j].effect) && differences[j].classical.error > 0 && response[j] > 0;
  });
  UnchangedFeatures group{Eigen::VectorXd::Zero(response.size())};
  if (used.empty())
    return group;
  const Index directions = known.as_given.size();
  Eigen::ArrayXd t(std::ssize(used));
  Eigen::ArrayXd pull(t.size());
  Eigen::ArrayXd squares = Eigen::ArrayXd::Zero(t.size());
  std::vector<double> shifts(used.size());
  double rival = 0;
  for (Index part = 0; part < directions; ++part) {
    for (Index k = 0; k < t.size(); ++k) {
      const Difference& difference = differences[used[k]];
      const double effect = directions == 1 ? difference.effect : difference.parts[part];
      shifts[k] = std::abs(effect) / response[used[k]];
      t[k] = effect / difference.classical.error;
      pull[k] = response[used[k]] / difference.classical.error;
    }
    const Shift shift = commonest_shift(t, pull, io::quantile_of(shifts, 0.8), known.as_given[part],
                                        known.at_equal_totals[part]);
    squares += (t - shift.value * pull).square();
    rival = std::max(rival, shift.rival);
  }
  const double reach = directions == 1 ? kMemberReach : ChiLengths::of(directions).at(kMemberReach);
  const Eigen::ArrayXd member = (squares.sqrt() < reach).cast<double>();
  if (member.sum() == 0)
    return group;
  // Steeper than inverse variances: a changed feature can hide in the group only if it is imprecise.
  const Eigen::ArrayXd precision = member * pull.cube();
  group.weights(used) = precision / precision.sum() / response(used).array();
  group.share = member.mean();
  group.rival = rival;
  return group;
}

}  // namespace multipfa::stats
