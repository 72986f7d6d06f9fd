#pragma once

#include <Eigen/Core>
#include <cstddef>
#include <vector>

#include "multipfa/matrix/matrix.h"

namespace multipfa::annotate {

/// How two features vary together between the units of a class.
struct Covariation {
  /// 0 where either does not vary.
  double correlation = 0;
  /// How many times larger the second's signal is than the first's. It comes from their variation, so a
  /// baseline under both does not change it. Has a meaning only for a positive correlation.
  double ratio = 0;
};

/// Compares features after taking out the class means, since any two markers correlate across classes.
/// The matrix must outlive this object.
class WithinClasses {
 public:
  explicit WithinClasses(const matrix::FeatureMatrix& matrix);

  Covariation compare(std::size_t first, std::size_t second) const;
  double mean(std::size_t feature) const { return values_.col(static_cast<Eigen::Index>(feature)).mean(); }

  /// Whether there are enough units to judge a correlation at all.
  bool enough_units() const { return degrees_of_freedom_ >= 3; }
  /// The correlation that lies this many standard errors above none.
  double chance_correlation(double standard_errors) const;

 private:
  /// Adjacent rows of one class.
  struct RowRun {
    Eigen::Index first = 0;
    Eigen::Index size = 0;
    Eigen::Index class_index = 0;
  };

  Eigen::VectorXd residuals(std::size_t feature) const;

  const Eigen::MatrixXd& values_;
  std::vector<RowRun> runs_;
  Eigen::VectorXd class_sizes_;
  double degrees_of_freedom_ = 0;
};

}  // namespace multipfa::annotate
