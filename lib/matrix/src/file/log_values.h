#pragma once

#include "merging.h"
#include "multipfa/matrix/matrix_file.h"

namespace multipfa::matrix {

/// Puts the values of a matrix from elsewhere on a linear scale, and 0 for those that are missing.
void make_linear(MatrixPart& part, Scale scale, io::Log& log);

}  // namespace multipfa::matrix
