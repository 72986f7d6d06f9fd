#pragma once

#include <Eigen/Core>

#include "multipfa/io/log.h"
#include "multipfa/labels/assignment.h"
#include "multipfa/stats/design.h"

namespace multipfa::analysis {

/// Warns, and returns true, where the units of a class come in groups that are far more alike than
/// independent ones would be.
bool warn_of_replicates(const Eigen::MatrixXd& values, const stats::Design& design,
                        const std::vector<labels::Group>& rows, io::Log& log);

/// Warns of units that differ only by the name of their class, and of classes whose names differ by a slip.
void warn_of_names(const std::vector<labels::Group>& rows, const std::vector<std::string>& classes,
                   io::Log& log);

}  // namespace multipfa::analysis
