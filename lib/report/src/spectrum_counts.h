#pragma once

#include <cmath>
#include <cstddef>

#include "multipfa/features/views.h"

namespace multipfa::report {

/// Where each spectrum went: read = used + dropped + unlabelled + excluded + unusable.
struct SpectrumCounts {
  std::size_t read = 0;
  /// Used or dropped.
  std::size_t labelled = 0;
  std::size_t used = 0;
  std::size_t unlabelled = 0;
  std::size_t excluded = 0;
  /// Not MS1, another polarity, a repeated pixel, or damaged.
  std::size_t unusable = 0;
  /// Empty, off-tissue, or without the internal standard.
  std::size_t dropped = 0;
};

inline SpectrumCounts count_spectra(const features::SpectraSource& source) {
  SpectrumCounts counts;
  for (const auto& file : source.cohort) {
    counts.read += file->index().size + file->index().skipped;
    counts.unusable += file->index().skipped;
  }
  for (const features::FileQuality& file : source.files) {
    for (const float tic : file.tic)
      counts.used += std::isnan(tic) ? 0 : 1;
  }
  counts.unlabelled = source.assignment.unlabelled_spectra;
  counts.excluded = source.assignment.excluded_spectra;
  counts.labelled = counts.read - counts.unusable - counts.unlabelled - counts.excluded;
  counts.dropped = counts.labelled - counts.used;
  return counts;
}

}  // namespace multipfa::report
