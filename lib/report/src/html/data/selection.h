#pragma once

#include <cstddef>
#include <vector>

#include "multipfa/report/run.h"

namespace multipfa::report::html {

/// Which features the report has room for.
struct Selection {
  /// For each comparison, the features of its table: discoveries first, then the strongest of the rest.
  std::vector<std::vector<std::size_t>> rows;
  /// All of those once: what was asked for, the tallest, the discoveries, then the rest. The comparisons take
  /// turns, so that any first few serve each alike.
  std::vector<std::size_t> features;
  /// How many come before the rest.
  std::size_t important = 0;

  std::vector<std::size_t> leading(std::size_t most) const;
};

Selection select_features(const Run& run);

/// The features that make up what a row stands for.
std::vector<std::size_t> features_of_row(const analysis::Analysis& analysis, std::size_t feature);

/// Every row, or in a very large study a sample of each class.
std::vector<std::size_t> shown_units(const stats::Design& design);

/// Up to `most` of the indices below `count`, evenly spread and rising.
std::vector<std::size_t> evenly_spread(std::size_t count, std::size_t most);

/// The index of a class in the analysis; -1 for any other name.
int class_index(const analysis::Analysis& analysis, const std::string& name);

}  // namespace multipfa::report::html
