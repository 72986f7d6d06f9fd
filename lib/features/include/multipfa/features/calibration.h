#pragma once

#include "multipfa/io/released.h"
#include "multipfa/signal/mass_shift.h"

namespace multipfa::features {

using signal::MassShift;

/// How one file's m/z values are corrected. It depends on no class.
struct Calibration {
  /// From the lock masses, at measured m/z. Each spectrum is then fitted to its own lock peaks.
  MassShift lock;
  /// How far from a lock mass its peak is sought, in ppm.
  double lock_tolerance = 0;
  /// From the peptide mass rule, after the lock masses.
  MassShift peptide;
  /// The usual error of its spectra against the cohort, for those with too few peaks of their own.
  MassShift alignment = {};

  MULTIPFA_BINDS(lock, lock_tolerance, peptide MULTIPFA_SINCE_1_1(alignment))
};

}  // namespace multipfa::features
