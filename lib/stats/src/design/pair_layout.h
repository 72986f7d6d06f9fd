#pragma once

#include <Eigen/Core>
#include <vector>

#include "design/columns.h"
#include "multipfa/stats/design.h"
#include "multipfa/stats/results.h"

namespace multipfa::stats {

/// The rows that one comparison uses: the tested class, then the baseline. Each class starts with the
/// units that are in both, in the same order. Everything here is indexed by position in `rows`.
struct PairLayout {
  ClassPair pair;
  Rows rows;
  Index tested = 0;
  Index baseline = 0;
  Index pairs = 0;
  /// For each covariate, its centred and scaled values, or an indicator column for each level.
  std::vector<Eigen::MatrixXd> covariates;
  /// Equal where all categorical covariates are equal.
  std::vector<int> batches;

  Index size() const { return tested + baseline; }
  Pairing pairing() const;
};

PairLayout lay_out(const Design& design, ClassPair pair);

std::vector<Rows> rows_by_class(const Design& design);

/// A rearrangement of a layout: position i gets the values of position shuffle[i]. Empty for none.
using Shuffle = std::vector<Index>;

Rows shuffled_rows(const PairLayout& layout, const Shuffle& shuffle);

}  // namespace multipfa::stats
