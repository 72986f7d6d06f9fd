#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

#include "models/linear_model.h"
#include "models/model.h"

namespace multipfa::stats {

/// Compares the means of a pair of classes, allowing for its paired units and covariates.
class MeanDifference final : public Model {
 public:
  MeanDifference(const Layout& layout, WelchDf welch_df);

  bool has_freedom() const override;
  double error_per_spread() const override;
  Rows reading_order(const Shuffle& shuffle) const override;
  Eigen::VectorXd coefficients(Eigen::VectorXd values) const override;

 private:
  Index influence_size() const override { return layout_.size() - layout_.pairs; }
  Difference compare(Eigen::VectorXd& values, const Shuffle& shuffle, double* influence) const override;
  Difference compare_means(Eigen::VectorXd& values, double* influence) const;
  Difference compare_by_model(Eigen::VectorXd& values, const Shuffle& shuffle, double* influence) const;
  const LinearModel& model_for(const Eigen::VectorXd& values) const;

  const Layout& layout_;
  WelchDf welch_df_;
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
