#include "models/linear_model.h"

#include <cmath>

namespace multipfa::stats {
namespace {

/// 0 for an observation that the model fits exactly, whose residual says nothing.
double inverse_root(double free_share) {
  return free_share > 1e-10 ? 1 / std::sqrt(free_share) : 0;
}

/// Multiplies `v` by the inverse square root of the symmetric matrix (a, b; b, c).
Eigen::Vector2d times_inverse_root(double a, double b, double c, const Eigen::Vector2d& v) {
  const double angle = std::atan2(2 * b, a - c) / 2;
  const double radius = std::hypot((a - c) / 2, b);
  const Eigen::Vector2d major(std::cos(angle), std::sin(angle));
  const Eigen::Vector2d minor(-major[1], major[0]);
  return major * major.dot(v) * inverse_root((a + c) / 2 + radius) +
         minor * minor.dot(v) * inverse_root((a + c) / 2 - radius);
}

}  // namespace

LinearModel::LinearModel(const Layout& layout, double within)
    : tested_(layout.tested),
      pairs_(layout.pairs),
      sums_(layout.pairing() == Pairing::PartlyPaired ? layout.pairs : 0),
      within_(within),
      basis_(layout.size() - pairs_ + sums_, 0) {
  Eigen::VectorXd column = Eigen::VectorXd::Ones(layout.size());
  extend_basis(column);
  for (const Eigen::MatrixXd& covariate : layout.covariates) {
    for (Index c = 0; c < covariate.cols(); ++c)
      extend_basis(covariate.col(c));
  }
  column.tail(layout.baseline).setZero();
  estimable_ = extend_basis(column);
  if (!estimable_)
    return;
  effect_unit_ = 1 / basis_.col(basis_.cols() - 1).dot(observe(column));
  weigh_units();
}

bool LinearModel::extend_basis(const Eigen::VectorXd& values) {
  return stats::extend_basis(basis_, observe(values), values.norm());
}

void LinearModel::weigh_units() {
  const Eigen::VectorXd contrast = basis_.col(basis_.cols() - 1);
  weights_.resize(basis_.rows());
  // The variance estimate is a quadratic form in the errors, with the matrix diag(own) - shared shared'.
  Eigen::VectorXd own(units());
  Eigen::MatrixXd shared(units(), basis_.cols());
  for (Index i = 0; i < units(); ++i) {
    const double free_share = 1 - basis_.row(i).squaredNorm();
    if (i < sums_) {
      const Index sum = units() + i;
      const Eigen::Vector2d both =
          times_inverse_root(free_share, -basis_.row(i).dot(basis_.row(sum)),
                             1 - basis_.row(sum).squaredNorm(), Eigen::Vector2d(contrast[i], contrast[sum]));
      weights_[i] = both[0];
      weights_[sum] = both[1];
      own[i] = both.squaredNorm();
      shared.row(i) = both[0] * basis_.row(i) + both[1] * basis_.row(sum);
    } else {
      weights_[i] = contrast[i] * inverse_root(free_share);
      own[i] = weights_[i] * weights_[i];
      shared.row(i) = weights_[i] * basis_.row(i);
    }
  }
  const Eigen::VectorXd overlap = shared.rowwise().squaredNorm();
  const double trace = own.sum() - overlap.sum();
  const double trace_of_square =
      own.squaredNorm() - 2 * own.dot(overlap) + shared.transpose().lazyProduct(shared).squaredNorm();
  if (trace > 1e-10 && trace_of_square > 0)
    clustered_df_ = std::clamp(trace * trace / trace_of_square, 1.0, std::max(1.0, residual_df()));
}

Eigen::VectorXd LinearModel::observe(const Eigen::VectorXd& values) const {
  const Index tested_alone = tested_ - pairs_;
  const Index baseline_alone = values.size() - tested_ - pairs_;
  Eigen::VectorXd observations(basis_.rows());
  observations.head(pairs_) =
      (values.head(pairs_) - values.segment(tested_, pairs_)) / std::sqrt(2 * within_);
  observations.segment(pairs_, tested_alone) = values.segment(pairs_, tested_alone);
  observations.segment(tested_, baseline_alone) = values.tail(baseline_alone);
  observations.tail(sums_) =
      (values.head(sums_) + values.segment(tested_, sums_)) / std::sqrt(4 - 2 * within_);
  return observations;
}

void LinearModel::remove_covariates(Eigen::VectorXd& observations) const {
  for (Index c = 0; c + 1 < basis_.cols(); ++c)
    observations -= basis_.col(c).dot(observations) * basis_.col(c);
}

double LinearModel::fit(Eigen::VectorXd& observations) const {
  remove_covariates(observations);
  const auto contrast = basis_.col(basis_.cols() - 1);
  const double effect = contrast.dot(observations);
  observations -= effect * contrast;
  return effect;
}

Eigen::VectorXd LinearModel::influence(const Eigen::VectorXd& residuals) const {
  Eigen::VectorXd parts = weights_.head(units()).cwiseProduct(residuals.head(units()));
  parts.head(sums_) += weights_.tail(sums_).cwiseProduct(residuals.tail(sums_));
  return parts;
}

}  // namespace multipfa::stats
