#pragma once

#include <Eigen/Core>

#include "models/columns_model.h"

namespace multipfa::stats {

/// Finds the factors by which the columns of a design multiply a feature. The log scale of the test bends
/// near 0, so they are divided out again and again until it shows nothing of them.
class Multipliers {
 public:
  /// `main_effects` has a row for each position, and may have no column.
  explicit Multipliers(const Eigen::MatrixXd& main_effects);

  struct Found {
    /// The logarithms of the asked columns' factors. Empty where no factors explain the values.
    Eigen::VectorXd changes;
    /// What is left, on the log scale, and its response.
    Eigen::VectorXd logs = {};
    double response = 0;
  };

  /// On that bent scale, two main effects would pass for an interaction.
  void divide_main_effects(Eigen::VectorXd& values) const;
  Found find(Eigen::VectorXd values, const Eigen::MatrixXd& asked, const ColumnsModel& model) const;

 private:
  Found divide(Eigen::VectorXd& values, const Eigen::MatrixXd& asked, const ColumnsModel* model,
               double tolerance) const;

  /// Orthonormal and centred.
  Eigen::MatrixXd main_effects_;
};

}  // namespace multipfa::stats
