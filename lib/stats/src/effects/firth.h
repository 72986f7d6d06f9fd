#pragma once

#include "design/layout.h"
#include "effects/multinomial.h"

namespace multipfa::stats {

/// The slope of the logit of two classes under Firth's penalty, which exists even where they do not
/// overlap. Its error is the model's own, since a sandwich of near-perfect fits would be near 0.
Slope firth_slope(const double* column, const Layout& layout);

}  // namespace multipfa::stats
