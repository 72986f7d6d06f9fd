#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "multipfa/simulate/random.h"

namespace multipfa::simulate {

/// The monoisotopic m/z of [M+H]+.
double peptide_mz(std::string_view sequence);

/// A random tryptic peptide with no missed cleavage, within about one residue of `mz`.
std::string tryptic_peptide(double mz, Random& random);

/// A random protein from which trypsin frees each of these peptides.
std::string protein_around(const std::vector<std::string>& peptides, Random& random);

}  // namespace multipfa::simulate
