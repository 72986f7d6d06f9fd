#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

#include "linear_model.h"
#include "multipfa/stats/statistics.h"
#include "pair_layout.h"

namespace multipfa::stats {

/// The Z of the robust method for one comparison: the more cautious of two t statistics.
class RobustScores {
 public:
  explicit RobustScores(PairLayout layout);

  /// The influence takes over the memory of `spare`, if that has the right size.
  TestStatistics statistics(const Eigen::MatrixXd& values, const Shuffle& shuffle = {},
                            Eigen::MatrixXd spare = {}) const;

 private:
  struct Score {
    double z = kMissing;
    double df = 0;
  };

  /// These take one feature's values, which they overwrite, and fill its influence.
  Score compare_means(Eigen::VectorXd& values, Eigen::Ref<Eigen::VectorXd> influence) const;
  Score compare_by_model(Eigen::VectorXd& values, const Shuffle& shuffle,
                         Eigen::Ref<Eigen::VectorXd> influence) const;
  const LinearModel& model_for(const Eigen::VectorXd& values) const;

  PairLayout layout_;
  /// Empty for plain independent units. With some units paired, entry i takes a pair to share all but
  /// 2^-i of its variance.
  std::vector<LinearModel> models_;
  /// The model that ignores pairs, whose residuals are shuffled when there are covariates.
  std::optional<LinearModel> unpaired_;
  /// Raises the estimated variance within pairs, so that a lucky low one seldom decides the weights.
  double within_margin_ = 1;
  /// Choosing weights from the data gives a feature a second chance, through its pairs. This factor on
  /// their error cuts the far tail of that chance to a quarter.
  double pair_error_margin_ = 1;
};

}  // namespace multipfa::stats
