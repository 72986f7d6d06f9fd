#pragma once

#include <Eigen/Core>
#include <vector>

#include "multipfa/classify/folds.h"

namespace multipfa::classify {

struct TrainOptions {
  /// The user chose the scale of the values, so no unit is rescaled.
  bool keep_scale = false;
};

/// All that classifies one unit, without regard to any other that is classified with it.
struct Classifier {
  /// The columns of the training values that it reads, rising: the panel, and others that tell a unit's scale
  /// and whether it is like the training units. The next four have an entry or a row for each.
  Rows molecules;
  /// A unit is divided by its median ratio to these. 0 for a molecule that does not tell the scale.
  Eigen::VectorXd typical;
  /// A value x then counts as asinh(x / bend): a logarithm that takes zeros and negative values.
  Eigen::VectorXd bends;
  /// On that log scale: the mean of each class, and the standard deviation within a class.
  Eigen::MatrixXd class_means;
  Eigen::VectorXd spreads;

  /// Places in `molecules`, rising.
  Rows panel;
  /// Panel by classes. With the intercepts, they turn log values into the logarithms of probabilities.
  Eigen::MatrixXd weights;
  Eigen::VectorXd intercepts;

  /// How many standard deviations a unit may lie from the nearest class, as the root mean square over all
  /// `molecules` and over the panel.
  double reach = 0;
  double reach_in_panel = 0;
};

/// `values` is rows by molecules. Each class needs a row, and there must be two units.
Classifier train(const Eigen::MatrixXd& values, const Labelling& labelling, const TrainOptions& options);

struct Prediction {
  /// For each class, if all are equally common. Empty where a molecule that it needs was not measured.
  Eigen::VectorXd probabilities;
  /// The distance to the nearest class as a share of the reach. Above 1, the unit is unlike all of them.
  double strangeness = 0;

  int best() const;
};

/// `values` has one for each of `classifier.molecules`, and NaN for those that were not measured.
Prediction predict(const Classifier& classifier, const Eigen::VectorXd& values);

}  // namespace multipfa::classify
