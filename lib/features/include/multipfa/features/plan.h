#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "multipfa/features/options.h"
#include "multipfa/features/window.h"
#include "multipfa/io/log.h"
#include "multipfa/spectra/spectrum_file.h"

namespace multipfa::features {

/// The windows that a whole cohort shares.
struct Plan {
  /// Never Auto.
  Mode mode = Mode::Bins;
  /// Why this mode, as a sentence for the user.
  std::string reason;
  /// The pruned range.
  double mz_min = 0;
  double mz_max = 0;
  /// The full width of a window; 0 where each has its own.
  double width = 0;
  WidthUnit unit = WidthUnit::Dalton;
  std::vector<Window> windows;
};

/// Chooses the windows, or reads them from `options.windows_file`. Never sees the classes.
Plan plan_windows(const spectra::Cohort& cohort, const FeatureOptions& options, io::Log& log);

/// Writes the small file through which the jobs of one cohort share their windows.
void write_plan(std::ostream& out, const Plan& plan);

}  // namespace multipfa::features
