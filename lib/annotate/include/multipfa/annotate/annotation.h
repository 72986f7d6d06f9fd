#pragma once

#include <cstddef>
#include <limits>
#include <map>
#include <string>
#include <vector>

#include "multipfa/io/released.h"

namespace multipfa::annotate {

/// Something whose mass fits a feature. Never an identification.
struct Candidate {
  /// A peptide sequence or a compound's name.
  std::string name;
  /// Protein accessions, where it is a peptide.
  std::vector<std::string> proteins;
  /// Such as `[M+H]+`.
  std::string ion;
  double mz = 0;
  /// Feature minus candidate.
  double error_ppm = 0;
};

struct FeatureAnnotation {
  /// From 1, shared by the isotopes of one molecule. A feature on its own has a group to itself.
  int isotope_group = 0;
  /// 0 for the monoisotopic member, 1 for the next, and so on.
  int isotope = 0;
  double monoisotopic_mz = std::numeric_limits<double>::quiet_NaN();
  /// `Na` or `K` where the group is likely that adduct of the group at `adduct_of_mz`; else empty.
  std::string adduct;
  double adduct_of_mz = std::numeric_limits<double>::quiet_NaN();
  /// What known contaminant fits, and of which kind (`trypsin`, `matrix`, `keratin`); else empty.
  std::string contaminant;
  std::string contaminant_kind;
  /// The closest few, and how many fit in all.
  std::vector<Candidate> candidates;
  std::size_t candidate_count = 0;
  /// How far a mass may lie from the feature and still fit, in Da.
  double tolerance = 0;
  /// Whether that tolerance is so wide that a fit says little.
  bool weak_evidence = false;
};

struct Annotations {
  /// By feature index: every feature that was asked for, and the other members of its isotope group.
  std::map<std::size_t, FeatureAnnotation> features;
  /// Whether the user gave anything to take candidates from.
  bool searched_candidates = false;
  /// Whether any mass was known well enough to be compared with the contaminants.
  bool searched_contaminants = false;

  MULTIPFA_BINDS(features, searched_candidates)
};

}  // namespace multipfa::annotate
