#pragma once

#include "multipfa/simulate/tissue_study.h"
#include "runs.h"

namespace multipfa::validation {

/// Two classes on some slides, with centroids of about 100 lipids.
struct TissueScenario {
  std::size_t slides = 3;
  simulate::CohortOptions cohort = {.classes = {"control", "case"}, .units = 12, .pixels = 100, .markers = 5};
  simulate::TissueStudyOptions study = {.types = {"tumour", "stroma", "necrosis"}};
};

struct TypeRates {
  /// Against the true types, given their number.
  Estimate rand_index;
  double lowest_index = 0;
  /// How often `auto` finds that number.
  Estimate right_count;
};

TypeRates measure_types(const TissueScenario& scenario, std::size_t runs);

struct WithinRates {
  Estimate false_share;
  Estimate power;
  /// The share of cohorts with any discovery.
  Estimate with_list;
  /// Cohorts that were drawn again, since a map did not fit.
  std::size_t refused = 0;
};

enum class Tested { Tumour, WholeCores };

/// From the raw files through MultiPFALabels to MultiPFA's list. The segment that holds most of the true
/// tumour is taken for it, as a user would name it from the stain.
WithinRates measure_within(const TissueScenario& scenario, Tested tested, std::size_t runs);

}  // namespace multipfa::validation
