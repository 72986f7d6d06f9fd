#pragma once

#include <Eigen/Core>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "design/layout.h"
#include "numerics/distributions.h"

namespace multipfa::stats {

struct StandardError {
  double error = 0;
  double df = 0;
};

/// How much of one feature the asked columns explain. For a pair, that is how far the tested class lies above
/// the baseline. Otherwise it is the difference between two equal classes that would be as clear.
struct Difference {
  /// Missing where the design explains the values without them. With `parts`, their root mean square.
  double effect = kMissing;
  /// Student's error, or the linear model's own. Both errors are 0 where no spread is left.
  StandardError classical;
  /// Welch's error, or the clustered one, which allow for unequal spread.
  StandardError sandwich;
  /// The degrees of freedom behind the influence.
  double influence_df = 0;
  /// Where features rest on different units: the error that a spread of 1 would give this one.
  double error_per_spread = 1;
  /// For several asked columns: uncorrelated effects with those errors. Else empty.
  Eigen::VectorXd parts = {};
  /// Parts of unequal spread count as this many times fewer (Box 1954).
  double unevenness = 1;
  /// How much of the sandwich rests on few units: 1 / (df + 2), as the cells' own spreads tell. Or else 0.
  double concentration = 0;
};

/// The Z nearer 0 of the two t or F statistics.
double cautious_z(const Difference& difference, Precision precision);

/// cautious_z in words.
std::string describe_t_statistics(bool modelled);

/// Over the differences that have an effect.
double mean_influence_df(const std::vector<Difference>& differences);

/// Few units tell little of unequal spread. So this draws each feature's unevenness towards that of all, and
/// lowers the degrees of freedom of every sandwich and influence to those that their mean concentration
/// gives.
void pool_unequal_spread(std::vector<Difference>& differences);

/// Gives the Z their parts, in the directions of the differences' parts. One difference for each feature.
void add_parts(TestStatistics& statistics, const std::vector<Difference>& differences, Index directions);

/// The linear model of one question, shared by all features. Its layout must outlive it.
class Model {
 public:
  /// Fills a vector with one feature's values, in the reading order and of a size near 1.
  using Reader = std::function<void(Index feature, Eigen::VectorXd& values)>;

  virtual ~Model() = default;

  /// Whether the covariates leave something to ask, and something to estimate an error from.
  virtual bool has_freedom() const = 0;
  /// The classical error for values with a standard deviation of 1.
  virtual double error_per_spread() const = 0;
  /// The positions of the layout, in the order in which the values are wanted. Plain independent units are
  /// shuffled by this alone, which saves a pass over the values.
  virtual Rows reading_order(const Shuffle& shuffle) const = 0;
  /// What multiplies each asked column in the fit of these values.
  virtual Eigen::VectorXd coefficients(Eigen::VectorXd values) const = 0;
  /// Over all features: the variance of the noisiest combination of the asked columns, over that of the
  /// usual.
  virtual double excess_spread(const Eigen::MatrixXd& /*influence*/) const { return 1; }

  /// Overwrites the values. Unless it is null, `influence` gets a vector of length 1, or 0 with no spread.
  Difference of(Eigen::VectorXd& values, const Shuffle& shuffle = {}, double* influence = nullptr) const;

  /// The same for each feature, on all threads. `influence` gets a column for each.
  std::vector<Difference> of_all(Index features, const Reader& read, const Shuffle& shuffle,
                                 Eigen::MatrixXd* influence = nullptr) const;

 protected:
  static bool has_spread(double squares, Index count);
  static Difference without_spread(double effect, double df);

 private:
  virtual Index influence_size() const = 0;
  virtual Difference compare(Eigen::VectorXd& values, const Shuffle& shuffle, double* influence) const = 0;
};

/// Where Welch's degrees of freedom come from. A linear model always takes them from the design.
enum class WelchDf { FromValues, FromDesign };

/// `values` is the whole matrix, which tells how alike the rows of one unit are.
std::unique_ptr<Model> model_of(const Layout& layout, const Eigen::MatrixXd& values, WelchDf welch_df);

}  // namespace multipfa::stats
