#pragma once

#include <filesystem>
#include <string>

#include "multipfa/features/matrix.h"
#include "multipfa/simulate/planting.h"
#include "runs.h"

namespace multipfa::validation {

struct Study {
  /// The file's folder and stem, such as `breast/binned`.
  std::string name;
  features::FeatureMatrix matrix;
  simulate::PlantedStudy planted;

  bool fits(const simulate::Layout& layout) const { return layout.spectra_needed() <= planted.rows(); }
  /// The source must not outlive the study.
  TrialSource trials(simulate::Effect effect, const simulate::Layout& layout) const;
};

Study read_study(const std::filesystem::path& path);

}  // namespace multipfa::validation
