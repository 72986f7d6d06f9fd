#pragma once

#include "merging.h"

namespace multipfa::matrix {

/// Gives tables from other programs, whose m/z values differ a little, the same features. One that a table
/// lacks was not measured in its units, and is left out of all. Our own matrices stay as they are.
void keep_shared_features(std::vector<MatrixPart>& parts, io::Log& log);

}  // namespace multipfa::matrix
