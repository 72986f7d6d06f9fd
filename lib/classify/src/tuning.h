#pragma once

#include <Eigen/Core>

#include "multipfa/classify/folds.h"

namespace multipfa::classify {

/// They sum to 1, and give each class the same total. A row of the fold `left_out` gets 0.
Eigen::VectorXf balanced_weights(const Labelling& labelling, const std::vector<int>& folds = {},
                                 int left_out = -1);

/// The calibrated scores of a row are the intercepts plus its values in the panel times the weights.
struct TunedFit {
  Rows panel;
  /// Panel by classes.
  Eigen::MatrixXd weights;
  Eigen::VectorXd intercepts;
};

/// Chooses the penalty, and the factor that calibrates the scores, by cross-validation within these rows.
TunedFit fit_tuned(const Eigen::MatrixXf& standardised, const Labelling& labelling);

}  // namespace multipfa::classify
