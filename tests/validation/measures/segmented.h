#pragma once

#include <map>
#include <string>
#include <vector>

#include "multipfa/slide/segments.h"

namespace multipfa::validation {

/// Slides with their tissue and segments, all by the defaults.
struct Segmented {
  spectra::Cohort cohort;
  std::vector<slide::ScoredTissue> tissue = {};
  slide::Segments segments = {};
  /// Of the segments alone, on all threads.
  double cpu_seconds = 0;

  const slide::Segmentation& with_count(std::size_t count) const;
};

Segmented segment_files(const std::vector<std::filesystem::path>& paths,
                        const slide::SegmentOptions& options);

/// A row of a table that has `x` and `y`, and perhaps `file`.
struct LabelledPixel {
  std::string file;
  spectra::Pixel pixel;
  std::string label;
};

std::vector<LabelledPixel> read_pixel_labels(const std::filesystem::path& table, const std::string& heading);

/// How many pixels have each true label and segment.
using Agreement = std::map<std::pair<std::string, int>, double>;

/// Pixels that were not taken for tissue have the segment 0.
Agreement agreement_of(const std::vector<LabelledPixel>& truth, const Segmented& found,
                       const slide::Segmentation& segmentation);

/// 1 for the same partition, and 0 for chance (Hubert and Arabie 1985).
double adjusted_rand_index(const Agreement& agreement);

}  // namespace multipfa::validation
