#pragma once

#include "read/table_layout.h"

namespace multipfa::labels {

/// The unused column that gathers the present units into several groups within each class, as the patients
/// behind replicates do. Reads the table to its end, and refuses one with several such columns.
MaybeColumn find_grouping_column(io::TableReader& table, const TableLayout& layout,
                                 const ValueColumns& values, const LabelOptions& options);

}  // namespace multipfa::labels
