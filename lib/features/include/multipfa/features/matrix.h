#pragma once

#include "multipfa/features/window.h"
#include "multipfa/matrix/matrix.h"

// These names were released in this namespace.
namespace multipfa::features {

using matrix::FeatureMatrix;
using matrix::kPixelsAsUnitsWarning;

}  // namespace multipfa::features
