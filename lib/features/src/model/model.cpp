#include "multipfa/features/model.h"

#include <algorithm>

#include "multipfa/io/wording.h"

namespace multipfa::features {

ApplyOptions apply_options(const FeatureOptions& options) {
  return {options.normalization, options.standard_mz, options.min_tic, options.lock_tolerance};
}

std::string_view normalization_name(Normalization normalization) {
  return std::ranges::find(kNormalizationNames, normalization, [](const auto& entry) { return entry.second; })
      ->first;
}

std::string normalization_label(const ApplyOptions& options) {
  const std::string_view name = normalization_name(options.normalization);
  return options.normalization == Normalization::Standard
             ? io::concat(name, ' ', options.standard_mz.value_or(0))
             : std::string(name);
}

}  // namespace multipfa::features
