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

/// For a profile without its zeros: the steps of the instrument's axis, wherever three points in a row show
/// them. Empty where too few do.
AxisSteps steps_within_peaks(std::span<const double> mz);

/// Whether `own` shows nothing but what calibration and rounding make of `usual`.
bool same_steps(const AxisSteps& own, const AxisSteps& usual);

/// Puts zeros back at both sides of each gap, enough of them for a peak to have feet.
void restore_zeros(const spectra::Spectrum& spectrum, bool beyond_ends, std::vector<double>& mz,
                   std::vector<double>& intensity);

/// The same on an axis whose steps are known. Where they are empty, the nearest points tell them.
void restore_zeros_by_steps(const spectra::Spectrum& spectrum, const AxisSteps& steps, bool beyond_ends,
                            std::vector<double>& mz, std::vector<double>& intensity);

}  // namespace multipfa::signal
