#include "eigenpairs.h"

#include <Spectra/SymEigsSolver.h>

#include <Eigen/Eigenvalues>
#include <vector>

#include "kernels.h"

namespace multipfa::stats {
namespace {

constexpr Index kLargestDense = 32;
constexpr Index kLargestFormed = 640;

/// Columns for each partial sum: fixed by the size alone, so that threads change no rounding.
Index slice_width(Index columns) {
  const Index slices = std::clamp<Index>(columns / 768, 1, 16);
  return (columns + slices - 1) / slices;
}

/// Sums what add(begin, count, out) adds to a zero matrix, over slices of the columns.
template <typename Add>
Eigen::MatrixXd sum_over_slices(Index columns, Index out_rows, Index out_columns, Add add) {
  const Index width = slice_width(columns);
  std::vector<Eigen::MatrixXd> parts((columns + width - 1) / width);
  parallel_ranges(columns, width, [&](Index begin, Index end) {
    Eigen::MatrixXd& part = parts[begin / width];
    part.setZero(out_rows, out_columns);
    add(begin, end - begin, part.data());
  });
  for (std::size_t i = 1; i < parts.size(); ++i)
    parts.front() += parts[i];
  return std::move(parts.front());
}

Eigen::MatrixXd form_gram(const Eigen::MatrixXd& a) {
  const Index padded = kernels::round_up(a.rows(), kernels::kTile);
  const Eigen::MatrixXd lower =
      sum_over_slices(a.cols(), padded, padded, [&](Index begin, Index count, double* out) {
        kernels::add_gram(a.col(begin).data(), a.rows(), count, out);
      });
  return lower.topLeftCorner(a.rows(), a.rows()).selfadjointView<Eigen::Lower>();
}

Eigenpairs first_positive(const Eigenpairs& pairs, Index count) {
  Index kept = 0;
  while (kept < std::min(count, pairs.values.size()) && pairs.values[kept] > 1e-10 * pairs.values[0])
    ++kept;
  return {pairs.values.head(kept), pairs.vectors.leftCols(kept)};
}

}  // namespace

GramEigenpairs::GramEigenpairs(const Eigen::MatrixXd& a) : a_(a) {
  if (a.rows() <= std::min(a.cols(), kLargestFormed))
    gram_ = form_gram(a);
}

void GramEigenpairs::perform_op(const double* in, double* out) const {
  Eigen::Map<Eigen::VectorXd> product(out, rows());
  if (gram_.size() > 0) {
    product.noalias() = gram_ * Eigen::Map<const Eigen::VectorXd>(in, rows());
    return;
  }
  product = sum_over_slices(a_.cols(), rows(), 1, [&](Index begin, Index count, double* part) {
    kernels::add_gram_product(a_.col(begin).data(), rows(), count, in, part);
  });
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

Eigenpairs GramEigenpairs::leading(Index count, double tolerance) {
  const Index subspace = 2 * count + 8;
  if (std::min(a_.rows(), a_.cols()) > std::max(kLargestDense, subspace)) {
    Spectra::SymEigsSolver<GramEigenpairs> solver(*this, count, subspace);
    solver.init();
    solver.compute(Spectra::SortRule::LargestAlge, 300, tolerance);
    if (solver.info() == Spectra::CompInfo::Successful) {
      Eigenpairs pairs = first_positive({solver.eigenvalues(), solver.eigenvectors()}, count);
      // On a matrix of very low rank the iteration can break down unnoticed.
      if (pairs.values.size() > 0 && pairs.vectors.transpose().lazyProduct(pairs.vectors).isIdentity(1e-8) &&
          pairs.values.sum() <= static_cast<double>(a_.cols()) * (1 + 1e-8))
        return pairs;
    }
  }
  return first_positive(solve_densely(), count);
}

}  // namespace multipfa::stats
