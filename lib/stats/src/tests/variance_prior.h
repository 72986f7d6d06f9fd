#pragma once

#include <Eigen/Core>
#include <vector>

#include "models/model.h"

namespace multipfa::stats {

/// What decides the weight of a prior in a study of any size.
struct PriorGrounds {
  /// The variance of the features' true log variances. Negative where there is no prior.
  double spread = -1;
  double overlap = 0;
  /// The trend's terms for each feature.
  double trend_share = 0;

  /// The degrees of freedom that the prior is expected to get from errors with `df` of their own.
  double prior_df(double df) const;
};

/// What all features together say of each one's variance: the empirical Bayes prior of Smyth (2004), with a
/// trend in intensity.
class VariancePrior {
 public:
  /// Leaves every error as it is.
  VariancePrior() = default;

  /// Learns from one of the two errors of each difference. `overlap` is the mean squared correlation of the
  /// features. With too few features, this too leaves every error as it is.
  VariancePrior(const std::vector<Difference>& differences, StandardError Difference::*which,
                const Eigen::VectorXd& intensity_rank, double overlap);

  /// Draws that error towards the prior, and adds the prior's degrees of freedom.
  void moderate(Difference& difference, Index feature) const;

  double df() const { return df_; }
  double variance(Index feature) const { return df_ > 0 ? variances_[feature] : 0; }
  const PriorGrounds& grounds() const { return grounds_; }

 private:
  StandardError Difference::*which_ = nullptr;
  double df_ = 0;
  Eigen::VectorXd variances_;
  PriorGrounds grounds_;
};

/// The mean squared correlation of the features, less what chance gives with `df` degrees of freedom.
double mean_squared_correlation(const Eigen::MatrixXd& influence, double df);

}  // namespace multipfa::stats
