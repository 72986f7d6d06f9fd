#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace multipfa::features {

enum class Mode { Auto, Peptide, Bins, Peaks, List, Native };
enum class WidthUnit { Dalton, Ppm };
enum class Normalization { Tic, Rms, MedianRatio, Standard, None };
enum class Aggregate { Mean, Median };

struct FeatureOptions {
  /// `-mz:min` and `-mz:max`; the range that all files share where empty.
  std::optional<double> mz_min;
  std::optional<double> mz_max;
  /// `-resample:mode`
  Mode mode = Mode::Auto;
  /// The full width of a window (`-resample:width`); chosen from the mode and the data when empty.
  std::optional<double> width;
  /// `-resample:unit`
  WidthUnit unit = WidthUnit::Dalton;
  /// The masses of `list` mode (`-in_masses`).
  std::filesystem::path mass_list;
  /// Windows that an earlier run chose (`-in_windows`), in place of the options above.
  std::filesystem::path windows_file;
  /// The least signal-to-noise ratio of a peak in `peaks` mode (`-resample:snr`).
  double signal_to_noise = 3;
  /// `-normalize:method`
  Normalization normalization = Normalization::Tic;
  /// The internal standard (`-normalize:mz`).
  std::optional<double> standard_mz;
  /// `-labels:aggregate`
  Aggregate aggregate = Aggregate::Mean;
  /// Spectra with a lower TIC in the pruned range are dropped as off-tissue (`-cleanup:min_tic`).
  double min_tic = 0;
  /// `-cleanup:lock_masses`
  std::vector<double> lock_masses;
  /// How far from a lock mass its peak is sought, in ppm (`-cleanup:lock_tolerance`); from the data when
  /// empty.
  std::optional<double> lock_tolerance;
};

/// The word that `-resample:mode` uses.
std::string mode_name(Mode mode);

/// Refuses values that are out of range or contradict each other. Needs no spectra, so faults show early.
void check_options(const FeatureOptions& options);

}  // namespace multipfa::features
