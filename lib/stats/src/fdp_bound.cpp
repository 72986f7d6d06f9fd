#include "fdp_bound.h"

#include <algorithm>
#include <functional>

#include "multipfa/stats/results.h"

namespace multipfa::stats {
namespace {

constexpr Index kFewestShuffles = 20;
/// Keeps a rank at which nearly all shuffles tie from deciding the envelope.
constexpr double kLeastRankVariance = 1e-4;

/// A level for each rank, such that a new shuffle stays below all of them at once with a chance of 95%.
Eigen::ArrayXd envelope(const Eigen::MatrixXd& shuffled) {
  const auto count = static_cast<double>(shuffled.cols());
  const Eigen::VectorXd mean = shuffled.rowwise().mean();
  const Eigen::ArrayXXd deviations = shuffled.colwise() - mean;
  const Eigen::ArrayXd squares = deviations.square().rowwise().sum();
  // Each shuffle is measured against the others, as the real labels are against all of them.
  std::vector<double> excess(shuffled.cols());
  for (Index b = 0; b < shuffled.cols(); ++b) {
    const Eigen::ArrayXd apart = deviations.col(b) * count / (count - 1);
    const Eigen::ArrayXd variance = (squares - apart * deviations.col(b)) / (count - 2);
    excess[b] = (apart * variance.max(kLeastRankVariance).rsqrt()).maxCoeff();
  }
  std::sort(excess.begin(), excess.end(), std::greater());
  const double multiple = excess[(shuffled.cols() + 1) / 20 - 1];
  return mean.array() + multiple * (squares / (count - 1)).max(kLeastRankVariance).sqrt();
}

}  // namespace

std::vector<Index> watched_ranks(Index features) {
  std::vector<Index> ranks;
  for (Index rank = 1; rank <= std::max<Index>(1, features / 2); rank += 1 + rank / 20)
    ranks.push_back(rank);
  return ranks;
}

Eigen::VectorXd values_at_ranks(Eigen::VectorXd strength, const std::vector<Index>& ranks) {
  std::sort(strength.begin(), strength.end(), std::greater());
  Eigen::VectorXd values(std::ssize(ranks));
  for (Index i = 0; i < values.size(); ++i)
    values[i] = ranks[i] <= strength.size() ? strength[ranks[i] - 1] : 0;
  return values;
}

double fdp_bound(const std::vector<double>& listed, const std::vector<Index>& ranks,
                 const Eigen::MatrixXd& shuffled) {
  if (shuffled.cols() < kFewestShuffles)
    return kMissing;
  const Eigen::ArrayXd levels = envelope(shuffled);
  Index most_false = std::ssize(listed);
  for (Index i = 0; i < levels.size(); ++i) {
    // Under ranks[i] false ones lie above this level, and all below it may be false. A tie counts as below.
    const Index below =
        std::count_if(listed.begin(), listed.end(), [&](double z) { return z <= levels[i] + 1e-9; });
    most_false = std::min(most_false, ranks[i] - 1 + below);
  }
  return static_cast<double>(most_false) / static_cast<double>(std::max<Index>(1, std::ssize(listed)));
}

}  // namespace multipfa::stats
