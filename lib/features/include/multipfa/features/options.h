#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "multipfa/io/released.h"
#include "multipfa/labels/assignment.h"
#include "multipfa/spectra/spectrum_file.h"

namespace multipfa::features {

enum class Mode { Auto, Peptide, Bins, Peaks, List, Native };
enum class WidthUnit { Dalton, Ppm };
enum class Normalization { Tic, Rms, MedianRatio, Standard, None };
enum class Aggregate { Mean, Median };

/// Auto takes a step where the mode and the data allow it. On insists, and fails where they do not.
enum class Switch { Auto, On, Off };

struct Plan;

struct FeatureOptions {
  /// Where empty, the ends of the range that all files share.
  std::optional<double> mz_min;
  std::optional<double> mz_max;
  Mode mode = Mode::Auto;
  /// The full width of a window; chosen from the mode and the data when empty.
  std::optional<double> width;
  WidthUnit unit = WidthUnit::Dalton;
  /// The masses of `list` mode.
  std::filesystem::path mass_list;
  /// Windows that an earlier run chose, in place of the options above.
  std::filesystem::path windows_file;
  /// The least signal-to-noise ratio of a peak in `peaks` mode.
  double signal_to_noise = 3;
  Normalization normalization = Normalization::Tic;
  /// The internal standard.
  std::optional<double> standard_mz;
  Aggregate aggregate = Aggregate::Mean;
  /// Spectra with a lower TIC in the pruned range are dropped as off-tissue.
  double min_tic = 0;
  std::vector<double> lock_masses;
  /// How far from a lock mass its peak is sought, in ppm; from the data when empty.
  std::optional<double> lock_tolerance;
  /// Move each spectrum's peaks to where the cohort has them.
  Switch align = Switch::Auto;
  Switch remove_baseline = Switch::Auto;
  /// Leave out spectra with next to no peaks.
  Switch failed_spectra = Switch::Auto;

  bool all_steps_off() const {
    return align == Switch::Off && remove_baseline == Switch::Off && failed_spectra == Switch::Off;
  }

  // A call that names no namespace finds only functions, and the plan_windows of plan.h is an object.
  friend Plan plan_windows(const spectra::Cohort& cohort, const FeatureOptions& options, io::Log& log);
  friend Plan plan_windows(const spectra::Cohort& cohort, const labels::Assignment& assignment,
                           const FeatureOptions& options, io::Log& log);

  MULTIPFA_BINDS(mz_min, mz_max, mode, width, unit, mass_list, windows_file, signal_to_noise, normalization,
                 standard_mz, aggregate, min_tic, lock_masses,
                 lock_tolerance MULTIPFA_SINCE_1_1(align, remove_baseline, failed_spectra))
};

/// The word by which options and files know a mode.
std::string mode_name(Mode mode);

/// Refuses values that are out of range or contradict each other. Needs no spectra, so faults show early.
void check_options(const FeatureOptions& options);

}  // namespace multipfa::features
