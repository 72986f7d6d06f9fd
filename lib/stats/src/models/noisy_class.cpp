#include "models/noisy_class.h"

#include <algorithm>
#include <cmath>

namespace multipfa::stats {

double weigh_noisy_class(const Layout& layout, double df, Eigen::MatrixXd& influence) {
  // Chance alone often gives a ratio of variances up to this, and all units tell the correlation better.
  constexpr double kNoisier = 1.5;
  if (!layout.is_pair() || layout.pairs > 0 || layout.tested == layout.baseline)
    return df;
  const Eigen::Array2d units(layout.tested, layout.baseline);
  const Eigen::Array2d variances = Eigen::Array2d(influence.topRows(layout.tested).squaredNorm(),
                                                  influence.bottomRows(layout.baseline).squaredNorm()) /
                                   (units - 1);
  const Index small = units[0] < units[1] ? 0 : 1;
  const Eigen::Array2d of_means = variances / units;
  const double welch_df = of_means.sum() * of_means.sum() / (of_means.square() / (units - 1)).sum();
  // Classes of like size keep at least half of the degrees of freedom.
  if (!(variances[small] > kNoisier * variances[1 - small] && welch_df < df / 2))
    return df;
  influence.topRows(layout.tested) *= units[1] / units[0];
  for (auto column : influence.colwise())
    column /= std::max(column.norm(), 1e-300);
  return welch_df;
}

void allow_for_noisy_direction(const Model& model, std::vector<Difference>& differences,
                               Eigen::MatrixXd& influence) {
  // Both are from the matrices of docs/validation.md: the excess that chance gives times the root of the
  // rows, and how much less the factors tell of such a class.
  constexpr double kByChance = 3.2;
  constexpr double kLessCorrelated = 0.95;
  const double excess = model.excess_spread(influence);
  if (!(excess > 1 + kByChance / std::sqrt(static_cast<double>(influence.rows()))))
    return;
  for (Difference& difference : differences)
    difference.unevenness = std::max(difference.unevenness, excess);
  influence *= kLessCorrelated;
}

}  // namespace multipfa::stats
