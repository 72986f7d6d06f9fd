#include "numerics/eigenpairs.h"

#include <Spectra/SymEigsSolver.h>

#include <Eigen/Eigenvalues>
#include <stdexcept>
#include <vector>

#include "numerics/kernels.h"

namespace multipfa::stats {
namespace {

constexpr Index kLargestDense = 32;
constexpr Index kLargestFormed = 640;

/// Few enough to stay in the cache from one vector to the next.
constexpr Index kCachedColumns = 16;

/// Columns for each partial sum: fixed by the size alone, so that threads change no rounding.
Index slice_width(Index columns) {
  const Index slices = std::clamp<Index>(columns / 768, 1, 16);
  return (columns + slices - 1) / slices;
}

/// Sums what add(begin, count, out) adds to a zero matrix, over slices of the columns.
template <typename Matrix, typename Add>
Matrix sum_over_slices(Index columns, Index out_rows, Index out_columns, Add add) {
  const Index width = slice_width(columns);
  std::vector<Matrix> parts((columns + width - 1) / width);
  parallel_ranges(columns, width, [&](Index begin, Index end) {
    Matrix& part = parts[begin / width];
    part.setZero(out_rows, out_columns);
    add(begin, end - begin, part.data());
  });
  for (std::size_t i = 1; i < parts.size(); ++i)
    parts.front() += parts[i];
  return std::move(parts.front());
}

template <typename Matrix = Eigen::MatrixXd>
Matrix form_gram(const Eigen::MatrixXd& a) {
  const Index padded = kernels::round_up(a.rows(), kernels::kTile);
  const auto lower =
      sum_over_slices<Matrix>(a.cols(), padded, padded, [&](Index begin, Index count, auto* out) {
        kernels::add_gram(a.col(begin).data(), a.rows(), count, out);
      });
  return lower.topLeftCorner(a.rows(), a.rows()).template selfadjointView<Eigen::Lower>();
}

Eigenpairs first_positive(const Eigenpairs& pairs, Index count) {
  Index kept = 0;
  while (kept < std::min(count, pairs.values.size()) && pairs.values[kept] > 1e-6 * pairs.values[0])
    ++kept;
  return {pairs.values.head(kept), pairs.vectors.leftCols(kept)};
}

}  // namespace

GramEigenpairs::GramEigenpairs(const Eigen::MatrixXd& a, bool rough) : a_(a) {
  if (a.rows() > std::min(a.cols(), kLargestFormed))
    return;
  if (rough && a.rows() > kLargestDense)
    rough_gram_ = form_gram<Eigen::MatrixXf>(a);
  else
    gram_ = form_gram(a);
}

void GramEigenpairs::perform_op(const double* in, double* out) const {
  Eigen::Map<Eigen::VectorXd> product(out, rows());
  if (gram_.size() > 0) {
    kernels::transposed_product(gram_.data(), rows(), rows(), in, out);
  } else if (rough_gram_.size() > 0) {
    const Eigen::VectorXf rough_in = Eigen::Map<const Eigen::VectorXd>(in, rows()).cast<float>();
    Eigen::VectorXf rough_out(rows());
    kernels::transposed_product(rough_gram_.data(), rows(), rows(), rough_in.data(), rough_out.data());
    product = rough_out.cast<double>();
  } else {
    product =
        sum_over_slices<Eigen::MatrixXd>(a_.cols(), rows(), 1, [&](Index begin, Index count, double* part) {
          kernels::add_gram_product(a_.col(begin).data(), rows(), count, in, part);
        });
  }
}

Eigenpairs GramEigenpairs::solve_densely() const {
  const bool tall = a_.rows() > a_.cols();
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(tall               ? form_gram(a_.transpose())
                                                              : gram_.size() > 0 ? gram_
                                                                                 : form_gram(a_));
  Eigenpairs pairs{solver.eigenvalues().reverse(), solver.eigenvectors().rowwise().reverse()};
  if (tall) {
    pairs.vectors = a_ * pairs.vectors;
    pairs.vectors.colwise().normalize();
  }
  return pairs;
}

std::optional<Eigenpairs> GramEigenpairs::solve_by_lanczos(Index count, Index subspace, double tolerance) {
  Spectra::SymEigsSolver<GramEigenpairs> solver(*this, count, subspace);
  solver.init();
  // On a matrix of very low rank the iteration breaks down, with or without an exception.
  try {
    solver.compute(Spectra::SortRule::LargestAlge, 300, tolerance);
  } catch (const std::runtime_error&) {
    return std::nullopt;
  }
  if (solver.info() != Spectra::CompInfo::Successful)
    return std::nullopt;
  Eigenpairs pairs = first_positive({solver.eigenvalues(), solver.eigenvectors()}, count);
  if (pairs.values.size() < count || !pairs.vectors.transpose().lazyProduct(pairs.vectors).isIdentity(1e-8))
    return std::nullopt;
  Eigen::VectorXd product(rows());
  for (Index i = 0; i < count; ++i) {
    perform_op(pairs.vectors.col(i).data(), product.data());
    if ((product - pairs.values[i] * pairs.vectors.col(i)).norm() > 10 * tolerance * pairs.values[0])
      return std::nullopt;
  }
  return pairs;
}

Eigenpairs GramEigenpairs::leading(Index count, double tolerance) {
  const Index subspace = 2 * count + 8;
  if (dense_.values.size() == 0 && std::min(a_.rows(), a_.cols()) > std::max(kLargestDense, subspace)) {
    if (auto pairs = solve_by_lanczos(count, subspace, tolerance))
      return std::move(*pairs);
  }
  if (dense_.values.size() == 0)
    dense_ = solve_densely();
  return first_positive(dense_, count);
}

Eigen::MatrixXd gram_matrix(const Eigen::MatrixXd& a) {
  return form_gram(a);
}

Eigen::MatrixXd project(const Eigen::MatrixXd& a, const Eigen::MatrixXd& vectors) {
  Eigen::MatrixXd result(a.cols(), vectors.cols());
  parallel_ranges(a.cols(), kFeaturesPerTask, [&](Index begin, Index end) {
    for (Index j = begin; j < end; j += kCachedColumns) {
      for (Index k = 0; k < vectors.cols(); ++k)
        kernels::transposed_product(a.col(j).data(), a.rows(), std::min(kCachedColumns, end - j),
                                    vectors.col(k).data(), &result(j, k));
    }
  });
  return result;
}

Eigenpairs refine_eigenpairs(const Eigen::MatrixXd& a, const Eigen::MatrixXd& start) {
  auto basis = sum_over_slices<Eigen::MatrixXd>(
      a.cols(), a.rows(), start.cols(), [&](Index begin, Index count, double* out) {
        for (Index j = begin; j < begin + count; j += kCachedColumns) {
          for (Index k = 0; k < start.cols(); ++k)
            kernels::add_product(a.col(j).data(), a.rows(), std::min(kCachedColumns, begin + count - j),
                                 start.col(k).data() + j, out + k * a.rows());
        }
      });
  // The columns are nearly orthogonal already, so one pass is enough.
  for (Index k = 0; k < basis.cols(); ++k) {
    for (Index before = 0; before < k; ++before)
      basis.col(k) -= basis.col(before).dot(basis.col(k)) * basis.col(before);
    basis.col(k).normalize();
  }
  const Eigen::MatrixXd projected = project(a, basis);
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(
      Eigen::MatrixXd(projected.transpose().lazyProduct(projected)));
  const Eigen::MatrixXd rotation = solver.eigenvectors().rowwise().reverse();
  return first_positive({solver.eigenvalues().reverse(), projected.lazyProduct(rotation)}, start.cols());
}

}  // namespace multipfa::stats
