#pragma once

#include <string>
#include <vector>

#include "multipfa/analysis/analysis.h"

namespace multipfa::analysis {

/// What will be compared with what.
struct StudyDesign {
  stats::Design design;
  std::vector<std::size_t> units_per_class;
  int baseline = 0;
  std::vector<stats::ClassPair> pairs;
  /// In place of the pairs.
  std::optional<Asked> asked;
  std::vector<std::size_t> class_order;
};

/// Throws io::Error where the rows allow no analysis. `unit_advice` is added where a class has too few units.
StudyDesign design_study(const std::vector<labels::Group>& rows,
                         const std::vector<std::string>& covariate_names, const AnalysisOptions& options,
                         const std::string& unit_advice, io::Log& log);

/// For Analysis::fitting_question.
std::string fitting_question(const StudyDesign& study, const AnalysisOptions& options);

/// Gathers the classes of a trend into thirds, where they are too many to show.
void gather_classes(Analysis& analysis);

}  // namespace multipfa::analysis
