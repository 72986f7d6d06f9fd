#include "effects/logit_fit.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "numerics/kernels.h"

namespace multipfa::stats {

void LogitFit::load(const double* column, const Rows& rows, const std::vector<int>& classes, int m,
                    double centre) {
  rows_ = std::ssize(rows);
  m_ = m;
  factor_ = gather_scaled(column, rows, gathered_);
  gathered_.array() -= centre * factor_;
  spread_ = gathered_.norm() / std::sqrt(static_cast<double>(rows_));
  const Index padded = kernels::round_up(rows_, kernels::kLanes);
  x_.setZero(padded);
  x_.head(rows_) = gathered_ * (1 / spread_);
  classes_.setZero(padded);
  classes_.head(rows_) = Eigen::Map<const Eigen::VectorXi>(classes.data(), rows_).cast<double>();
  probabilities_.resize(padded, m_);
  gradient_.resize(2 * m_);
  information_.resize(2 * m_, 2 * m_);
}

double LogitFit::evaluate(const Eigen::VectorXd& theta) {
  const double likelihood = kernels::logit_sums({x_.data(), classes_.data(), rows_, m_}, theta.data(),
                                                probabilities_.data(), gradient_.data(), information_.data());
  solver_.compute(information_);
  return solver_.info() == Eigen::Success && std::isfinite(likelihood)
             ? likelihood
             : -std::numeric_limits<double>::infinity();
}

double LogitFit::start(Eigen::VectorXd& theta) {
  Eigen::ArrayXd sizes(m_ + 1);
  Eigen::ArrayXd means(m_ + 1);
  double squares = 0;
  for (Index c = 0, first = 0; c <= m_; ++c) {
    const Index size =
        std::upper_bound(classes_.data(), classes_.data() + rows_, c) - classes_.data() - first;
    sizes[c] = static_cast<double>(size);
    means[c] = x_.segment(first, size).mean();
    squares += (x_.segment(first, size).array() - means[c]).square().sum();
    first += size;
  }
  // The answer for normal values with one spread, which saves about two steps.
  const Eigen::ArrayXd odds = (sizes.head(m_) / sizes[m_]).log();
  const Eigen::ArrayXd slopes = (means.head(m_) - means[m_]) * (sizes.sum() / squares);
  theta.resize(2 * m_);
  theta << odds - slopes * (means.head(m_) + means[m_]) / 2, slopes;
  if (const double likelihood = evaluate(theta); likelihood >= (sizes * (sizes / sizes.sum()).log()).sum())
    return likelihood;
  theta << odds, Eigen::ArrayXd::Zero(m_);
  return evaluate(theta);
}

bool LogitFit::maximise(Eigen::VectorXd& theta) {
  constexpr int kMostEvaluations = 400;
  double best = start(theta);
  if (std::isinf(best))
    return false;
  for (int evaluations = 0; evaluations < kMostEvaluations;) {
    step_ = solver_.solve(gradient_);
    // Newton's method squares the error, so this last step leaves about 1e-12.
    if ((step_.array().abs() <= 1e-6 * (1 + theta.array().abs())).all()) {
      theta += step_;
      return true;
    }
    for (; evaluations++ < kMostEvaluations; step_ /= 2) {
      trial_ = theta + step_;
      if (const double likelihood = evaluate(trial_); likelihood >= best - 1e-10 * std::abs(best)) {
        best = likelihood;
        theta = trial_;
        break;
      }
    }
  }
  return false;
}

void LogitFit::slope_influences(const Eigen::VectorXd& theta, Eigen::MatrixXd& influences) {
  influences.setZero(rows_, m_ + 1);
  if (std::isinf(evaluate(theta)))
    return;
  for (Index slope = 0; slope < m_; ++slope) {
    step_ = solver_.solve(Eigen::VectorXd::Unit(2 * m_, m_ + slope));
    for (Index c = 0; c < m_; ++c) {
      const auto line = step_[c] + step_[m_ + c] * x_.head(rows_).array();
      const auto [first, last] = std::equal_range(classes_.data(), classes_.data() + rows_, c);
      // The residual first, so that a huge value with a certain class adds exactly nothing.
      gathered_ = -probabilities_.col(c).head(rows_);
      gathered_.segment(first - classes_.data(), last - first).array() += 1;
      influences.col(slope).array() += gathered_.array() * line;
    }
  }
}

}  // namespace multipfa::stats
