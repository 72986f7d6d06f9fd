#include "components.h"

#include <Spectra/SymEigsSolver.h>

#include <algorithm>

namespace multipfa::report::html {
namespace {

/// Multiplies by X X' without forming it.
struct GramProduct {
  using Scalar = double;
  const Eigen::MatrixXd& x;

  Eigen::Index rows() const { return x.rows(); }
  Eigen::Index cols() const { return x.rows(); }
  void perform_op(const double* in, double* out) const {
    Eigen::Map<Eigen::VectorXd>(out, rows()) =
        x * (x.transpose() * Eigen::Map<const Eigen::VectorXd>(in, rows()));
  }
};

}  // namespace

std::optional<Components> principal_components(Eigen::MatrixXd values) {
  for (auto column : values.colwise()) {
    if (column.minCoeff() == column.maxCoeff()) {
      column.setZero();
    } else {
      column.array() -= column.mean();
      column.stableNormalize();
    }
  }
  const double total = values.squaredNorm();
  if (values.rows() < 3 || !(total > 0))
    return std::nullopt;
  GramProduct product{values};
  Spectra::SymEigsSolver<GramProduct> solver(product, 2, std::min<Eigen::Index>(values.rows(), 16));
  solver.init();
  if (solver.compute(Spectra::SortRule::LargestAlge, 100, 1e-4) < 2)
    return std::nullopt;
  const Eigen::Vector2d variances = solver.eigenvalues().cwiseMax(0);
  const Eigen::Vector2d lengths = (variances * static_cast<double>(values.rows() - 1)).cwiseSqrt();
  return Components{solver.eigenvectors() * lengths.asDiagonal(), variances / total};
}

}  // namespace multipfa::report::html
