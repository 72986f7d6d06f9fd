#pragma once

#include <stdexcept>
#include <string>
#include <vector>

namespace multipfa::stats {

struct Covariate {
  std::string name;
  /// Whether equal values mark one level, such as a slide, rather than a quantity.
  bool categorical = false;
  /// One for each row.
  std::vector<double> values;
};

/// What each row of a matrix is.
struct Design {
  std::vector<std::string> class_names;
  /// For each row, an index into `class_names`.
  std::vector<int> classes;
  /// Rows with the same number come from one unit, at most one in each class. Empty: all are independent.
  std::vector<int> units;
  std::vector<Covariate> covariates;
};

/// Indices into Design::class_names. A positive Z means higher in `tested`.
struct ClassPair {
  int tested = 0;
  int baseline = 0;
};

/// A design or an option that cannot be analysed. The message names the class, covariate or option.
class DesignError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

}  // namespace multipfa::stats
