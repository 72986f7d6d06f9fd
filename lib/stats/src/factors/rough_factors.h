#pragma once

#include <optional>

#include "multipfa/stats/factors.h"

namespace multipfa::stats {

/// The most factors that so many degrees of freedom get, unless the user sets their number.
Eigen::Index most_automatic_factors(double df);

/// As fit_factors, with eigenvectors good to about three digits, which is enough for a shuffle.
/// Knowing about how many factors there are saves the search for those in the noise, which converge slowly.
FactorFit fit_factors_roughly(const TestStatistics& statistics, const PfaOptions& options,
                              std::optional<Eigen::Index> expected = {});

/// Loadings for refit_factors to start from: those of the factors and, if more may be chosen, the next.
/// Empty for too few features.
Eigen::MatrixXd starting_loadings(const TestStatistics& statistics, const PfaOptions& options);

/// As fit_factors_roughly, for the same features with nearly the same correlation as gave `start`.
FactorFit refit_factors(const TestStatistics& statistics, const PfaOptions& options,
                        const Eigen::MatrixXd& start);

}  // namespace multipfa::stats
