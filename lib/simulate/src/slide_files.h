#pragma once

#include <memory>

#include "multipfa/spectra/writer.h"
#include "spectrometer.h"

namespace multipfa::simulate {

/// One file, open and ready for its spectra.
struct Slide {
  std::string name;
  std::vector<Tissue> tissues;
  Drift drift;
  bool continuous = false;
  double baseline = 1;
  double failed = 0;
  std::unique_ptr<spectra::SpectrumWriter> writer = {};
};

/// Refuses a name that ends like neither imzML nor mzML.
bool is_imaging(const CohortFile& file);

/// Each file gets the pixels of its tissues, unless their `counts` are given.
std::vector<Slide> open_slides(const CohortOptions& cohort, const SpectraOptions& instrument,
                               const std::vector<CohortFile>& files,
                               const std::vector<std::vector<Tissue>>& dealt,
                               const std::vector<std::size_t>& counts, io::OutputFiles& outputs,
                               io::Log& log);

}  // namespace multipfa::simulate
