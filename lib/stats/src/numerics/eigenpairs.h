#pragma once

#include <Eigen/Core>
#include <optional>

#include "numerics/parallel.h"

namespace multipfa::stats {

struct Eigenpairs {
  /// Falling.
  Eigen::VectorXd values;
  Eigen::MatrixXd vectors;
};

/// The leading eigenpairs of A A', which has the same positive eigenvalues as A' A.
class GramEigenpairs {
 public:
  /// `a` must outlive this. `rough` allows single precision, for columns of about length 1.
  explicit GramEigenpairs(const Eigen::MatrixXd& a, bool rough = false);

  /// At most `count` pairs, without those under a millionth of the first. `tolerance` bounds each residual,
  /// relative to its value.
  Eigenpairs leading(Index count, double tolerance);

  /// What Spectra asks of a matrix.
  using Scalar = double;
  Index rows() const { return a_.rows(); }
  void perform_op(const double* in, double* out) const;

 private:
  Eigenpairs solve_densely() const;
  std::optional<Eigenpairs> solve_by_lanczos(Index count, Index subspace, double tolerance);

  const Eigen::MatrixXd& a_;
  /// A A', where forming it costs less than passing over A at every step; else both are empty.
  Eigen::MatrixXd gram_;
  Eigen::MatrixXf rough_gram_;
  /// All pairs, once the dense solver has been needed.
  Eigenpairs dense_;
};

/// A A'.
Eigen::MatrixXd gram_matrix(const Eigen::MatrixXd& a);

/// A' times `vectors`.
Eigen::MatrixXd project(const Eigen::MatrixXd& a, const Eigen::MatrixXd& vectors);

/// The best eigenpairs of A' A after one power step from the columns of `start`. The squared length of
/// each vector is its value.
Eigenpairs refine_eigenpairs(const Eigen::MatrixXd& a, const Eigen::MatrixXd& start);

}  // namespace multipfa::stats
