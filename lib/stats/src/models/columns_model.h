#pragma once

#include <Eigen/Core>
#include <array>
#include <vector>

#include "models/model.h"

namespace multipfa::stats {

/// Least squares for any asked columns. The rows of a unit are compared with each other, and units with each
/// other as far as that tells anything. The sandwich error is clustered by unit.
class ColumnsModel final : public Model {
 public:
  /// `within` is the share of a value's variance that the other rows of its unit do not have.
  explicit ColumnsModel(const Layout& layout, double within = 1);

  /// How many of the asked columns the others leave anything of.
  Index directions() const { return basis_.cols() - nuisance_; }
  double residual_df() const { return residual_df_; }

  bool has_freedom() const override { return directions() > 0 && residual_df_ >= 2 && !rests_on_one_unit_; }
  double error_per_spread() const override { return 2 / std::sqrt(static_cast<double>(basis_.rows())); }
  Rows reading_order(const Shuffle& shuffle) const override;
  /// These three need every direction.
  Eigen::VectorXd coefficients(Eigen::VectorXd values) const override;
  double excess_spread(const Eigen::MatrixXd& influence) const override;
  /// The classical error of a weighed sum of the coefficients, for values with a standard deviation of 1.
  double error_per_spread_of(const Eigen::VectorXd& contrast) const {
    return (to_coefficients_.transpose() * contrast).norm();
  }
  /// Its classical and its sandwich error for these values.
  std::array<StandardError, 2> errors_of(const Eigen::VectorXd& contrast, Eigen::VectorXd values) const;

  /// Turns values into residuals, and returns their coordinates in the basis.
  Eigen::VectorXd fit(Eigen::VectorXd& values) const;

 private:
  Index influence_size() const override { return basis_.rows(); }
  Difference compare(Eigen::VectorXd& values, const Shuffle& shuffle, double* influence) const override;
  void build_basis(double within, double between);
  void group_units();
  void weigh_units();
  void tabulate_squares();
  /// Of the sandwich: its trace, each group's part in that, then the entries of its lower triangle.
  Eigen::VectorXd sandwich_sums(const Eigen::VectorXd& residuals, bool only_trace) const;
  void describe_spread(const Eigen::VectorXd& sums, Difference& difference) const;
  void whiten(Eigen::VectorXd& values) const;
  /// The sums over each unit's rows.
  Eigen::MatrixXd by_unit(Eigen::MatrixXd of_rows) const;

  const Layout& layout_;
  /// Empty where all rows are independent.
  std::vector<Rows> units_;
  /// What is kept of a row's distance from its unit's mean, and for each unit of that mean.
  double within_weight_ = 1;
  std::vector<double> between_weights_;
  /// Orthonormal, with the asked columns last.
  Eigen::MatrixXd basis_;
  Index nuisance_ = 0;
  Eigen::MatrixXd to_coefficients_;
  /// The asked part of the basis, raised by what the fit takes out of each unit's residuals (as in HC2).
  Eigen::MatrixXd weights_;
  /// Rows count in the correlation of the Z as they do in each Z, since a small class may have its own.
  Eigen::VectorXd influence_weights_;
  double influence_df_ = 0;
  /// The covariates, whose residuals are what is shuffled (Freedman and Lane 1983).
  Eigen::MatrixXd unshuffled_;
  /// For each unit its group, whose units have the same cells, and each group's degrees of freedom.
  std::vector<int> group_of_unit_;
  Eigen::ArrayXd group_df_;
  /// For independent rows: what each squared residual adds to each of the sandwich_sums.
  Eigen::MatrixXd of_squares_;
  double residual_df_ = 0;
  double sandwich_df_ = 1;
  /// What chance makes of the sandwich's unevenness where all units have one spread.
  double usual_unevenness_ = 1;
  bool rests_on_one_unit_ = false;
};

/// For ColumnsModel: the median over the features. With one value for all, none gets a second chance.
double share_within_units(const Layout& layout, const Eigen::MatrixXd& values);

}  // namespace multipfa::stats
