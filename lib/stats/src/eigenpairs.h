#pragma once

#include <Eigen/Core>

#include "parallel.h"

namespace multipfa::stats {

struct Eigenpairs {
  /// Falling.
  Eigen::VectorXd values;
  Eigen::MatrixXd vectors;
};

/// The leading eigenpairs of A A', which has the same positive eigenvalues as A' A.
class GramEigenpairs {
 public:
  /// `a` has columns of length 1 and must outlive this.
  explicit GramEigenpairs(const Eigen::MatrixXd& a);

  /// At most `count` pairs, without those whose value is 0. `tolerance` bounds each residual, relative to
  /// its value.
  Eigenpairs leading(Index count, double tolerance);

  /// What Spectra asks of a matrix.
  using Scalar = double;
  Index rows() const { return a_.rows(); }
  void perform_op(const double* in, double* out) const;

 private:
  Eigenpairs solve_densely() const;

  const Eigen::MatrixXd& a_;
  /// A A', where forming it costs less than passing over A at every step; else empty.
  Eigen::MatrixXd gram_;
};

}  // namespace multipfa::stats
