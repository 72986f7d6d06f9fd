#pragma once

#include "array_layout.h"
#include "chemistry.h"

namespace multipfa::simulate {

/// `tissues` are those of the layout's cores.
void write_map(std::ostream& out, const ArrayLayout& layout, const CohortOptions& cohort,
               const std::vector<Tissue>& tissues);
void write_patients(std::ostream& out, const CohortOptions& cohort);

/// Makes the molecules after those of the tissue the matrix's own clusters. Returns the levels of all beside
/// the tissue.
std::vector<double> add_matrix_peaks(Chemistry& chemistry, const CohortOptions& cohort);

}  // namespace multipfa::simulate
