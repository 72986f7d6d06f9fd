#pragma once

#include <Eigen/Core>
#include <vector>

#include "design/columns.h"
#include "multipfa/stats/results.h"
#include "multipfa/stats/statistics.h"

namespace multipfa::stats {

struct Slope {
  double beta = kMissing;
  double error = kMissing;
  Status status = Status::Ok;
};

/// The multinomial logit of the class on each feature alone. Where a feature splits the classes into
/// groups that do not overlap, each group gets its own fit, which is the limit of the joint one.
class Multinomial {
 public:
  /// Fits every feature. `values` must outlive this.
  Multinomial(const Eigen::MatrixXd& values, std::vector<Rows> classes);

  /// For each pair, each feature's slope, with errors clustered by `units` unless that is empty.
  std::vector<std::vector<Slope>> slopes(const std::vector<ClassPair>& pairs,
                                         const std::vector<int>& units) const;

  /// The Wald Z of those slopes for independent units.
  TestStatistics statistics(ClassPair pair) const;

 private:
  class Feature;

  Index features_per_task() const;

  const Eigen::MatrixXd& values_;
  std::vector<Rows> classes_;
  /// For each feature, the intercept of each class, then its slope; missing where it has no fit.
  Eigen::MatrixXd coefficients_;
};

}  // namespace multipfa::stats
