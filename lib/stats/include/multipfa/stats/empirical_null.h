#pragma once

#include <Eigen/Core>
#include <optional>

namespace multipfa::stats {

struct EmpiricalNull {
  double mean = 0;
  double spread = 1;
};

/// Efron's empirical null: the normal distribution that fits the centre of the Z. Empty for under 10
/// values, or when their middle half is all equal.
std::optional<EmpiricalNull> fit_empirical_null(const Eigen::VectorXd& z);

}  // namespace multipfa::stats
