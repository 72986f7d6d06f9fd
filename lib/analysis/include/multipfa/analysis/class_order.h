#pragma once

#include <optional>
#include <string>
#include <vector>

namespace multipfa::analysis {

/// The values of classes such as 0.1 and 10, 500 nM and 1 uM, day 3, grade II, or low and high.
struct Amounts {
  /// One for each class. A control counts as 0.
  std::vector<double> values;
  /// That of the values, such as nM; may be empty.
  std::string unit;
  /// Only their order has a meaning.
  bool are_ranks = false;
  /// The names say that they are amounts. Those such as species 1 and species 2 may only be numbered.
  bool are_certain = false;
};

/// Empty unless every name has a value, and all are of one kind.
std::optional<Amounts> amounts_of(const std::vector<std::string>& names);

/// Indices into `names`, in the order that a reader expects: by value where there is one, and else by name.
std::vector<std::size_t> usual_order(const std::vector<std::string>& names);

}  // namespace multipfa::analysis
