#pragma once

#include <ostream>

#include "multipfa/labels/placement.h"
#include "multipfa/simulate/cohort.h"

namespace multipfa::simulate {

struct MicroarrayOptions {
  double tilt_degrees = 4;
  /// How the map lies on the slide.
  labels::Orientation orientation = {.mirror_x = true};
  /// Shares of the cores.
  double lost = 0.05;
  double touching = 0.05;
  double broken = 0.05;
  /// Measure only the cores, in place of a rectangle with bare matrix between them.
  bool only_tissue = false;
};

/// Each is written unless it is null.
struct MicroarrayTables {
  /// The grid of patients.
  std::ostream* map = nullptr;
  /// The class of each patient.
  std::ostream* clinical = nullptr;
  /// The true class and patient of each pixel of tissue.
  std::ostream* labels = nullptr;
};

/// Streams one imzML with a core of about `cohort.pixels` pixels for each patient.
Truth write_microarray(const CohortOptions& cohort, const SpectraOptions& instrument,
                       const MicroarrayOptions& options, const CohortFile& file, io::OutputFiles& outputs,
                       const MicroarrayTables& tables, io::Log& log);

}  // namespace multipfa::simulate
