#pragma once

#include <Eigen/Core>
#include <functional>

#include "multipfa/stats/question.h"

namespace multipfa::stats {

/// The factors by which some columns of a design multiply a feature.
struct Multipliers {
  /// Their logarithms. Empty where no factors explain the values.
  Eigen::VectorXd changes;
  /// What is left of the values, on the log scale, and its response.
  Eigen::VectorXd logs = {};
  double response = 0;
};

/// The log scale of the test bends near 0, so the factors are divided out again and again until it shows
/// nothing of them. `coefficients` fits the columns to values on that scale.
Multipliers find_multipliers(Eigen::VectorXd values, const Eigen::MatrixXd& columns,
                             const std::function<Eigen::VectorXd(const Eigen::VectorXd&)>& coefficients,
                             double tolerance);

/// The matrix without the question's main effects. On that bent scale, two would pass for an interaction.
Eigen::MatrixXd without_main_effects(const Eigen::MatrixXd& values, const Question& question);

}  // namespace multipfa::stats
