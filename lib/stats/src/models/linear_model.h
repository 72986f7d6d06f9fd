#pragma once

#include <Eigen/Core>

#include "design/layout.h"

namespace multipfa::stats {

/// The least-squares model of a pair of classes, shared by all features. It sees pairs as their difference
/// and, unless every unit is paired, their sum, so that its observations are uncorrelated.
class LinearModel {
 public:
  /// `within` is the share of a value's variance that its partner does not have: 1 - their correlation.
  explicit LinearModel(const Layout& layout, double within = 1);

  /// False when the covariates leave nothing of the class. Nothing else may be used then.
  bool estimable() const { return estimable_; }
  double residual_df() const { return static_cast<double>(basis_.rows() - basis_.cols()); }
  /// The degrees of freedom of the clustered error, by Satterthwaite's rule (Bell and McCaffrey, 2002).
  double clustered_df() const { return clustered_df_; }
  /// Takes the effect that fit() returns, and its errors, to the scale of the values.
  double effect_unit() const { return effect_unit_; }
  Index units() const { return basis_.rows() - sums_; }

  /// Turns values in the layout's order into the model's observations: the differences, the unpaired
  /// values, then the sums.
  Eigen::VectorXd observe(const Eigen::VectorXd& values) const;
  /// Removes from observations what the model explains without the class.
  void remove_covariates(Eigen::VectorXd& observations) const;
  /// Turns observations into residuals, and returns the class effect in units of its weights' length.
  double fit(Eigen::VectorXd& observations) const;
  /// Each unit's part in the error of that effect; the length of this is the clustered (CR2) error.
  Eigen::VectorXd influence(const Eigen::VectorXd& residuals) const;

 private:
  bool extend_basis(const Eigen::VectorXd& values);
  void weigh_units();

  Index tested_;
  Index pairs_;
  Index sums_;
  double within_;
  /// Orthonormal, with the class last.
  Eigen::MatrixXd basis_;
  Eigen::VectorXd weights_;
  double clustered_df_ = 1;
  double effect_unit_ = 1;
  bool estimable_ = false;
};

}  // namespace multipfa::stats
