#include "tests/variance_prior.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

#include "multipfa/io/quantile.h"
#include "numerics/distributions.h"
#include "numerics/eigenpairs.h"

namespace multipfa::stats {
namespace {

/// With fewer, the spread of the variances is itself too uncertain. The trend is a cubic at most.
constexpr Index kFewestForPrior = 20;
constexpr Index kFeaturesPerTrendTerm = 25;
constexpr Index kMostTrendTerms = 4;
/// Keeps a few variances near 0 from deciding the prior.
constexpr double kLeastShareOfMedian = 1e-5;
/// The prior then has 1000 degrees of freedom.
constexpr double kLeastSpread = 2e-3;
/// With more units the prior has too little weight to be worth the square of their number.
constexpr Index kMostUnitsForOverlap = 128;
/// Fewer degrees of freedom cannot tell correlation from chance, so all that is seen counts as correlation.
constexpr double kLeastDfForOverlap = 3;

Eigen::MatrixXd powers_of(const Eigen::VectorXd& x, Index count) {
  Eigen::MatrixXd powers = Eigen::MatrixXd::Ones(x.size(), count);
  for (Index k = 1; k < count; ++k)
    powers.col(k) = powers.col(k - 1).cwiseProduct(x);
  return powers;
}

}  // namespace

double PriorGrounds::prior_df(double df) const {
  if (spread < 0)
    return 0;
  const double noise = log_chi_squared(df).variance;
  const double seen = df < kLeastDfForOverlap ? overlap + (1 - overlap) / df : overlap;
  const double shared = noise * std::min(1.0, seen + trend_share);
  return df_with_log_variance(std::max(spread + noise * (seen - overlap), kLeastSpread) + shared);
}

VariancePrior::VariancePrior(const std::vector<Difference>& differences, StandardError Difference::*which,
                             const Eigen::VectorXd& intensity_rank, double overlap)
    : which_(which) {
  std::vector<Index> used;
  std::vector<double> variances;
  for (Index j = 0; j < std::ssize(differences); ++j) {
    const double spread = (differences[j].*which).error / differences[j].error_per_spread;
    if (!std::isnan(differences[j].effect) && spread > 0) {
      used.push_back(j);
      variances.push_back(spread * spread);
    }
  }
  const Index count = std::ssize(used);
  if (count < kFewestForPrior)
    return;
  Eigen::VectorXd logs = Eigen::VectorXd::Map(variances.data(), count);
  logs = logs.array().max(kLeastShareOfMedian * io::quantile_of(variances, 0.5)).log();
  double noise = 0;
  LogChiSquared chance;
  for (Index k = 0; k < count; ++k) {
    if (const double df = (differences[used[k]].*which).df; df != chance.df)
      chance = log_chi_squared(df);
    logs[k] -= chance.mean;
    noise += chance.variance / static_cast<double>(count);
  }

  const Index terms = std::min(1 + count / kFeaturesPerTrendTerm, kMostTrendTerms);
  const Eigen::MatrixXd powers = powers_of(intensity_rank, terms);
  const Eigen::MatrixXd basis = powers(used, Eigen::all);
  const Eigen::VectorXd trend =
      Eigen::MatrixXd(basis.transpose().lazyProduct(basis)).ldlt().solve(basis.transpose() * logs);
  const double spread = (logs - basis * trend).squaredNorm() / static_cast<double>(count - terms);
  // Correlated features share this much of their noise. It is missing from the spread of their variances,
  // and it is an error of the trend. Without these two terms, small studies trust the prior far too much.
  const double trend_share = static_cast<double>(terms) / static_cast<double>(count);
  const double shared = noise * std::min(1.0, overlap + trend_share);
  grounds_ = {std::max(spread - noise + shared, kLeastSpread), overlap, trend_share};
  df_ = df_with_log_variance(grounds_.spread + shared);
  variances_ = ((powers * trend).array() + log_chi_squared(df_).mean).exp();
}

void VariancePrior::moderate(Difference& difference, Index feature) const {
  if (df_ == 0)
    return;
  auto& [error, df] = difference.*which_;
  const double prior = variances_[feature] * difference.error_per_spread * difference.error_per_spread;
  error = std::sqrt((df_ * prior + df * error * error) / (df_ + df));
  df += df_;
}

double mean_squared_correlation(const Eigen::MatrixXd& influence, double df) {
  if (influence.rows() > kMostUnitsForOverlap || influence.cols() == 0)
    return 0;
  const Eigen::MatrixXd gram = gram_matrix(influence);
  const double features = gram.trace();
  if (features == 0)
    return 1;
  const double seen = gram.squaredNorm() / (features * features);
  return df < kLeastDfForOverlap ? seen : std::clamp((seen * df - 1) / (df - 1), 0.0, 1.0);
}

}  // namespace multipfa::stats
