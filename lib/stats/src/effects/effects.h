#pragma once

#include <Eigen/Core>
#include <vector>

#include "design/layout.h"
#include "effects/multinomial.h"
#include "multipfa/stats/results.h"

namespace multipfa::stats {

/// How each feature differs between the two classes, and its status. `tests` may be empty.
std::vector<FeatureEffect> describe_effects(const Eigen::MatrixXd& values, const Layout& layout,
                                            const std::vector<Slope>& slopes,
                                            const std::vector<FeatureTest>& tests);

}  // namespace multipfa::stats
