#pragma once

#include <string_view>
#include <vector>

#include "references/references.h"

namespace multipfa::annotate {

/// Looks up masses among the ions that the references give in one polarity. They must outlive this object.
class Matcher {
 public:
  Matcher(const References& references, bool negative);
  Matcher(const Matcher&) = delete;
  Matcher& operator=(const Matcher&) = delete;

  /// Names the closest contaminant within the annotation's tolerance; false where there is none.
  bool flag_contaminant(double mz, FeatureAnnotation& annotation) const;

  /// Counts the candidates within the annotation's tolerance, and keeps the closest.
  void add_candidates(double mz, FeatureAnnotation& annotation) const;

 private:
  struct CompoundIon {
    const Compound* compound;
    std::string_view ion;
  };
  struct IonTable {
    /// Rising.
    std::vector<double> mz;
    std::vector<CompoundIon> ions;
  };

  IonTable ionise(const std::vector<Compound>& compounds, const std::vector<Ion>& ions) const;

  const PeptideIndex& peptides_;
  bool negative_;
  std::vector<Ion> by_proton_;
  std::vector<Ion> adducts_;
  IonTable contaminants_;
  IonTable compounds_;
};

}  // namespace multipfa::annotate
