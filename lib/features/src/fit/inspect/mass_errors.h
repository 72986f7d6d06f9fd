#pragma once

#include <functional>
#include <vector>

#include "apply/step.h"
#include "multipfa/io/log.h"
#include "multipfa/signal/mass_shift.h"
#include "multipfa/signal/prominence.h"
#include "multipfa/spectra/file_index.h"

namespace multipfa::features {

/// Half the width of a window, in Da, at an m/z.
using Reach = std::function<double(double)>;

/// The standard deviation of a peak's m/z between spectra, as a share of that m/z.
double mass_scatter(const PeakLists& peak_lists);

/// The same for each part of the mass range.
struct MassErrors {
  std::vector<double> mz;
  std::vector<double> share;

  double at(double place) const { return signal::interpolated(mz, share, place); }
};

/// From the peaks that are each other's nearest, and within the share `farthest` of their m/z.
MassErrors mass_errors(const PeakLists& peak_lists, double farthest);

/// Warns of files whose peaks lie so far from the others' that they fall into other windows.
void warn_of_drift(const PeakLists& peak_lists, const std::vector<const spectra::FileIndex*>& files,
                   const Reach& reach, io::Log& log);

}  // namespace multipfa::features
