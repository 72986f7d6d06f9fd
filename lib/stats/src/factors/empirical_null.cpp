#include "multipfa/stats/empirical_null.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "multipfa/io/quantile.h"

namespace multipfa::stats {
namespace {

EmpiricalNull from_quartiles(const Eigen::VectorXd& z) {
  constexpr double kNormalQuartileRange = 1.3489795003921634;
  std::vector<double> values(z.begin(), z.end());
  return {io::quantile_of(values, 0.5),
          (io::quantile_of(values, 0.75) - io::quantile_of(values, 0.25)) / kNormalQuartileRange};
}

/// The mean and spread of a normal distribution once it is cut to [low, high].
EmpiricalNull truncated(const EmpiricalNull& whole, double low, double high) {
  const auto density = [](double x) { return std::exp(-x * x / 2) / std::sqrt(2 * std::numbers::pi); };
  const double a = (low - whole.mean) / whole.spread;
  const double b = (high - whole.mean) / whole.spread;
  const double mass = (std::erf(b / std::numbers::sqrt2) - std::erf(a / std::numbers::sqrt2)) / 2;
  const double shift = (density(a) - density(b)) / mass;
  const double variance = 1 + (a * density(a) - b * density(b)) / mass - shift * shift;
  return {whole.mean + whole.spread * shift, whole.spread * std::sqrt(variance)};
}

}  // namespace

std::optional<EmpiricalNull> fit_empirical_null(const Eigen::VectorXd& z) {
  if (z.size() < 10)
    return std::nullopt;
  const EmpiricalNull start = from_quartiles(z);
  if (start.spread < 1e-9)
    return std::nullopt;
  const double low = start.mean - 2 * start.spread;
  const double high = start.mean + 2 * start.spread;
  const Eigen::ArrayXd inside = (z.array() >= low && z.array() <= high).cast<double>();
  const double mean = (inside * z.array()).sum() / inside.sum();
  const double spread = std::sqrt((inside * (z.array() - mean).square()).sum() / inside.sum());
  // The likelihood of a truncated normal is highest where its moments are those of the values.
  EmpiricalNull fit = start;
  for (int round = 0; round < 2000 && fit.spread < 3 * start.spread; ++round) {
    const EmpiricalNull seen = truncated(fit, low, high);
    if (std::abs(mean - seen.mean) + std::abs(spread - seen.spread) < 1e-10 * spread)
      return fit;
    fit = {fit.mean + mean - seen.mean, fit.spread * spread / seen.spread};
  }
  // The centre is flat or hollow, so no bell fits it.
  return start;
}

}  // namespace multipfa::stats
