#pragma once

#include "multipfa/matrix/window.h"

// These names were released in this namespace.
namespace multipfa::features {

using matrix::Window;

}  // namespace multipfa::features
