#pragma once

#include <Eigen/Core>
#include <vector>

namespace multipfa::stats {

/// The length that some standard normal parts exceed as often as one exceeds a |Z|.
class ChiLengths {
 public:
  /// Each table is worked out once.
  static const ChiLengths& of(Eigen::Index parts);

  double at(double z) const;

 private:
  std::vector<double> lengths_;
};

/// The sum over j of the chance that a noncentral chi-square with `df` degrees of freedom and noncentrality
/// (scale[j] common[j])^2 exceeds scale[j]^2 cut. Each term is within about 8% for 2 degrees, and nearer for
/// more.
double noncentral_tail_sum(const Eigen::VectorXd& common, const Eigen::VectorXd& scale, double df,
                           double cut);

}  // namespace multipfa::stats
