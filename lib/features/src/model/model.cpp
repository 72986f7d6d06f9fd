#include "multipfa/features/model.h"

#include "multipfa/io/wording.h"

namespace multipfa::features {

ApplyOptions apply_options(const FeatureOptions& options) {
  return {options.normalization, options.standard_mz, options.min_tic, options.lock_tolerance};
}

std::string normalization_label(const ApplyOptions& options) {
  switch (options.normalization) {
    case Normalization::Tic:
      return "tic";
    case Normalization::Rms:
      return "rms";
    case Normalization::MedianRatio:
      return "median_ratio";
    case Normalization::Standard:
      return io::concat("standard ", options.standard_mz.value_or(0));
    case Normalization::None:
      break;
  }
  return "none";
}

}  // namespace multipfa::features
