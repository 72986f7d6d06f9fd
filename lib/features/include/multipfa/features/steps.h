#pragma once

#include <string>
#include <vector>

#include "multipfa/signal/axis_steps.h"
#include "multipfa/signal/mass_shift.h"
#include "multipfa/signal/spans.h"
#include "multipfa/signal/warp.h"

namespace multipfa::features {

/// What is done to each spectrum before its windows are summed, with all that this needs from the cohort.
/// The defaults are those of a windows file of format 1.
struct Steps {
  /// Restore the zeros that a profile leaves out, and weigh its points by their spacing.
  bool mend_axes = false;
  /// The spacing at which a point has the weight 1.
  signal::AxisSteps axis_steps = {};

  /// Empty where spectra are not aligned.
  signal::Landmarks landmarks = {};
  /// The error of the landmarks' own scale, by the lock masses.
  signal::MassShift scale_error = {};
  /// How far the aligned peaks lie from the peptide mass rule.
  signal::MassShift peptide_shift = {};

  /// A spectrum with fewer clear peaks has failed; 0 where none is left out.
  std::size_t least_peaks = 0;

  /// The stretches that hold only baseline; empty where it stays.
  std::vector<signal::Interval> quiet = {};
  /// In `peaks` mode, remove the baseline by a morphological opening.
  bool opening = true;

  bool aligns() const { return !landmarks.mz.empty(); }
};

}  // namespace multipfa::features
