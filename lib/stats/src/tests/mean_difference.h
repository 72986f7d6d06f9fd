#pragma once

#include <Eigen/Core>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "design/linear_model.h"
#include "design/pair_layout.h"
#include "numerics/distributions.h"

namespace multipfa::stats {

struct StandardError {
  double error = 0;
  double df = 0;
};

/// How far the tested class lies above the baseline in one feature.
struct Difference {
  /// Missing where the design explains the values without the class.
  double effect = kMissing;
  /// Student's error, or the linear model's own. Both errors are 0 where no spread is left.
  StandardError classical;
  /// Welch's error, or the clustered one, which allow for unequal spread.
  StandardError sandwich;
  /// The degrees of freedom behind the influence.
  double influence_df = 0;
  /// Where features rest on different units: the error that a spread of 1 would give this one.
  double error_per_spread = 1;
};

/// The Z nearer 0 of the two t statistics.
double cautious_z(const Difference& difference, Precision precision);

/// Over the differences that have an effect.
double mean_influence_df(const std::vector<Difference>& differences);

/// cautious_z in words.
std::string describe_t_statistics(bool modelled);

/// Where Welch's degrees of freedom come from. A linear model always takes them from the design.
enum class WelchDf { FromValues, FromDesign };

/// Compares the class means of one comparison, allowing for its pairs and covariates.
class MeanDifference {
 public:
  /// Fills a vector with one feature's values, in the reading order and of a size near 1.
  using Reader = std::function<void(Index feature, Eigen::VectorXd& values)>;

  /// The layout must outlive this.
  MeanDifference(const PairLayout& layout, WelchDf welch_df);

  /// Whether the covariates leave something of the class, and something to estimate an error from.
  bool has_freedom() const;
  /// The classical error for values with a standard deviation of 1.
  double error_per_spread() const;

  /// The positions of the layout, in the order in which the values are wanted. Plain independent units are
  /// shuffled by this alone, which saves a pass over the values.
  Rows reading_order(const Shuffle& shuffle) const;

  /// Overwrites the values. Unless it is null, `influence` gets a vector of length 1, or 0 with no spread.
  Difference of(Eigen::VectorXd& values, const Shuffle& shuffle = {}, double* influence = nullptr) const;

  /// The same for each feature, on all threads. `influence` gets a column for each.
  std::vector<Difference> of_all(Index features, const Reader& read, const Shuffle& shuffle,
                                 Eigen::MatrixXd* influence = nullptr) const;

 private:
  Difference compare_means(Eigen::VectorXd& values, double* influence) const;
  Difference compare_by_model(Eigen::VectorXd& values, const Shuffle& shuffle, double* influence) const;
  const LinearModel& model_for(const Eigen::VectorXd& values) const;
  Index units() const { return layout_.size() - layout_.pairs; }

  const PairLayout& layout_;
  WelchDf welch_df_;
  /// Empty for plain independent units. With some units paired, entry i takes a pair to share all but
  /// 2^-i of its variance.
  std::vector<LinearModel> models_;
  /// The model that ignores pairs, whose residuals are shuffled when there are covariates.
  std::optional<LinearModel> unpaired_;
  /// Raises the estimated variance within pairs, so that a lucky low one seldom decides the weights.
  double within_margin_ = 1;
  /// Choosing weights from the data gives a feature a second chance, through its pairs. This factor on
  /// their error cuts the far tail of that chance to a quarter.
  double pair_error_margin_ = 1;
};

}  // namespace multipfa::stats
