#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "multipfa/features/matrix.h"
#include "multipfa/features/options.h"
#include "multipfa/features/pixel_source.h"
#include "multipfa/features/plan.h"
#include "multipfa/io/log.h"
#include "multipfa/labels/assignment.h"
#include "multipfa/spectra/spectrum_file.h"

namespace multipfa::features {

struct FileQuality {
  /// All parts of the calibration together, over the pruned range.
  MassShift mass_shift;
  /// Each spectrum's TIC in the pruned range before normalisation; NaN where it was not used.
  std::vector<float> tic;
  Calibration calibration = {};
};

struct Extraction {
  /// Groups that lost all their spectra have no row.
  FeatureMatrix matrix;
  std::vector<FileQuality> files;
  std::size_t used_spectra = 0;
  /// Labelled spectra that were empty, failed, too short, off-tissue, or lacked the internal standard.
  std::size_t dropped_spectra = 0;
};

/// Streams the labelled pixels once into one row for each group. The same pass feeds `other_sinks`.
Extraction sum_by_unit(const PixelSource& source, const labels::Assignment& assignment, Aggregate aggregate,
                       std::vector<PixelSink*> other_sinks, io::Log& log);

/// The same from spectra.
Extraction extract_matrix(const spectra::Cohort& cohort, const labels::Assignment& assignment,
                          const Plan& plan, const FeatureOptions& options, io::Log& log);

}  // namespace multipfa::features
