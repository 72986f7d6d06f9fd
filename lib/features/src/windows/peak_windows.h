#pragma once

#include <functional>
#include <vector>

#include "inspect/spectrum_traits.h"
#include "multipfa/signal/spans.h"

namespace multipfa::features {

/// Half the width of a window, in Da, at an m/z.
using Reach = std::function<double(double)>;

/// One window for each peak that recurs in a sample of the cohort, in rising m/z and without overlap.
std::vector<Window> shared_peak_windows(const CohortSample& sample, const PeakWidth& peak_width,
                                        double signal_to_noise, const Reach& reach, signal::Interval range);

}  // namespace multipfa::features
