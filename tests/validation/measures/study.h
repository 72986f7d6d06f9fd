#pragma once

#include <filesystem>
#include <string>
#include <variant>

#include "multipfa/features/matrix.h"
#include "multipfa/simulate/planting.h"
#include "runs.h"

namespace multipfa::validation {

using PlantedEffect = std::variant<simulate::Effect, simulate::FoldEffect>;

struct Study {
  /// The file's folder and stem, such as `breast/binned`.
  std::string name;
  features::FeatureMatrix matrix;
  simulate::PlantedStudy planted;
  /// False where the classes differ so much that random groups of rows would differ too.
  bool takes_planting = true;

  bool fits(const simulate::Layout& layout) const { return layout.spectra_needed() <= planted.rows(); }
  /// The source must not outlive the study.
  TrialSource trials(PlantedEffect effect, const simulate::Layout& layout) const;
};

Study read_study(const std::filesystem::path& path);

}  // namespace multipfa::validation
