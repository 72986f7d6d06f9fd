#pragma once

#include <vector>

#include "multipfa/signal/peak_width.h"
#include "spectra_studies.h"

namespace multipfa::validation {

struct PlantedPeakRates {
  /// The shares of the planted peaks that get a window: with three real peaks or more within ten peak widths,
  /// and with none.
  Estimate crowded;
  Estimate empty;
  /// The middles of the windows with nothing planted, and the width of a peak.
  std::vector<double> windows;
  signal::PeakWidth width;

  /// Whether one of those windows is centred on this peak.
  bool has_window(double mz) const;
};

/// Adds peaks to the spectra of each class in turn, three times as high as the noise of one of their points.
/// None lies in a window that is there anyway, or within one and a half widths of a real peak.
PlantedPeakRates measure_planted_peaks(const RealSpectra& spectra, std::size_t runs);

}  // namespace multipfa::validation
