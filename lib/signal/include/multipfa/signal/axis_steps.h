#pragma once

#include <span>
#include <vector>

#include "multipfa/signal/mass_shift.h"
#include "multipfa/spectra/spectrum.h"

namespace multipfa::signal {

/// The distance between the points of a profile, in Da, at some 32 places. Gaps do not count.
struct AxisSteps {
  std::vector<double> mz;
  std::vector<double> step;

  /// Linear between the places, and level beyond them.
  double at(double place) const { return interpolated(mz, step, place); }
};

/// Empty for an axis that is too short or too ragged to have steps.
AxisSteps axis_steps(std::span<const double> mz);

/// Puts zeros back at both sides of each gap, enough of them for a peak to have feet.
void restore_zeros(const spectra::Spectrum& spectrum, bool beyond_ends, std::vector<double>& mz,
                   std::vector<double>& intensity);

}  // namespace multipfa::signal
