#pragma once

#include <memory>
#include <optional>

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

/// Each file gets the pixels of its tissues, unless their `count` is given.
std::vector<Slide> open_slides(const CohortOptions& cohort, const SpectraOptions& instrument,
                               const std::vector<CohortFile>& files, io::OutputFiles& outputs, io::Log& log,
                               std::optional<std::size_t> count = {});

}  // namespace multipfa::simulate
