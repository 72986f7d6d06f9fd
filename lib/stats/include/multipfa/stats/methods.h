#pragma once

#include <span>
#include <string>
#include <string_view>

#include "multipfa/stats/options.h"

namespace multipfa::stats {

/// What a run asked of its method.
struct MethodUse {
  /// Whether there were pairs or covariates.
  bool modelled = false;
  /// Whether a scale between the classes was taken out.
  bool rescaled = false;
};

/// What a method adds to the paper's estimate of the FDP.
enum class Guards {
  None,
  /// The factors are bounded, and the estimate is capped.
  Basic,
  /// Also allows for the error of the loadings, puts a floor under the estimate, and bounds the FDP given
  /// the factors.
  Full,
};

/// All that other code may know of a method.
struct MethodInfo {
  Method method = Method::Robust;
  std::string_view name;
  /// Ends a sentence that starts with the name.
  std::string_view summary;
  /// Whole sentences for the methods section of a paper.
  std::string (*describe)(MethodUse use) = nullptr;
  /// Whether it takes pairs and covariates. Its correlations then come from residuals.
  bool linear_model = false;
  Guards guards = Guards::None;
  /// Whether it takes out the scale between the classes, and tests fold changes.
  bool rescales = false;
};

/// The default comes first.
std::span<const MethodInfo> all_methods();

const MethodInfo& method_info(Method method);

}  // namespace multipfa::stats
