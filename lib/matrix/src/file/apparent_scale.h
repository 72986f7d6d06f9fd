#pragma once

#include "merging.h"

namespace multipfa::matrix {

/// What the values of a table from another program look like.
enum class Appearance {
  Intensities,
  Log2,
  Log10,
  /// Less a mean or a median, which hides their base.
  CentredLogarithms,
  /// Standardised, centred intensities, or scaled to a range such as 0 to 1.
  ScaledByFeature,
};

Appearance appearance_of(const MatrixPart& part);

}  // namespace multipfa::matrix
