#pragma once

#include "catalogue/catalogue.h"

namespace multipfa::spectra {

/// Records of no stated type take the type of the file.
std::unique_ptr<SpectrumFile> catalogued_file(Catalogue catalogue, io::Log& log);

}  // namespace multipfa::spectra
