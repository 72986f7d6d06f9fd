#include "multipfa/features/plan.h"

namespace multipfa::features {

Plan plan_windows(const spectra::Cohort& cohort, const FeatureOptions& options, io::Log& log) {
  return plan_from_files(cohort, options, log);
}

Plan plan_windows(const spectra::Cohort& cohort, const labels::Assignment& assignment,
                  const FeatureOptions& options, io::Log& log) {
  return plan_from_units(cohort, assignment, options, log);
}

}  // namespace multipfa::features
