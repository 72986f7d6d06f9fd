#pragma once

#include "catalogue/catalogue.h"

/// What is left out of a cohort, where that depends on all of its files.
namespace multipfa::spectra {

/// Leaves out calibration spots, and the spectra of one detector where there are two.
void select_spots(std::vector<Catalogue>& catalogues, DetectorChoice choice, io::Log& log);

/// Refuses damaged spectra, unless the user allows them to be left out, and a cohort with nothing to use.
void require_usable(const std::vector<Catalogue>& catalogues, const ReadOptions& options);

/// Refuses a mix of positive and negative spectra, unless the user pools them.
void check_polarities(const std::vector<Catalogue>& catalogues, PolarityChoice choice, io::Log& log);

}  // namespace multipfa::spectra
