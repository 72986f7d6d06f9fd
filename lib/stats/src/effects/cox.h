#pragma once

#include <Eigen/Core>

#include "design/columns.h"
#include "effects/fold_change.h"
#include "multipfa/stats/question.h"

namespace multipfa::stats {

/// Cox's (1972) model of proportional hazards, with Efron's (1977) rule for tied times.
class CoxModel {
 public:
  /// Fits the covariates alone. Their columns must be independent, and of length 1.
  CoxModel(const Survival& survival, const Eigen::MatrixXd& covariates);

  /// For each unit, its events less those that the covariates lead one to expect.
  Eigen::VectorXd martingale_residuals() const;
  /// The log hazard ratio for a rise of `values` by 1, with Wald's 95% interval. Missing where it is
  /// infinite.
  FoldChange hazard_ratio(const Eigen::VectorXd& values) const;

 private:
  struct Fit {
    Eigen::VectorXd coefficients;
    double log_likelihood = 0;
    Eigen::VectorXd residuals = {};
    Eigen::MatrixXd information = {};
  };

  Fit evaluate(const Eigen::MatrixXd& columns, Eigen::VectorXd coefficients) const;
  Fit maximise(const Eigen::MatrixXd& columns, Eigen::VectorXd start) const;

  /// The units from the latest time to the earliest. All below is in that order.
  Rows order_;
  /// Where each run of equal times ends.
  Rows run_ends_;
  Eigen::VectorXd events_;
  Eigen::MatrixXd covariates_;
  Fit without_feature_;
};

}  // namespace multipfa::stats
