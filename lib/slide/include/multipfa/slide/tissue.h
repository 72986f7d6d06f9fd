#pragma once

#include <optional>
#include <string>
#include <vector>

#include "multipfa/io/released.h"
#include "multipfa/labels/assignment.h"
#include "multipfa/labels/raster.h"
#include "multipfa/spectra/spectrum_file.h"

namespace multipfa::slide {

using labels::Frame;
using labels::Mask;
using labels::Point;
using labels::Raster;

struct IonImage {
  std::string title;
  /// 0 where nothing was measured, else from 1 to 255.
  Mask levels;
};

struct Tissue {
  Mask measured;
  Mask on_tissue;
  /// False for a slide that was measured only on the tissue.
  bool has_matrix = false;
  std::vector<IonImage> images = {};
};

struct TissueOptions {
  /// Take every pixel with signal for tissue.
  bool all_pixels = false;
  /// See ScoredTissue. Where empty, the spectra decide it.
  std::optional<int> threshold = {};

  std::optional<int> given_threshold() const { return all_pixels ? 0 : threshold; }

  MULTIPFA_BINDS(all_pixels)
};

/// Tells tissue from matrix by the peaks that the matrix lacks. Refuses a file without one plane of pixels.
Tissue find_tissue(const spectra::SpectrumFile& file, const TissueOptions& options, io::Log& log);

inline constexpr int kHighestTissueScore = 100;

/// The tissue with what decided it. A pixel is tissue exactly where its score is above the threshold.
struct ScoredTissue {
  Tissue tissue;
  /// 0 without signal, else from 1 to kHighestTissueScore. It does not depend on the threshold.
  Mask scores;
  /// 0 takes every pixel with signal.
  int threshold = 0;
};

/// As find_tissue. Without a threshold, the spectra decide it.
ScoredTissue score_tissue(const spectra::SpectrumFile& file, std::optional<int> threshold, io::Log& log);

/// The pixels whose score is above the threshold.
Mask tissue_above(const Mask& scores, int threshold);

/// Warns where labelled pixels are matrix, and names the shift, mirror or swap that would put them on tissue.
/// `applied` is the transform that the labels already had.
void warn_of_labels_off_tissue(const spectra::Cohort& cohort, const labels::Assignment& assignment,
                               const std::optional<labels::Transform>& applied, io::Log& log);

}  // namespace multipfa::slide
