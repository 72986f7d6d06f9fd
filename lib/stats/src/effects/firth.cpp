#include "effects/firth.h"

#include <cmath>
#include <limits>

namespace multipfa::stats {
namespace {

struct Penalised {
  double likelihood = -std::numeric_limits<double>::infinity();
  /// Towards the maximum, in the intercept and the slope.
  Eigen::Vector2d step = Eigen::Vector2d::Zero();
  double slope_variance = 0;
};

/// `sign` is 1 in the tested class and -1 in the baseline.
Penalised penalised_at(const Eigen::ArrayXd& x, const Eigen::ArrayXd& sign, const Eigen::Vector2d& theta) {
  const Eigen::ArrayXd margin = sign * (theta[0] + theta[1] * x);
  const Eigen::ArrayXd odds = (-margin.abs()).exp();
  const Eigen::ArrayXd miss = (margin > 0).select(odds, 1.0) / (1 + odds);
  const Eigen::ArrayXd weight = odds / (1 + odds).square();
  // About the weighted mean of x, the information is diagonal.
  const double total = weight.sum();
  const double centre = (weight * x).sum() / total;
  const Eigen::ArrayXd u = x - centre;
  const double spread = (weight * u.square()).sum();
  if (!std::isnormal(spread))
    return {};
  const Eigen::ArrayXd leverage = weight * (1 / total + u.square() / spread);
  const Eigen::ArrayXd score = sign * (miss + leverage * (miss - 0.5));
  // The penalty acts like `leverage` more observations at each point.
  const Eigen::ArrayXd curvature = weight * (1 + leverage);
  const double a = curvature.sum();
  const double b = (curvature * u).sum();
  const double c = (curvature * u.square()).sum();
  const double slope = (a * (score * u).sum() - b * score.sum()) / (a * c - b * b);
  return {(margin.min(0.0) - (1 + odds).log()).sum() + (std::log(total) + std::log(spread)) / 2,
          {(score.sum() - b * slope) / a - centre * slope, slope},
          1 / spread};
}

}  // namespace

Slope firth_slope(const double* column, const Layout& layout) {
  constexpr int kMostEvaluations = 1000;
  Eigen::VectorXd values;
  const double factor = gather_scaled(column, layout.rows, values);
  const auto tested = values.head(layout.tested);
  const auto baseline = values.tail(layout.baseline);
  const double gap =
      (std::max(tested.minCoeff(), baseline.minCoeff()) + std::min(tested.maxCoeff(), baseline.maxCoeff())) /
      2;
  const double range = values.maxCoeff() - values.minCoeff();
  const Eigen::ArrayXd x = (values.array() - gap) / range;
  Eigen::ArrayXd sign = Eigen::ArrayXd::Ones(x.size());
  sign.tail(layout.baseline) = -1;

  Eigen::Vector2d theta = Eigen::Vector2d::Zero();
  Penalised best = penalised_at(x, sign, theta);
  for (int evaluation = 0; evaluation < kMostEvaluations && std::isfinite(best.likelihood); ++evaluation) {
    if ((best.step.array().abs() <= 1e-9 * (1 + theta.array().abs())).all())
      return {theta[1] / range * factor, std::sqrt(best.slope_variance) / range * factor,
              Status::SeparatedFirth};
    const Penalised trial = penalised_at(x, sign, theta + best.step);
    if (trial.likelihood >= best.likelihood - 1e-13 * (1 + std::abs(best.likelihood))) {
      theta += best.step;
      best = trial;
    } else {
      best.step /= 2;
    }
  }
  return {.status = Status::Separated};
}

}  // namespace multipfa::stats
