#pragma once

#include <optional>
#include <vector>

#include "multipfa/classify/accuracy.h"
#include "multipfa/classify/classifier.h"

namespace multipfa::classify {

/// For each repeat, the fold of each row.
using Folds = std::vector<std::vector<int>>;

/// Ten folds, so that each classifier has nearly all units. A small study gets more repeats, since its folds
/// matter more.
Folds usual_folds(const Labelling& labelling);

struct CrossValidation {
  Performance performance;
  /// For each molecule, the share of the folds' classifiers that had it in their panel.
  Eigen::VectorXd chosen;
  /// The share of the predictions for which a unit was unlike the training units. They count all the same.
  double strange = 0;
};

/// Classifies each fold by a classifier that `train` makes from the units with no row in it. Empty where that
/// leaves some class with under two units to learn from.
std::optional<CrossValidation> cross_validate(const Eigen::MatrixXd& values, const Labelling& labelling,
                                              const Folds& folds, const TrainOptions& options);

}  // namespace multipfa::classify
