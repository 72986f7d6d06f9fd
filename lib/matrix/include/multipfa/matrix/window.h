#pragma once

#include <limits>

namespace multipfa::matrix {

/// The stretch of m/z that one feature stands for.
struct Window {
  double mz = 0;
  /// NaN for a matrix whose headings give only the m/z.
  double low = std::numeric_limits<double>::quiet_NaN();
  double high = std::numeric_limits<double>::quiet_NaN();
};

}  // namespace multipfa::matrix
