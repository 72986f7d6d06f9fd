#include "multipfa/stats/factors.h"

#include <algorithm>
#include <cmath>

#include "factors/regression.h"
#include "factors/rough_factors.h"
#include "multipfa/stats/fdp.h"
#include "multipfa/stats/methods.h"
#include "numerics/distributions.h"
#include "numerics/eigenpairs.h"

namespace multipfa::stats {
namespace {

/// Each further factor explains little, and can take up more of the true effects.
constexpr Index kMostAutomatic = 10;
/// Factors fitted to a handful of Z explain them all, and then any Z looks certain.
constexpr Index kFewestFeaturesForFactors = 20;
constexpr Index kFeaturesPerFactor = 4;
constexpr double kRoughTolerance = 1e-3;
constexpr double kFineTolerance = 1e-11;

/// The number of factors to look for: the user's, or the most that the automatic choice may take.
Index most_factors(const TestStatistics& statistics, const PfaOptions& options) {
  if (options.factors && *options.factors < 1)
    throw DesignError("the number of factors must be at least 1.");
  if (statistics.z.size() < kFewestFeaturesForFactors)
    return 0;
  return std::min(options.factors ? Index{*options.factors} : most_automatic_factors(statistics.df),
                  statistics.z.size() / kFeaturesPerFactor);
}

double noise_edge_of(const TestStatistics& statistics) {
  return std::pow(1 + std::sqrt(static_cast<double>(statistics.z.size()) / statistics.df), 2);
}

Index factors_above(const Eigen::VectorXd& values, double edge, Index most, const PfaOptions& options) {
  const Index wanted = options.factors ? most : std::clamp<Index>((values.array() > edge).count(), 1, most);
  return std::min(wanted, values.size());
}

Eigen::VectorXd factor_values(const Eigen::MatrixXd& loadings, const Eigen::VectorXd& z,
                              const PfaOptions& options, Guards guards) {
  Eigen::VectorXd factors = options.regression == Regression::L1 ? least_absolute_deviations(loadings, z)
                                                                 : trimmed_least_squares(loadings, z);
  // Many true effects would pass for factors larger than N(0, I) allows.
  if (guards != Guards::None)
    factors /= std::max(
        1.0, factors.norm() / std::sqrt(chi_squared_quantile(static_cast<double>(factors.size()), 0.99)));
  return factors;
}

void estimate_factors(const TestStatistics& statistics, const PfaOptions& options, FactorFit& fit) {
  const Guards guards = method_info(statistics.method).guards;
  const Eigen::MatrixXd& parts = statistics.parts;
  double square = 0;
  if (parts.size() == 0) {
    fit.factors = factor_values(fit.loadings, statistics.z, options, guards);
    fit.common = fit.loadings * fit.factors;
    square = fit.factors.squaredNorm();
  } else {
    fit.common_parts.resizeLike(parts);
    for (Index part = 0; part < parts.cols(); ++part) {
      fit.factors = factor_values(fit.loadings, parts.col(part), options, guards);
      fit.common_parts.col(part) = fit.loadings * fit.factors;
      square += fit.factors.squaredNorm() / static_cast<double>(parts.cols());
    }
    fit.common = fit.common_parts.rowwise().norm();
  }
  Eigen::ArrayXd unexplained = (1 - fit.loadings.rowwise().squaredNorm().array()).max(1e-12);
  if (guards != Guards::None) {
    const auto k = static_cast<double>(fit.factors.size());
    // Estimated factors explain some of the noise too.
    const double df = std::max(statistics.df, k + 1);
    unexplained *= df / (df - k);
    // The loadings are regression slopes, so the common part has a prediction's error. Larger factors than
    // the usual ones are mostly true effects.
    if (guards == Guards::Full)
      unexplained *= 1 + std::min(square, k) / (df - k);
  }
  fit.scale = unexplained.rsqrt();
}

FactorFit fit_with_precision(const TestStatistics& statistics, const PfaOptions& options, bool fine,
                             Index expected = kMostAutomatic) {
  FactorFit fit;
  const Index count = statistics.z.size();
  const Index most = most_factors(statistics, options);
  if (most == 0) {
    fit.loadings.resize(count, 0);
    fit.common.setZero(count);
    fit.scale.setOnes(count);
    return fit;
  }
  fit.noise_edge = noise_edge_of(statistics);
  GramEigenpairs solver(statistics.influence, !fine);
  const Index enough = options.factors ? most : std::min(expected + 1, most);
  Eigenpairs pairs = solver.leading(fine ? std::max(most, kMostAutomatic) : enough, kRoughTolerance);
  if (!fine && enough < most && (pairs.values.array() > fit.noise_edge).all())
    pairs = solver.leading(most, kRoughTolerance);
  fit.eigenvalues = pairs.values;
  if (fine) {
    // Eigenvalues in the noise lie close and converge slowly, so only possible factors are refined.
    pairs = solver.leading(factors_above(pairs.values, 0.99 * fit.noise_edge, most, options), kFineTolerance);
    fit.eigenvalues.head(pairs.values.size()) = pairs.values;
  }
  const Index k = factors_above(pairs.values, fit.noise_edge, most, options);
  fit.loadings = project(statistics.influence, pairs.vectors.leftCols(k));
  estimate_factors(statistics, options, fit);
  return fit;
}

}  // namespace

Index most_automatic_factors(double df) {
  return std::clamp<Index>(static_cast<Index>((df + 2) / 5), 1, kMostAutomatic);
}

FactorFit fit_factors(const TestStatistics& statistics, const PfaOptions& options) {
  return fit_with_precision(statistics, options, true);
}

FactorFit fit_factors_roughly(const TestStatistics& statistics, const PfaOptions& options,
                              std::optional<Index> expected) {
  return fit_with_precision(statistics, options, false, expected.value_or(kMostAutomatic));
}

Eigen::MatrixXd starting_loadings(const TestStatistics& statistics, const PfaOptions& options) {
  const Index most = most_factors(statistics, options);
  if (most == 0)
    return {};
  const Eigenpairs pairs = GramEigenpairs(statistics.influence, true).leading(most, kRoughTolerance);
  const Index k = factors_above(pairs.values, noise_edge_of(statistics), most, options);
  return project(statistics.influence, pairs.vectors.leftCols(std::min(k + 1, pairs.values.size())));
}

FactorFit refit_factors(const TestStatistics& statistics, const PfaOptions& options,
                        const Eigen::MatrixXd& start) {
  const Eigenpairs pairs = refine_eigenpairs(statistics.influence, start);
  FactorFit fit;
  fit.noise_edge = noise_edge_of(statistics);
  fit.eigenvalues = pairs.values;
  fit.loadings = pairs.vectors.leftCols(factors_above(pairs.values, fit.noise_edge, start.cols(), options));
  estimate_factors(statistics, options, fit);
  return fit;
}

Eigen::VectorXd adjusted_p_values(const TestStatistics& statistics, const FactorFit& fit) {
  if (const auto parts = static_cast<double>(fit.common_parts.cols()); parts > 0)
    return (fit.scale.asDiagonal() * (statistics.parts - fit.common_parts))
        .rowwise()
        .squaredNorm()
        .unaryExpr([&](double square) { return chi_squared_tail(square, parts); });
  return p_values(fit.scale.cwiseProduct(statistics.z - fit.common));
}

}  // namespace multipfa::stats
