#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "multipfa/report/run.h"

namespace multipfa::report {

/// One feature in one comparison.
struct ResultRow {
  const matrix::Window* window;
  const analysis::Comparison* comparison;
  std::size_t feature;
  /// Null where the feature was not annotated.
  const annotate::FeatureAnnotation* annotation;
  bool searched_candidates;
  /// Its place among what was tested.
  std::optional<std::size_t> molecule;
  /// The row stands for the whole molecule.
  bool is_molecule = false;
  /// Null for a pair.
  const analysis::Asked* asked = nullptr;

  const stats::FeatureTest& test() const { return comparison->result.tests[feature]; }
  const stats::FeatureEffect& effect() const {
    return is_molecule && molecule ? comparison->as_tested().effects[*molecule]
                                   : comparison->result.effects[feature];
  }
};

ResultRow result_row(const Run& run, const analysis::Comparison& comparison, std::size_t feature);

/// What a method that tests no fold change has in its place is the plain ratio of the means.
inline stats::TestedFoldChange effect_of(const ResultRow& row) {
  return row.effect().tested.value_or(stats::TestedFoldChange{row.effect().log2_fold_change});
}

/// How a discovery differs, such as "higher in a than in b" or "falls with dose". Empty for any other row.
std::string pattern_of(const ResultRow& row);

/// Its given name, or "may be" what fits its mass; else empty.
std::string likely_name(const ResultRow& row);

/// The significant rows of all comparisons, strongest first.
std::vector<ResultRow> significant_rows(const Run& run);

/// Of those, the first of each molecule.
std::vector<ResultRow> molecule_rows(const Run& run);

/// A missing value is std::monostate, never NaN.
using Cell = std::variant<std::monostate, bool, long long, double, std::string>;

struct Column {
  std::string_view name;
  Cell (*value)(const ResultRow& row);
};

/// The columns of the result tables: statistics, annotation, then what later releases added.
std::span<const Column> result_columns();

std::string_view status_name(stats::Status status);

}  // namespace multipfa::report
