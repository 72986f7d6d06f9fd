#pragma once

#include <Eigen/Core>
#include <vector>

#include "design/columns.h"
#include "multipfa/stats/question.h"

namespace multipfa::stats {

/// A question as the models need it. Everything here is indexed by position in `rows`.
struct Layout {
  /// For a pair: the tested class, then the baseline. Each starts with the units that are in both, in the
  /// same order.
  Rows rows;
  /// All 0 for any other question.
  Index tested = 0;
  Index baseline = 0;
  Index pairs = 0;
  /// For each covariate, its centred and scaled values, or an indicator column for each level. Any main
  /// effects follow.
  std::vector<Eigen::MatrixXd> covariates;
  /// Equal where all categorical covariates are equal.
  std::vector<int> batches;
  Eigen::MatrixXd asked;
  /// Outside pairs: each position's unit, from 0 without gaps. Empty where all are independent.
  std::vector<int> units;
  /// Outside pairs: equal where the asked columns and main effects are, or else for each quarter of a
  /// quantity.
  std::vector<int> cells;
  /// Where the effect is one fold change: how much of it each position has. Main effects are left as they
  /// are.
  Eigen::VectorXd along;

  bool is_pair() const { return tested > 0; }
  Index size() const { return is_pair() ? tested + baseline : asked.rows(); }
  Pairing pairing() const;
};

Layout lay_out(const Question& question);

/// What a test needs of some positions of a layout that is no pair. A model of it has no coefficients until
/// it is given `rows`, which saves time.
Layout part_of(const Layout& layout, const Rows& positions);

/// For each unit, its positions.
std::vector<Rows> positions_by_unit(const Layout& layout);

/// Orthonormal columns for all that these, or the covariates, explain beyond the mean.
Eigen::MatrixXd centred_basis(const Eigen::MatrixXd& columns);
Eigen::MatrixXd covariate_basis(const Layout& layout);

/// The asked columns less what these explain. Dividing a feature along them leaves the effects of these
/// alone.
Eigen::MatrixXd asked_beyond(const Layout& layout, const Eigen::MatrixXd& columns);

std::vector<Rows> rows_by_class(const Design& design);

/// A rearrangement of a layout: position i gets the values of position shuffle[i]. Empty for none.
using Shuffle = std::vector<Index>;

Rows shuffled_rows(const Layout& layout, const Shuffle& shuffle);

}  // namespace multipfa::stats
