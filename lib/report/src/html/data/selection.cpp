#include "selection.h"

#include <algorithm>
#include <cmath>
#include <unordered_set>

namespace multipfa::report::html {
namespace {

/// About 3 MB of the page, which the comparisons share.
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

Selection select_features(const Run& run) {
  const analysis::Analysis& analysis = run.analysis;
  const std::size_t most = std::max(kFewestRows, kRowsInAll / analysis.comparisons.size());
  Eigen::Index tallest = 0;
  analysis.tested_values(run.matrix).colwise().sum().maxCoeff(&tallest);
  std::vector<std::size_t> always = run.asked_features;
  always.push_back(analysis.first_feature(tallest));

  Selection selection;
  std::unordered_set<std::size_t> taken;
  const auto take = [&](std::size_t feature) {
    if (taken.insert(feature).second)
      selection.features.push_back(feature);
  };
  std::ranges::for_each(always, take);
  for (const analysis::Comparison& comparison : analysis.comparisons)
    selection.rows.push_back(table_rows(analysis, comparison.as_tested(), most));
  for (const bool only_discoveries : {true, false}) {
    selection.important = selection.features.size();
    for (std::size_t rank = 0; rank < selection.rows.front().size(); ++rank) {
      for (std::size_t i = 0; i < selection.rows.size(); ++i) {
        if (!only_discoveries || rank < analysis.comparisons[i].result.discoveries)
          take(selection.rows[i][rank]);
      }
    }
  }
  for (std::vector<std::size_t>& rows : selection.rows) {
    for (const std::size_t feature : run.asked_features) {
      if (std::ranges::count(rows, feature) == 0)
        rows.push_back(feature);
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

std::vector<std::size_t> shown_units(const stats::Design& design) {
  // More dots would cover each other.
  constexpr std::size_t kUnitsShown = 2000;
  std::vector<std::vector<std::size_t>> by_class(design.class_names.size());
  for (std::size_t row = 0; row < design.classes.size(); ++row)
    by_class[design.classes[row]].push_back(row);
  const std::size_t most = design.classes.size() <= kUnitsShown ? kUnitsShown : kUnitsShown / by_class.size();
  std::vector<std::size_t> rows;
  for (const auto& members : by_class) {
    for (const std::size_t i : evenly_spread(members.size(), most))
      rows.push_back(members[i]);
  }
  return rows;
}

std::vector<std::size_t> evenly_spread(std::size_t count, std::size_t most) {
  std::vector<std::size_t> indices(std::min(count, most));
  for (std::size_t i = 0; i < indices.size(); ++i)
    indices[i] = i * count / indices.size();
  return indices;
}

int class_index(const analysis::Analysis& analysis, const std::string& name) {
  if (const auto gathered = analysis.gathered_classes.find(name); gathered != analysis.gathered_classes.end())
    return gathered->second;
  const auto& names = analysis.design.class_names;
  const auto found = std::ranges::find(names, name);
  return found == names.end() ? -1 : static_cast<int>(found - names.begin());
}

}  // namespace multipfa::report::html
