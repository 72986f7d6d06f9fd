#include "tests/spills.h"

#include <algorithm>
#include <cmath>

#include "multipfa/stats/design.h"

namespace multipfa::stats {
namespace {

/// The usual squared correlation of features that are far apart, less what chance gives.
double overlap_of_unrelated(const Eigen::MatrixXd& influence, double df) {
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

/// Whether two features that differ the same way may do so through one molecule. Each then has a part of that
/// molecule's t, and the product of the two parts is their correlation within the classes. So they are taken
/// for two only if the correlation is clearly lower. `strongest` is the most that the molecule's t can be.
bool may_be_one_molecule(double t_into, double t_from, double strongest, double correlation, double noise) {
  // A feature that would not be listed cannot be listed twice.
  constexpr double kLeastT = 2.5;
  // Two markers seldom lie so by chance. This is the log of odds of 4 to 1.
  constexpr double kLogOdds = 1.4;
  // The noise of the spectra keeps the correlation below this.
  constexpr double kHighestCorrelation = 0.9;
  if (!(std::abs(t_from) > kLeastT && t_into * t_from > 0))
    return false;
  const double expected = std::atanh(kHighestCorrelation * t_into * t_from / (strongest * strongest));
  return std::atanh(std::clamp(correlation, -0.99, 0.99)) > expected / 2 - kLogOdds * noise / expected;
}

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
  // The variance of the correlation of two unrelated features, on Fisher's scale.
  const double noise = 1 / std::max(df - 1, 1.0) + overlap_of_unrelated(influence, df);
  double strongest = 0;
  for (const Difference& difference : differences)
    strongest = std::fmax(strongest, std::abs(t_of(difference)));
  for (const Spill& spill : spills) {
    if (std::max(spill.into, spill.from) >= differences.size())
      throw DesignError("a spill names a feature that the matrix lacks.");
    const auto into = static_cast<Index>(spill.into);
    const auto from = static_cast<Index>(spill.from);
    const double error = differences[from].classical.error;
    // What chance explains of it is in the other feature's own error already.
    const double square = std::pow(differences[from].effect, 2) - error * error;
    if (!(square > 0 && response[from] > 0))
      continue;
    // From the logarithm of a ratio to the difference over the mean.
    const double change = 2 * std::tanh(std::sqrt(square) / response[from] / 2);
    const double spilled = spill.share * change * response[into];
    if (!spill.is_bound)
      variances[into] += spilled * spilled;
    else if (may_be_one_molecule(t_of(differences[into]), t_of(differences[from]), strongest,
                                 influence.col(into).dot(influence.col(from)), noise))
      variances[into] += variance_of_bound(spilled, differences[into]);
  }
  return variances.cwiseSqrt();
}

}  // namespace multipfa::stats
