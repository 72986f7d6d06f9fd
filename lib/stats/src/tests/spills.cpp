#include "tests/spills.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "multipfa/io/quantile.h"
#include "multipfa/stats/design.h"

namespace multipfa::stats {
namespace {

/// The usual squared correlation of features that are far apart, less what chance gives.
double overlap_of_unrelated(const Eigen::MatrixXd& influence, double df) {
  // Enough for a mean square to within about a tenth.
  constexpr Index kMostPairs = 256;
  const Index features = influence.cols();
  const Index pairs = std::min(features, kMostPairs);
  double sum = 0;
  for (Index i = 0; i < pairs; ++i) {
    const Index first = i * features / pairs;
    sum += std::pow(influence.col(first).dot(influence.col((first + features / 3) % features)), 2);
  }
  return std::max(sum / static_cast<double>(pairs) - 1 / df, 0.0);
}

double t_of(const Difference& difference) {
  return difference.classical.error > 0 ? difference.effect / difference.classical.error : 0;
}

/// Above 0 where the two differ the same way.
double agreement(const Difference& a, const Difference& b) {
  return a.parts.size() > 0 && a.parts.size() == b.parts.size() ? a.parts.dot(b.parts) : a.effect * b.effect;
}

/// Judges whether two features that differ the same way may do so through one molecule. Each then has a part
/// of that molecule's t, and the product of the two parts is their correlation within the classes.
class OneMoleculeTest {
 public:
  OneMoleculeTest(const std::vector<Difference>& differences, const Eigen::MatrixXd& influence, double df)
      : differences_(differences),
        influence_(influence),
        noise_(1 / std::max(df - 1, 1.0) + overlap_of_unrelated(influence, df)) {
    std::vector<double> strong;
    for (const Difference& difference : differences) {
      if (const double t = t_of(difference); std::abs(t) > kLeastT) {
        strong.push_back(std::abs(t));
        share_of_markers_.at(t > 0 ? 1 : 0) += 1 / static_cast<double>(differences.size());
      }
    }
    marker_t_ = strong.empty() ? 0 : io::quantile_of(strong, 0.5);
  }

  bool passes(const Spill& spill) const {
    // How often a window at such a place holds a signal of the other molecule: the fainter, the more often.
    // Simulated cohorts of 4 + 4 lose power above this, and list satellites below it.
    const double share_of_strays = 0.12 * std::clamp(spill.share, 1.0, 4.0);
    // The noise of the spectra keeps the correlation below this.
    constexpr double kHighestCorrelation = 0.9;
    const double t_into = t_of(differences_[spill.into]);
    const double t_from = t_of(differences_[spill.from]);
    if (!(std::abs(t_from) > kLeastT && t_into != 0 &&
          agreement(differences_[spill.into], differences_[spill.from]) > 0))
      return false;
    const double correlation =
        influence_.col(static_cast<Index>(spill.into)).dot(influence_.col(static_cast<Index>(spill.from)));
    const double whole = std::max({std::abs(t_into), std::abs(t_from), marker_t_});
    const double expected = std::atanh(kHighestCorrelation * t_into * t_from / (whole * whole));
    const double log_odds = std::log(share_of_strays / share_of_markers_.at(t_from > 0 ? 1 : 0));
    return std::atanh(std::clamp(correlation, -0.99, 0.99)) > expected / 2 - log_odds * noise_ / expected;
  }

 private:
  /// A feature that would not be listed cannot be listed twice.
  static constexpr double kLeastT = 2.5;

  const std::vector<Difference>& differences_;
  const Eigen::MatrixXd& influence_;
  /// The variance of the correlation of two unrelated features, on Fisher's scale.
  double noise_;
  /// The t of a marker with a window of its own.
  double marker_t_ = 0;
  /// Of those that fall, and of those that rise. Where they are many, two often lie so by chance.
  std::array<double, 2> share_of_markers_ = {};
};

/// The variance that puts `bound` two standard errors out, or less if that leaves the t of what is beyond it.
double variance_of_bound(double bound, const Difference& difference) {
  const double effect = std::abs(difference.effect);
  const double beyond = effect > bound ? std::pow(effect / (effect - bound), 2) - 1 : HUGE_VAL;
  return std::min(bound * bound / 4, beyond * std::pow(difference.classical.error, 2));
}

}  // namespace

Eigen::VectorXd spilled_errors(const std::vector<Spill>& spills, const std::vector<Difference>& differences,
                               const Eigen::VectorXd& response, const Eigen::MatrixXd& influence, double df) {
  Eigen::VectorXd variances = Eigen::VectorXd::Zero(response.size());
  if (spills.empty())
    return variances;
  const OneMoleculeTest one_molecule(differences, influence, df);
  for (const Spill& spill : spills) {
    if (std::max(spill.into, spill.from) >= differences.size())
      throw DesignError("a spill names a feature that the matrix lacks.");
    const auto into = static_cast<Index>(spill.into);
    const auto from = static_cast<Index>(spill.from);
    const double error = differences[from].classical.error;
    // What chance explains of it is in the other feature's own error already.
    const double square = std::pow(differences[from].effect, 2) - error * error;
    if (!(square > 0 && response[from] > 0) ||
        (spill.kind == Spill::Kind::Signed &&
         !(spill.share * agreement(differences[into], differences[from]) > 0)))
      continue;
    // From the logarithm of a ratio to the difference over the mean.
    const double change = 2 * std::tanh(std::sqrt(square) / response[from] / 2);
    const double spilled = spill.share * change * response[into];
    if (spill.kind != Spill::Kind::Bound)
      variances[into] += spilled * spilled;
    else if (one_molecule.passes(spill))
      variances[into] += variance_of_bound(spilled, differences[into]);
  }
  return variances.cwiseSqrt();
}

}  // namespace multipfa::stats
