#pragma once

#include <string>
#include <vector>

#include "multipfa/labels/assignment.h"

namespace multipfa::labels {

/// The order of the rows of a matrix: by class, then unit.
bool precedes(const Group& a, const Group& b);

/// Refuses a group that lacks the value of a covariate.
void require_covariates(const Group& group, const std::vector<std::string>& names);

/// Refuses two parts of one unit and class whose covariates differ.
void require_same_covariates(const Group& a, const Group& b, const std::vector<std::string>& names);

}  // namespace multipfa::labels
