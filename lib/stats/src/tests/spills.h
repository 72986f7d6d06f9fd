#pragma once

#include <Eigen/Core>
#include <vector>

#include "models/model.h"
#include "multipfa/stats/options.h"

namespace multipfa::stats {

/// For each feature, the standard error of the difference that others may spill into it. It does not shrink
/// with more units, so without it a large study would list the neighbours of its markers.
/// `response` is that of LogValues. `influence` has `df` degrees of freedom.
Eigen::VectorXd spilled_errors(const std::vector<Spill>& spills, const std::vector<Difference>& differences,
                               const Eigen::VectorXd& response, const Eigen::MatrixXd& influence, double df);

}  // namespace multipfa::stats
