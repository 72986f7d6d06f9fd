#pragma once

#include <Eigen/Core>
#include <array>
#include <vector>

#include "multipfa/classify/folds.h"

namespace multipfa::classify {

/// The mean over the classes of the share of their units that get the right class.
struct Accuracy {
  double value = 0;
  /// The 95% interval.
  double low = 0;
  double high = 0;
  /// What guessing gives.
  double chance = 0;

  bool beats_chance() const { return low > chance; }
};

enum class Tested { InFolds, OnNewUnits };

/// `right` has, for each row, the share of its predictions that were right. A class without rows does not
/// count.
Accuracy balanced_accuracy(const Eigen::VectorXd& right, const Labelling& labelling, Tested tested);

struct RocCurve {
  /// The shares of the other classes and of this one that pass a threshold, from 0, 0 to 1, 1.
  std::vector<std::array<double, 2>> points;
  double area = 0;
};

/// Probabilities of about one size, with how often they came true.
struct CalibrationBin {
  double stated = 0;
  double observed = 0;
  /// Of all predictions.
  double share = 0;
};

/// Every class counts the same in all of these.
struct Performance {
  Accuracy accuracy;
  /// Rows by classes: the mean probability over the repeats.
  Eigen::MatrixXd probabilities;
  /// For each row, the share of the repeats that got it right.
  Eigen::VectorXd right;
  /// True by predicted classes: the mean count of a repeat.
  Eigen::MatrixXd confusion;
  /// Each class against the others.
  std::vector<RocCurve> curves;
  /// Of the probability of the predicted class.
  std::vector<CalibrationBin> calibration;
};

/// `repeats` has the probabilities of each repeat of a cross-validation, as rows by classes.
Performance performance_of(const std::vector<Eigen::MatrixXd>& repeats, const Labelling& labelling);

}  // namespace multipfa::classify
