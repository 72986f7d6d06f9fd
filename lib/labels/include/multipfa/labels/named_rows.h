#pragma once

#include <set>

#include "multipfa/labels/labels.h"

namespace multipfa::labels {

/// As label_rows. The tables need not have those of the options' columns that the matrix has itself.
std::vector<Group> label_rows_with_columns(std::vector<Group> rows, std::set<std::string> own_columns,
                                           const std::vector<std::filesystem::path>& paths,
                                           const LabelOptions& options, io::Log& log);

}  // namespace multipfa::labels
