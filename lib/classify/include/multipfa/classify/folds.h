#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <vector>

namespace multipfa::classify {

using Rows = std::vector<Eigen::Index>;

/// The class and the unit of each row, both from 0. A unit has several rows where it has several classes.
struct Labelling {
  int class_count = 0;
  std::vector<int> classes;
  std::vector<int> units;

  Labelling of_rows(const Rows& rows) const;
  std::vector<int> class_sizes() const;
  int unit_count() const;
};

/// For each row, one of at most `count` folds. A unit's rows share their fold, and each class is spread
/// evenly. The same seed gives the same folds on every machine.
std::vector<int> deal_folds(const Labelling& labelling, int count, std::uint64_t seed);

/// Gives the folds to other units of the same classes, so that each keeps its size and its mix.
std::vector<int> shuffle_folds(const Labelling& labelling, std::vector<int> folds, std::uint64_t seed);

}  // namespace multipfa::classify
