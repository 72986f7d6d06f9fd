#include "effects/cox.h"

#include <Eigen/Cholesky>
#include <cmath>
#include <numeric>

#include "numerics/distributions.h"

namespace multipfa::stats {

CoxModel::CoxModel(const Survival& survival, const Eigen::MatrixXd& covariates)
    : order_(survival.times.size()), events_(std::ssize(order_)) {
  std::iota(order_.begin(), order_.end(), 0);
  std::ranges::stable_sort(order_, std::greater(), [&](Index row) { return survival.times[row]; });
  for (Index i = 0; i < events_.size(); ++i) {
    events_[i] = survival.events[order_[i]] ? 1 : 0;
    if (i + 1 == events_.size() || survival.times[order_[i + 1]] != survival.times[order_[i]])
      run_ends_.push_back(i + 1);
  }
  covariates_ = covariates(order_, Eigen::all) * std::sqrt(static_cast<double>(events_.size()));
  without_feature_ = maximise(covariates_, Eigen::VectorXd::Zero(covariates_.cols()));
}

CoxModel::Fit CoxModel::evaluate(const Eigen::MatrixXd& columns, Eigen::VectorXd coefficients) const {
  Eigen::VectorXd risks = columns * coefficients;
  risks.array() -= risks.maxCoeff();
  Fit fit{std::move(coefficients), risks.dot(events_)};
  risks = risks.array().max(-600).exp();
  // For each event, the mean of the columns over those at risk.
  Eigen::MatrixXd means(static_cast<Index>(events_.sum()), columns.cols());
  Eigen::VectorXd at_risk = Eigen::VectorXd::Zero(columns.cols());
  Eigen::VectorXd of_events = at_risk;
  // The hazard of each run, for those who outlive it and for those whose event lies in it.
  Eigen::ArrayX2d hazards = Eigen::ArrayX2d::Zero(std::ssize(run_ends_), 2);
  double total = 0;
  for (Index run = 0, i = 0, event = 0; run < hazards.rows(); ++run) {
    double total_of_events = 0;
    Index tied = 0;
    of_events.setZero();
    for (; i < run_ends_[run]; ++i) {
      total += risks[i];
      at_risk += risks[i] * columns.row(i).transpose();
      if (events_[i] == 0)
        continue;
      total_of_events += risks[i];
      of_events += risks[i] * columns.row(i).transpose();
      ++tied;
    }
    for (Index k = 0; k < tied; ++k) {
      const double gone = static_cast<double>(k) / static_cast<double>(tied);
      const double left = total - gone * total_of_events;
      fit.log_likelihood -= std::log(left);
      means.row(event++) = (at_risk - gone * of_events) / left;
      hazards.row(run) += Eigen::Array2d(1, 1 - gone).transpose() / left;
    }
  }
  double earlier = 0;
  for (Index run = hazards.rows() - 1; run >= 0; --run) {
    for (Index i = run == 0 ? 0 : run_ends_[run - 1]; i < run_ends_[run]; ++i)
      risks[i] *= earlier + hazards(run, events_[i] == 0 ? 0 : 1);
    earlier += hazards(run, 0);
  }
  fit.residuals = events_ - risks;
  fit.information = columns.transpose().lazyProduct(Eigen::MatrixXd(risks.asDiagonal() * columns)) -
                    means.transpose().lazyProduct(means);
  return fit;
}

CoxModel::Fit CoxModel::maximise(const Eigen::MatrixXd& columns, Eigen::VectorXd start) const {
  constexpr int kMostSteps = 40;
  constexpr int kMostHalvings = 20;
  // Of the log-likelihood. It also ends the climb of a level that has no event.
  constexpr double kLeastGain = 1e-10;
  Fit fit = evaluate(columns, std::move(start));
  for (int steps = 0; steps < kMostSteps && columns.cols() > 0; ++steps) {
    const Eigen::VectorXd slope = columns.transpose() * fit.residuals;
    Eigen::VectorXd step = fit.information.ldlt().solve(slope);
    if (!(step.dot(slope) > kLeastGain))
      break;
    Fit next = evaluate(columns, fit.coefficients + step);
    for (int halving = 0; halving < kMostHalvings && !(next.log_likelihood >= fit.log_likelihood); ++halving)
      next = evaluate(columns, fit.coefficients + (step /= 2));
    if (!(next.log_likelihood >= fit.log_likelihood))
      break;
    fit = std::move(next);
  }
  return fit;
}

Eigen::VectorXd CoxModel::martingale_residuals() const {
  Eigen::VectorXd residuals(events_.size());
  residuals(order_) = without_feature_.residuals;
  return residuals;
}

FoldChange CoxModel::hazard_ratio(const Eigen::VectorXd& values) const {
  // For one standard deviation. An error this large means that the likelihood has no top.
  constexpr double kLargestError = 100;
  const Index last = covariates_.cols();
  Eigen::MatrixXd columns(events_.size(), last + 1);
  columns.leftCols(last) = covariates_;
  columns.col(last) = values(order_).array() - values.mean();
  const double spread = columns.col(last).norm() / std::sqrt(static_cast<double>(events_.size()));
  if (!(spread > 0))
    return {};
  columns.col(last) /= spread;
  Eigen::VectorXd start = Eigen::VectorXd::Zero(last + 1);
  start.head(last) = without_feature_.coefficients;
  const Fit fit = maximise(columns, std::move(start));
  const double error = std::sqrt(fit.information.ldlt().solve(Eigen::VectorXd::Unit(last + 1, last))[last]);
  if (!(error > 0 && error < kLargestError))
    return {};
  const double estimate = fit.coefficients[last];
  const double reach = two_sided_cut(0.05) * error;
  return {estimate / spread, (estimate - reach) / spread, (estimate + reach) / spread};
}

}  // namespace multipfa::stats
