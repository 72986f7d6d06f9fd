#pragma once

#include "multipfa/matrix/median_ratio.h"

// These names were released in this namespace.
namespace multipfa::features {

using matrix::median_ratio_factors;

}  // namespace multipfa::features
