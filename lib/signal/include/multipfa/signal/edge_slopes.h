#pragma once

#include <span>

#include "multipfa/signal/spans.h"

namespace multipfa::signal {

/// Corrects the sums of profile spans for the slope inside the two cells that each cuts. An evenly spread
/// point is off by a percent or two on a peak's flank, by an amount that depends on where the cut falls. That
/// differs between files whose windows are shifted differently, and a large cohort takes it for a marker.
void add_edge_slopes(const spectra::Intensities& intensity, std::span<const Span> spans, double* sums);

}  // namespace multipfa::signal
