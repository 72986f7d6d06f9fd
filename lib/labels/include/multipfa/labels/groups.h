#pragma once

#include <string>
#include <vector>

#include "multipfa/labels/assignment.h"

namespace multipfa::labels {

/// The order of the rows of a matrix: by class, then unit.
bool precedes(const Group& a, const Group& b);

/// Whether the classes are the many values of a quantity, such as an age, and so form no groups to compare.
bool classes_are_a_quantity(const std::vector<Group>& groups);

/// Refuses a group that lacks the value of a covariate.
void require_covariates(const Group& group, const std::vector<std::string>& names);

/// Refuses two parts of one unit and class whose covariates differ.
void require_same_covariates(const Group& a, const Group& b, const std::vector<std::string>& names);

}  // namespace multipfa::labels
