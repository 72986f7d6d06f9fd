#include "multipfa/stats/fdp.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "distributions.h"
#include "false_rejections.h"
#include "parallel.h"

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

CurvePoint curve_point(const TestStatistics& statistics, double t, std::size_t rejections, double expected) {
  const auto count = static_cast<double>(rejections);
  double estimate = std::min(expected, count);
  // So the robust method never finds less than Benjamini-Hochberg at half the level.
  if (statistics.method == Method::Robust)
    estimate = std::min(estimate, 2 * static_cast<double>(statistics.z.size()) * t);
  return {t, rejections, estimate, estimate / std::max(count, 1.0)};
}

}  // namespace

Eigen::VectorXd p_values(const Eigen::VectorXd& z) {
  return z.unaryExpr([](double value) { return two_sided_p(value); });
}

std::vector<CurvePoint> fdp_curve(const TestStatistics& statistics, const FactorFit& fit,
                                  const std::vector<double>& thresholds) {
  const Eigen::VectorXd p = p_values(statistics.z);
  std::vector<CurvePoint> curve(thresholds.size());
  parallel_ranges(std::ssize(thresholds), 16, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      const double t = thresholds[i];
      const auto rejections = static_cast<std::size_t>((p.array() <= t).count());
      const bool any = rejections > 0 && t > 0;
      curve[i] = curve_point(statistics, t, rejections, any ? expected_false(fit, two_sided_cut(t)) : 0);
    }
  });
  return curve;
}

Eigen::VectorXd feature_fdp(const TestStatistics& statistics, const FactorFit& fit) {
  const auto order = ranked(statistics.z.cwiseAbs());
  std::vector<double> cuts(order.size());
  std::transform(order.begin(), order.end(), cuts.begin(), [](const auto& entry) { return entry.first; });
  const std::vector<double> expected = expected_false(fit, cuts);
  Eigen::VectorXd fdp(statistics.z.size());
  double smallest = 1;
  for (std::size_t i = 0; i < order.size(); ++i) {
    // Among ties the first has the right count, and so the lowest estimate.
    smallest =
        std::min(smallest, curve_point(statistics, two_sided_p(cuts[i]), cuts.size() - i, expected[i]).fdp);
    fdp[order[i].second] = smallest;
  }
  return fdp;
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
