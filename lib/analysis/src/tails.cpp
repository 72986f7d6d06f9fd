#include "tails.h"

#include <Eigen/Dense>
#include <algorithm>
#include <cmath>

namespace multipfa::analysis {
namespace {

/// A window of a whole dalton cannot show that its peaks are resolved.
constexpr double kWidestReach = 0.375;
/// For a matrix that gives no windows.
constexpr double kUsualReach = 0.05;

}  // namespace

using Eigen::Index;
using Eigen::VectorXd;

double reach_of(const matrix::Window& window) {
  return std::isnan(window.low) ? kUsualReach : std::max(window.mz - window.low, window.high - window.mz);
}

std::optional<Tail> tail_in(const matrix::Window& window, OpenMolecule& molecule) {
  // Nitrogen and sulphur move each isotope by up to this much.
  constexpr double kSpacingSlack = 0.002;
  const double steps = std::round((window.mz - molecule.mz) / signal::kIsotopeStep);
  if (steps < 1 || steps >= static_cast<double>(molecule.heights.size()) || reach_of(window) > kWidestReach)
    return std::nullopt;
  const double miss =
      std::abs(window.mz - molecule.mz - steps * signal::kIsotopeStep) - steps * kSpacingSlack;
  if (miss > 1.5 * reach_of(window))
    return std::nullopt;
  const auto isotope = static_cast<std::size_t>(steps);
  const double share = molecule.heights[isotope] / molecule.height;
  // Off the middle of a window, any part of the isotope may lie inside.
  if (miss > reach_of(window) / 2)
    return Tail{&molecule, isotope, share / 2, share / 2};
  return Tail{&molecule, isotope, share, share * 0.12 * steps};
}

VectorXd centred(const VectorXd& values) {
  return values.array() - values.mean();
}

bool is_absent(const Tail& tail, const VectorXd& values) {
  const VectorXd x = centred(tail.molecule->sum);
  const VectorXd y = centred(values);
  const double slope = x.dot(y) / x.squaredNorm();
  const double error =
      (y - slope * x).norm() / x.norm() / std::sqrt(std::max(static_cast<double>(x.size()) - 2, 1.0));
  const bool too_low = values.mean() < 0.2 * tail.share * tail.molecule->sum.mean();
  return slope + (too_low ? 0 : 3 * error) < 0.4 * tail.share && slope < 3 * error;
}

VectorXd fitted_shares(const Eigen::MatrixXd& sums, const std::vector<Tail>& tails, const VectorXd& values) {
  const Eigen::MatrixXd x = sums.rowwise() - sums.colwise().mean();
  const VectorXd y = centred(values);
  VectorXd expected(x.cols());
  VectorXd doubt(x.cols());
  for (Index k = 0; k < x.cols(); ++k) {
    expected[k] = tails[k].share;
    doubt[k] = tails[k].doubt;
  }
  const Eigen::MatrixXd scaled = x * doubt.asDiagonal();
  const VectorXd surprise = y - x * expected;
  VectorXd shift = VectorXd::Zero(x.cols());
  for (int round = 0; round < 3; ++round) {
    const double variance = (surprise - scaled * shift).squaredNorm() / static_cast<double>(y.size());
    Eigen::MatrixXd normal = scaled.transpose() * scaled;
    normal.diagonal().array() += variance;
    // Another molecule that rises with these must not pass for a taller tail.
    shift = normal.ldlt().solve(scaled.transpose() * surprise).cwiseMax(-3).cwiseMin(3);
  }
  return (expected + doubt.cwiseProduct(shift)).cwiseMax(0);
}

double fitted_doubt(const Tail& tail, const VectorXd& rest, double likeness) {
  // Drift, saturation and the baseline keep a tail from being an exact multiple.
  constexpr double kLeastShareOfExpected = 0.25;
  const double chance = 1 / std::max(static_cast<double>(rest.size()) - 2, 1.0);
  const double precision = centred(tail.molecule->sum).squaredNorm() / centred(rest).squaredNorm() /
                           (chance + likeness * likeness);
  return std::fmax(1 / std::sqrt(1 / (tail.doubt * tail.doubt) + precision),
                   kLeastShareOfExpected * tail.doubt);
}

double left_of_tail(const Tail& tail, double share, const VectorXd& values) {
  // Off the middle of a window, the pattern does not tell how much lies inside.
  if (tail.doubt >= tail.share)
    return 0;
  const double room = std::max(values.mean() / tail.molecule->sum.mean(), share);
  return std::fmin(tail.share, room) - share;
}

bool is_explained_by(const Tail& tail, const VectorXd& rest) {
  // Half of its variance, beyond chance at 0.1%, with a slope near the expected one.
  constexpr double kLeastCorrelation = 0.7;
  constexpr double kStandardErrors = 3.1;
  constexpr double kSlopeFactor = 2.5;
  const VectorXd x = centred(tail.molecule->sum);
  const VectorXd y = centred(rest);
  const double correlation = x.dot(y) / x.norm() / y.norm();
  const double excess = x.dot(y) / x.squaredNorm() / tail.share;
  const double chance =
      std::tanh(kStandardErrors / std::sqrt(std::max(static_cast<double>(x.size()) - 4, 0.1)));
  return correlation > std::max(kLeastCorrelation, chance) &&
         std::abs(std::log(excess)) < std::log(kSlopeFactor);
}

}  // namespace multipfa::analysis
