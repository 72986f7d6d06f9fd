#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "multipfa/stats/statistics.h"
#include "numerics/parallel.h"

namespace multipfa::stats {

using Rows = std::vector<Index>;

/// After gather_scaled, a spread below this is rounding error.
inline constexpr double kRounding = 1e-14;

/// Copies some rows of a column, times the power of two that brings the largest near 1, so that squares
/// neither overflow nor vanish. Returns that factor.
inline double gather_scaled(const double* column, const Rows& rows, Eigen::VectorXd& out) {
  out.resize(std::ssize(rows));
  for (Index i = 0; i < out.size(); ++i)
    out[i] = column[rows[i]];
  int exponent = 0;
  std::frexp(out.cwiseAbs().maxCoeff(), &exponent);
  const double factor = std::ldexp(1.0, -std::max(exponent, -1022));
  out *= factor;
  return factor;
}

inline Rows detected_positions(const Eigen::VectorXd& values) {
  Rows positions;
  for (Index i = 0; i < values.size(); ++i) {
    if (values[i] != 0)
      positions.push_back(i);
  }
  return positions;
}

/// The processor cannot foresee reads in shuffled order.
inline void prefetch_next_column(const Eigen::MatrixXd& values, Index column) {
  for (Index i = 0; column + 1 < values.cols() && i < values.rows(); i += 8)
    __builtin_prefetch(values.col(column + 1).data() + i);
}

/// Adds to an orthonormal basis what it lacks of a column. False where that is rounding error on `length`.
inline bool extend_basis(Eigen::MatrixXd& basis, Eigen::VectorXd column, double length) {
  // The usual tolerance of a QR decomposition, as in R's lm.
  constexpr double kDependent = 1e-7;
  // Twice, because one pass leaves nearly dependent columns far from orthogonal.
  for (int pass = 0; pass < 2; ++pass)
    column -= basis * (basis.transpose() * column);
  if (column.norm() <= kDependent * length)
    return false;
  basis.conservativeResize(Eigen::NoChange, basis.cols() + 1);
  basis.col(basis.cols() - 1) = column.normalized();
  return true;
}

/// Takes a Z and a column for every feature, and leaves out those whose Z is missing.
inline TestStatistics keep_tested(Method method, Eigen::VectorXd z, Eigen::MatrixXd influence, double df) {
  TestStatistics statistics{method, {}, std::move(z), std::move(influence), df};
  Index kept = 0;
  for (Index j = 0; j < statistics.z.size(); ++j) {
    if (std::isnan(statistics.z[j]))
      continue;
    if (kept != j) {
      statistics.z[kept] = statistics.z[j];
      statistics.influence.col(kept) = statistics.influence.col(j);
    }
    statistics.features.push_back(j);
    ++kept;
  }
  statistics.z.conservativeResize(kept);
  statistics.influence.conservativeResize(Eigen::NoChange, kept);
  return statistics;
}

}  // namespace multipfa::stats
