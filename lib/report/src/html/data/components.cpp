#include "components.h"

#include <Spectra/SymEigsSolver.h>

#include <algorithm>
#include <map>

#include "multipfa/io/quantile.h"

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

std::vector<Eigen::Index> outlying_rows(Eigen::MatrixXd values, const std::vector<int>& classes) {
  // A row must pass both. Lower limits name more units of a sound study, which tempts users to drop them.
  constexpr double kTimesUsual = 1.8;
  constexpr double kDeviations = 7;
  std::map<int, std::vector<Eigen::Index>> rows_of_class;
  for (Eigen::Index row = 0; row < values.rows(); ++row)
    rows_of_class[classes[row]].push_back(row);
  std::vector<double> some;
  for (auto column : values.colwise()) {
    for (const auto& [name, rows] : rows_of_class) {
      some.assign(column(rows).begin(), column(rows).end());
      column(rows).array() -= io::median_of(some);
    }
    column.stableNormalize();
  }
  const Eigen::ArrayXd distances = values.rowwise().norm();
  some.assign(distances.begin(), distances.end());
  const double usual = io::median_of(some);
  const double limit =
      std::max(kTimesUsual * usual, usual + kDeviations * (usual - io::quantile_of(some, 0.25)));
  std::vector<Eigen::Index> outlying;
  for (Eigen::Index row = 0; row < values.rows(); ++row) {
    if (distances[row] > limit)
      outlying.push_back(row);
  }
  std::ranges::stable_sort(outlying, std::greater(), [&](Eigen::Index row) { return distances[row]; });
  return outlying;
}

}  // namespace multipfa::report::html
