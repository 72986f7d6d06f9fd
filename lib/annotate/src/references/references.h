#pragma once

#include <vector>

#include "chemistry.h"
#include "compounds.h"
#include "multipfa/annotate/annotate.h"
#include "peptides.h"

namespace multipfa::annotate {

struct References {
  std::vector<Compound> contaminants;
  std::vector<Compound> compounds;
  /// The user's choice of ions for `compounds`, or empty.
  std::vector<Ion> adducts;
  PeptideIndex peptides;

  bool offer_candidates() const { return !compounds.empty() || !peptides.masses().empty(); }
};

}  // namespace multipfa::annotate
