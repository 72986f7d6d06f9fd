#include "logit_fit.h"

#include <cmath>
#include <limits>

#include "kernels.h"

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

bool LogitFit::maximise(Eigen::VectorXd& theta) {
  constexpr int kMostEvaluations = 400;
  const auto members = [&](Index c) {
    return static_cast<double>((classes_.head(rows_).array() == static_cast<double>(c)).count());
  };
  theta.setZero(2 * m_);
  for (Index c = 0; c < m_; ++c)
    theta[c] = std::log(members(c) / members(m_));
  double best = evaluate(theta);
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

void LogitFit::slope_influence(const Eigen::VectorXd& theta, int tested, int baseline,
                               Eigen::VectorXd& influence) {
  influence.setZero(rows_);
  if (std::isinf(evaluate(theta)))
    return;
  trial_.setZero(2 * m_);
  if (tested < m_)
    trial_[m_ + tested] = 1;
  if (baseline < m_)
    trial_[m_ + baseline] = -1;
  step_ = solver_.solve(trial_);
  for (Index c = 0; c < m_; ++c) {
    const double* probability = probabilities_.col(c).data();
    for (Index i = 0; i < rows_; ++i) {
      const double member = classes_[i] == static_cast<double>(c) ? 1 : 0;
      influence[i] += (member - probability[i]) * (step_[c] + step_[m_ + c] * x_[i]);
    }
  }
}

}  // namespace multipfa::stats
