#pragma once

#include <set>

#include "multipfa/io/table_reader.h"
#include "multipfa/labels/header.h"
#include "multipfa/labels/labels.h"

namespace multipfa::matrix {

struct MatrixLayout {
  /// They start with an empty one where the rows have names under none.
  std::vector<std::string> headings;
  /// In a table that was turned, the lines that are no samples.
  std::set<std::size_t> describing = {};
};

/// Moves to the header of a matrix, or turns one that has its samples in columns. `needs_class` is false
/// where labels give it.
MatrixLayout find_matrix_layout(io::TableReader& table, const labels::LabelOptions& options, bool needs_class,
                                io::Log& log);

/// As for labels, and `label`.
std::vector<labels::Headings> matrix_class_headings();

}  // namespace multipfa::matrix
