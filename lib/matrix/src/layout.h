#pragma once

#include "multipfa/io/table_reader.h"
#include "multipfa/labels/header.h"
#include "multipfa/labels/labels.h"

namespace multipfa::matrix {

/// Moves to the header of a matrix, turning one that has its samples in columns, and returns its headings.
/// They start with an empty one where the rows have names under none. `needs_class` is false where labels
/// give it.
std::vector<std::string> find_matrix_header(io::TableReader& table, const labels::LabelOptions& options,
                                            bool needs_class);

/// As for labels, and `label`.
std::vector<labels::Headings> matrix_class_headings();

}  // namespace multipfa::matrix
