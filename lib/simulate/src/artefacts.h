#pragma once

#include "chemistry.h"

namespace multipfa::simulate {

/// Gives some molecules the further peaks that their kind has in real spectra. Proteins get a second charge
/// and humps, lipids satellites, and a few peptides a second charge. The truth does not list them.
void add_artefacts(const CohortOptions& cohort, Analytes analytes, Chemistry& chemistry);

}  // namespace multipfa::simulate
