#include "factors/regression.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <span>
#include <vector>

#include "numerics/parallel.h"

namespace multipfa::stats {
namespace {

/// Where a residual changes sign along a line, and how much the objective's slope rises there.
struct Kink {
  double at = 0;
  double rise = 0;
  Index row = 0;
};

/// The first kink by which the slope has risen by `needed`; the last if it never does.
Kink weighted_select(std::span<Kink> kinks, double needed) {
  const auto earlier = [](const Kink& a, const Kink& b) { return a.at < b.at; };
  while (kinks.size() > 1) {
    const std::size_t half = kinks.size() / 2;
    std::nth_element(kinks.begin(), kinks.begin() + static_cast<Index>(half), kinks.end(), earlier);
    double rise = 0;
    for (const Kink& kink : kinks.first(half))
      rise += kink.rise;
    kinks = rise >= needed ? kinks.first(half) : kinks.subspan(half);
    needed -= rise >= needed ? 0 : rise;
  }
  return kinks.front();
}

/// Descends from vertex to vertex of the objective. At a vertex, k rows are fitted exactly; a step frees
/// one of them and goes to the lowest point of that edge.
class VertexDescent {
 public:
  VertexDescent(const Eigen::MatrixXd& x, const Eigen::VectorXd& y)
      : x_(x),
        residuals_(y),
        edges_(Eigen::MatrixXd::Identity(x.cols(), x.cols())),
        fitted_(x.cols(), kNoRow),
        kinks_(x.rows()) {
    // Ties would stall the descent. A tiny jitter only chooses among the vertices; solve() does not see it.
    std::minstd_rand jitter;
    const double size = 1e-10 * (y.cwiseAbs().mean() + 1e-100) / std::minstd_rand::max();
    for (double& residual : residuals_)
      residual += size * static_cast<double>(jitter());
  }

  /// False at the optimum.
  bool step() {
    along_ = residuals_.array().sign();
    const Eigen::VectorXd pull = edges_.transpose() * (x_.transpose() * along_);
    Index slot = -1;
    double steepest = 0;
    for (Index i = 0; i < pull.size(); ++i) {
      const double gain =
          fitted_[i] == kNoRow ? HUGE_VAL : (std::abs(pull[i]) - 1 - 1e-9) / edges_.col(i).norm();
      if (gain > steepest) {
        steepest = gain;
        slot = i;
      }
    }
    return slot >= 0 && follow_edge(slot, pull[slot]);
  }

  Eigen::VectorXd solve(const Eigen::VectorXd& y) const {
    Eigen::VectorXd w = Eigen::VectorXd::Zero(x_.cols());
    // The second pass removes the rounding that the updates of the edges have gathered.
    for (int pass = 0; pass < 2; ++pass) {
      for (Index i = 0; i < w.size(); ++i) {
        if (fitted_[i] != kNoRow)
          w += edges_.col(i) * (y[fitted_[i]] - x_.row(fitted_[i]).dot(w));
      }
    }
    return w;
  }

 private:
  static constexpr Index kNoRow = -1;

  bool follow_edge(Index slot, double pull) {
    along_.noalias() = x_ * (edges_.col(slot) * (pull < 0 ? -1.0 : 1.0));
    std::size_t count = 0;
    for (Index row = 0; row < x_.rows(); ++row) {
      kinks_[count] = {residuals_[row] / along_[row], 2 * std::abs(along_[row]), row};
      count += residuals_[row] * along_[row] > 0 ? 1 : 0;
    }
    if (count == 0)
      return false;
    const Kink lowest =
        weighted_select(std::span(kinks_).first(count), std::abs(pull) - (fitted_[slot] == kNoRow ? 0 : 1));
    residuals_ -= lowest.at * along_;
    fitted_[slot] = lowest.row;
    for (const Index row : fitted_) {
      if (row != kNoRow)
        residuals_[row] = 0;
    }
    const Eigen::RowVectorXd entering = x_.row(lowest.row) * edges_;
    const Eigen::VectorXd edge = edges_.col(slot) / entering[slot];
    edges_ -= edge * entering;
    edges_.col(slot) = edge;
    return true;
  }

  const Eigen::MatrixXd& x_;
  Eigen::VectorXd residuals_;
  Eigen::VectorXd along_;
  /// The inverse of the fitted rows: column i moves the fit of row i alone.
  Eigen::MatrixXd edges_;
  std::vector<Index> fitted_;
  std::vector<Kink> kinks_;
};

}  // namespace

Eigen::VectorXd least_absolute_deviations(const Eigen::MatrixXd& x, const Eigen::VectorXd& y) {
  VertexDescent descent(x, y);
  // Every step lowers the objective, and some 10 k are usual. The limit guards against rounding alone.
  for (Index steps = 0; steps < 1000 * (x.cols() + 1); ++steps) {
    if (!descent.step())
      break;
  }
  return descent.solve(y);
}

Eigen::VectorXd trimmed_least_squares(const Eigen::MatrixXd& x, const Eigen::VectorXd& y) {
  std::vector<Index> rows(y.size());
  std::iota(rows.begin(), rows.end(), 0);
  const Index kept = y.size() * 95 / 100;
  std::nth_element(rows.begin(), rows.begin() + kept, rows.end(), [&](Index a, Index b) {
    return std::pair(std::abs(y[a]), a) < std::pair(std::abs(y[b]), b);
  });
  rows.resize(kept);
  const Eigen::MatrixXd inner = x(rows, Eigen::all);
  Eigen::MatrixXd normal = inner.transpose().lazyProduct(inner);
  // Too small to matter, except for a factor that lies wholly in the trimmed rows: that one becomes 0.
  normal.diagonal().array() += 1e-12 * x.squaredNorm();
  return normal.llt().solve(inner.transpose() * Eigen::VectorXd(y(rows)));
}

}  // namespace multipfa::stats
