#pragma once

#include <Eigen/Core>
#include <vector>

#include "multipfa/stats/design.h"
#include "multipfa/stats/options.h"
#include "multipfa/stats/results.h"

namespace multipfa::stats {

/// Throws the DesignError that compare_classes would, without needing the values.
void check_design(const Design& design, const std::vector<ClassPair>& pairs, const TestOptions& options);

/// How each feature differs for each pair, without a test.
std::vector<std::vector<FeatureEffect>> describe_classes(const Eigen::MatrixXd& values, const Design& design,
                                                         const std::vector<ClassPair>& pairs);

/// Tests every feature (column) of `values` for each pair of classes. The thread count changes no result.
std::vector<PairResult> compare_classes(const Eigen::MatrixXd& values, const Design& design,
                                        const std::vector<ClassPair>& pairs, const TestOptions& options);

}  // namespace multipfa::stats
