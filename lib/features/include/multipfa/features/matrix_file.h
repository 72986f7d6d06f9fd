#pragma once

#include "multipfa/features/matrix.h"
#include "multipfa/matrix/matrix_file.h"

// These names were released in this namespace.
namespace multipfa::features {

using matrix::read_matrices;
using matrix::write_matrix;

}  // namespace multipfa::features
