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
};

/// Throws io::Error where the rows allow no analysis. `unit_advice` is added where a class has too few units.
StudyDesign design_study(const std::vector<labels::Group>& rows,
                         const std::vector<std::string>& covariate_names, const AnalysisOptions& options,
                         const std::string& unit_advice, io::Log& log);

}  // namespace multipfa::analysis
