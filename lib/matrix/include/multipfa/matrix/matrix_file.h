#pragma once

#include <filesystem>
#include <ostream>
#include <string>
#include <vector>

#include "multipfa/io/log.h"
#include "multipfa/labels/labels.h"
#include "multipfa/matrix/matrix.h"

namespace multipfa::matrix {

/// Writes a matrix so that it reads back exactly.
void write_matrix(std::ostream& out, const FeatureMatrix& matrix);

/// Reads the matrices of one cohort as one, applying the options' columns, exclusions and covariates.
/// A unit that spans files is averaged by its counts of spectra. Matrices that do not fit together are
/// refused.
FeatureMatrix read_matrices(const std::vector<std::filesystem::path>& paths,
                            const labels::LabelOptions& options, io::Log& log);

}  // namespace multipfa::matrix
