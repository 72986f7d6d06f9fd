#pragma once

#include <Eigen/Core>
#include <vector>

namespace multipfa::validation {

struct PlanningCell {
  std::size_t units = 0;
  double fold_change = 0;
  /// The mean over the pilots, and over the new studies.
  double forecast = 0;
  double measured = 0;
};

/// Independent rows, or with `paired` two for each patient.
Eigen::MatrixXd simulated_patients(std::size_t patients, bool paired);

/// Splits the rows at random into a pilot and follow-ups of each size that they allow. In each, 5% of the
/// features are changed, half up and half down, and the rows are then scaled to one total.
std::vector<PlanningCell> measure_planning(const Eigen::MatrixXd& rows, bool paired, std::size_t pilot_units,
                                           std::size_t runs);

}  // namespace multipfa::validation
