#pragma once

#include <filesystem>
#include <map>
#include <ostream>
#include <string>
#include <vector>

#include "multipfa/features/calibration.h"
#include "multipfa/features/options.h"
#include "multipfa/features/steps.h"
#include "multipfa/features/window.h"
#include "multipfa/io/log.h"
#include "multipfa/io/released.h"
#include "multipfa/labels/assignment.h"
#include "multipfa/matrix/links.h"
#include "multipfa/signal/peak_width.h"
#include "multipfa/spectra/spectrum_file.h"

namespace multipfa::features {

using signal::PeakWidth;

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
  /// In rising m/z.
  std::vector<Window> windows;
  /// Sets the scale on which the steps look for peaks and the baseline.
  PeakWidth peak_width = {};
  /// The lock masses under which the windows were chosen, in rising order.
  std::vector<double> lock_masses = {};
  /// Neither filled nor read: a file is calibrated when the plan is applied. It stays for released programs.
  std::map<std::filesystem::path, Calibration> calibrations = {};
  Steps steps = {};
  /// The windows that are further signals of the molecule in another.
  std::vector<matrix::Link> links = {};

  bool takes_opening() const { return steps.opening && mode == Mode::Peaks && peak_width.at_1000 > 0; }
  bool removes_baseline() const { return takes_opening() || !steps.quiet.empty(); }

  MULTIPFA_BINDS(mode, reason, mz_min, mz_max, width, unit, windows, peak_width,
                 lock_masses MULTIPFA_SINCE_1_1(calibrations, steps))
};

/// Chooses the windows, or reads them from `options.windows_file`. Never sees the classes.
/// Only the labelled spectra count, and a feature is a peak of several units.
Plan plan_from_units(const spectra::Cohort& cohort, const labels::Assignment& assignment,
                     const FeatureOptions& options, io::Log& log);
/// The same from all spectra, with each file as a unit.
Plan plan_from_files(const spectra::Cohort& cohort, const FeatureOptions& options, io::Log& log);

namespace overloaded {
/// Either of the two.
inline constexpr io::Overloads<plan_from_units, plan_from_files> plan_windows;
}  // namespace overloaded
using namespace overloaded;

/// The steps that a plan takes, by the names of their options, as a matrix records them.
std::string steps_label(const Plan& plan);

/// Writes the file through which the jobs of one cohort share their windows.
void write_plan(std::ostream& out, const Plan& plan);

Plan read_plan(const std::filesystem::path& path);

/// The options that ask for something else than the plan holds, in backquotes. A run may well repeat those
/// that made it.
std::vector<std::string> overruled_options(const Plan& plan, const FeatureOptions& options, io::Log& log);

/// Refuses a labelled file that the plan's windows reach beyond, since its missing part would count as 0.
void require_coverage(const spectra::Cohort& cohort, const labels::Assignment& assignment, const Plan& plan);

}  // namespace multipfa::features
