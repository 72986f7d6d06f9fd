#pragma once

#include <Eigen/Cholesky>
#include <Eigen/Core>
#include <vector>

#include "design/columns.h"

namespace multipfa::stats {

/// The multinomial logit of the class on one feature at a time, with buffers that are reused.
class LogitFit {
 public:
  /// Takes the feature's values in `rows`, whose classes rise from 0 to the reference class `m`. The
  /// classes must overlap. `centre` is a value among the overlap.
  void load(const double* column, const Rows& rows, const std::vector<int>& classes, int m, double centre);

  /// Finds the m intercepts and m slopes, for the centred and scaled feature. False if there are none.
  bool maximise(Eigen::VectorXd& theta);

  /// Each row's influence on the slope of each class, at a fitted `theta`. The reference's column is 0.
  void slope_influences(const Eigen::VectorXd& theta, Eigen::MatrixXd& influences);

  /// Takes a slope back to the feature's own scale.
  double unscaled(double slope) const { return slope / spread_ * factor_; }

 private:
  /// The log-likelihood, or minus infinity where the information is singular.
  double evaluate(const Eigen::VectorXd& theta);
  /// Sets a first `theta`, and evaluates it.
  double start(Eigen::VectorXd& theta);

  Index rows_ = 0;
  Index m_ = 0;
  double factor_ = 1;
  double spread_ = 1;
  Eigen::VectorXd gathered_, x_, classes_, gradient_, step_, trial_;
  Eigen::MatrixXd probabilities_, information_;
  Eigen::LLT<Eigen::MatrixXd> solver_;
};

}  // namespace multipfa::stats
