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

/// The square of how much of one feature's t a second may have only because they hold the same molecule.
/// That is their correlation r where the second holds something else too, and 1 / r where the first does.
double squared_share_of_t(double correlation, double df, double overlap) {
  // Three times the variance that chance gives, and twice that of unrelated features.
  const double beyond_chance = correlation * correlation - 3 / df;
  const bool is_clear = correlation > 0 && beyond_chance > 2 * overlap;
  return is_clear ? 1 / (correlation * correlation) : std::max(beyond_chance + overlap, 0.0);
}

}  // namespace

Eigen::VectorXd spilled_errors(const std::vector<Spill>& spills, const std::vector<Difference>& differences,
                               const Eigen::VectorXd& response, const Eigen::MatrixXd& influence, double df) {
  Eigen::VectorXd variances = Eigen::VectorXd::Zero(response.size());
  const double overlap = spills.empty() ? 0 : overlap_of_unrelated(influence, df);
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
    double variance = std::pow(spill.share * change * response[into], 2);
    if (spill.is_bound && error > 0) {
      // A part of one feature moves another only its own way. The bound lies two standard errors out.
      variance = differences[into].effect * differences[from].effect > 0 ? variance / 4 : 0;
      const double shared = squared_share_of_t(influence.col(into).dot(influence.col(from)), df, overlap);
      variance = std::min(variance, shared * square * std::pow(differences[into].classical.error / error, 2));
    }
    variances[into] += variance;
  }
  return variances.cwiseSqrt();
}

}  // namespace multipfa::stats
