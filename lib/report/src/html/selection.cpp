#include "selection.h"

#include <algorithm>
#include <cmath>
#include <unordered_set>

namespace multipfa::report::html {
namespace {

constexpr std::size_t kRowsInAll = 60'000;
constexpr std::size_t kFewestRows = 50;

/// A molecule has the row of its lightest feature.
std::vector<std::size_t> table_rows(const analysis::Analysis& analysis, const stats::PairResult& result,
                                    std::size_t most) {
  std::vector<std::size_t> rows = analysis::strongest_first(result);
  const auto others = std::stable_partition(rows.begin(), rows.end(),
                                            [&](std::size_t j) { return result.tests[j].significant; });
  // Features that separate the classes may have no Z, yet are often the best markers.
  std::vector<std::size_t> separated;
  std::vector<std::size_t> constant;
  for (std::size_t j = 0; j < result.tests.size(); ++j) {
    if (std::isnan(result.tests[j].z))
      (result.effects[j].status == stats::Status::Constant ? constant : separated).push_back(j);
  }
  rows.insert(others, separated.begin(), separated.end());
  rows.insert(rows.end(), constant.begin(), constant.end());
  rows.resize(std::min(rows.size(), most));
  for (std::size_t& row : rows)
    row = analysis.first_feature(row);
  return rows;
}

}  // namespace

std::vector<std::size_t> Selection::leading(std::size_t most) const {
  return {features.begin(), features.begin() + static_cast<std::ptrdiff_t>(std::min(most, features.size()))};
}

Selection select_features(const analysis::Analysis& analysis) {
  const std::size_t most = std::max(kFewestRows, kRowsInAll / analysis.comparisons.size());
  Selection selection;
  for (const analysis::Comparison& comparison : analysis.comparisons)
    selection.rows.push_back(table_rows(analysis, comparison.as_tested(), most));
  std::unordered_set<std::size_t> taken;
  for (std::size_t rank = 0; rank < selection.rows.front().size(); ++rank) {
    for (const auto& rows : selection.rows) {
      if (taken.insert(rows[rank]).second)
        selection.features.push_back(rows[rank]);
    }
  }
  return selection;
}

std::vector<std::size_t> features_of_row(const analysis::Analysis& analysis, std::size_t feature) {
  const std::optional<std::size_t> molecule = analysis.tested_as(feature);
  if (!analysis.molecules || !molecule)
    return {feature};
  std::vector<std::size_t> features = analysis.molecules->list[*molecule].features;
  // Another charge lies too far away for one picture.
  for (const analysis::LinkedPart& part : analysis.parts_of(*molecule)) {
    if (!matrix::is_charge(part.kind))
      features.push_back(part.feature);
  }
  std::ranges::sort(features);
  return features;
}

std::vector<std::size_t> evenly_spread(std::size_t count, std::size_t most) {
  std::vector<std::size_t> indices(std::min(count, most));
  for (std::size_t i = 0; i < indices.size(); ++i)
    indices[i] = i * count / indices.size();
  return indices;
}

int class_index(const analysis::Analysis& analysis, const std::string& name) {
  const auto& names = analysis.design.class_names;
  const auto found = std::ranges::find(names, name);
  return found == names.end() ? -1 : static_cast<int>(found - names.begin());
}

}  // namespace multipfa::report::html
