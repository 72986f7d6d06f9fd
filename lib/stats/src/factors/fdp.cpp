#include "multipfa/stats/fdp.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "factors/false_rejections.h"
#include "factors/ranked_fdp.h"
#include "multipfa/stats/methods.h"
#include "numerics/distributions.h"
#include "numerics/parallel.h"

namespace multipfa::stats {
namespace {

/// Each value with its index, rising.
std::vector<std::pair<double, Index>> ranked(const Eigen::VectorXd& values) {
  std::vector<std::pair<double, Index>> order(values.size());
  for (Index j = 0; j < values.size(); ++j)
    order[j] = {values[j], j};
  std::sort(order.begin(), order.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
  return order;
}

/// A guarded method never finds less than Benjamini-Hochberg at half the level.
double capped(Guards guards, Index features, double t, double expected) {
  return guards == Guards::None ? expected : std::min(expected, 2 * static_cast<double>(features) * t);
}

CurvePoint curve_point(Guards guards, double t, std::size_t rejections, double expected) {
  const auto count = static_cast<double>(rejections);
  // Where the factors explain nearly all, a small error in them would let in features with p near 0.5.
  const double least = guards == Guards::Full ? 2 * t * count : 0;
  const double estimate = std::min(std::max(expected, least), count);
  return {t, rejections, estimate, estimate / std::max(count, 1.0)};
}

}  // namespace

Eigen::VectorXd p_values(const Eigen::VectorXd& z) {
  return z.unaryExpr([](double value) { return two_sided_p(value); });
}

std::vector<CurvePoint> fdp_curve(const TestStatistics& statistics, const FactorFit& fit,
                                  const std::vector<double>& thresholds) {
  const Eigen::VectorXd p = p_values(statistics.z);
  const Guards guards = method_info(statistics.method).guards;
  std::vector<CurvePoint> curve(thresholds.size());
  parallel_ranges(std::ssize(thresholds), 16, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      const double t = thresholds[i];
      const auto rejections = static_cast<std::size_t>((p.array() <= t).count());
      const bool any = rejections > 0 && t > 0;
      const double expected = any ? expected_false(fit, two_sided_cut(t)) : 0;
      curve[i] = curve_point(guards, t, rejections, capped(guards, p.size(), t, expected));
    }
  });
  return curve;
}

RankedFdp ranked_fdp(const TestStatistics& statistics, const FactorFit& fit, Precision precision) {
  const auto order = ranked(statistics.z.cwiseAbs());
  std::vector<double> cuts(order.size());
  std::transform(order.begin(), order.end(), cuts.begin(), [](const auto& entry) { return entry.first; });
  const std::vector<double> expected = expected_false(fit, cuts, precision);
  const Guards guards = method_info(statistics.method).guards;
  RankedFdp result{Eigen::VectorXd(statistics.z.size()), std::vector<double>(order.size())};
  double smallest = 1;
  for (std::size_t i = 0; i < order.size(); ++i) {
    const std::size_t rank = order.size() - i;
    const double t = two_sided_p(cuts[i]);
    result.expected_false[rank - 1] = capped(guards, statistics.z.size(), t, expected[i]);
    // Among ties the first has the right count, and so the lowest estimate.
    smallest = std::min(smallest, curve_point(guards, t, rank, result.expected_false[rank - 1]).fdp);
    result.fdp[order[i].second] = smallest;
  }
  return result;
}

Eigen::VectorXd feature_fdp(const TestStatistics& statistics, const FactorFit& fit) {
  return ranked_fdp(statistics, fit, Precision::Fine).fdp;
}

Eigen::VectorXd benjamini_hochberg(const Eigen::VectorXd& p) {
  const auto order = ranked(p);
  Eigen::VectorXd q(p.size());
  double smallest = 1;
  for (Index rank = p.size(); rank > 0; --rank) {
    const auto [value, j] = order[rank - 1];
    smallest = std::min(smallest, value * static_cast<double>(p.size()) / static_cast<double>(rank));
    q[j] = smallest;
  }
  return q;
}

}  // namespace multipfa::stats
