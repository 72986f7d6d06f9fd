#include <algorithm>

#include "components.h"
#include "data.h"
#include "packing.h"

namespace multipfa::report::html {
namespace {

constexpr std::size_t kUnitsShown = 2000;
constexpr std::size_t kUnitValuesInAll = 450'000;
constexpr std::size_t kComponentValues = 1'000'000;

/// Every row, or in a very large study a sample of each class.
std::vector<std::size_t> shown_units(const stats::Design& design) {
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

Json component_data(const Eigen::MatrixXd& values, const std::vector<std::size_t>& rows) {
  const auto columns = evenly_spread(values.cols(), kComponentValues / rows.size());
  const auto components = principal_components(values(rows, columns));
  if (!components)
    return nullptr;
  const auto scores = [&](int k) {
    return packed(std::vector<float>(components->scores.col(k).begin(), components->scores.col(k).end()));
  };
  return {{"x", scores(0)},
          {"y", scores(1)},
          {"shares", {components->shares[0], components->shares[1]}},
          {"featureCount", columns.size()}};
}

}  // namespace

Json unit_data(const Run& run, const Selection& selection) {
  const matrix::FeatureMatrix& matrix = run.matrix;
  const std::vector<std::size_t> rows = shown_units(run.analysis.design);
  std::vector<std::string> names;
  std::vector<int> classes;
  for (const std::size_t row : rows) {
    names.push_back(matrix.rows[row].unit);
    classes.push_back(run.analysis.design.classes[row]);
  }
  const std::vector<std::size_t> features = selection.leading(kUnitValuesInAll / (rows.size() + 5));
  std::vector<float> values;
  std::vector<float> windows;
  for (const std::size_t j : features) {
    for (const std::size_t row : rows)
      values.push_back(static_cast<float>(matrix.values(row, j)));
    windows.push_back(static_cast<float>(matrix.windows[j].low - matrix.windows[j].mz));
    windows.push_back(static_cast<float>(matrix.windows[j].high - matrix.windows[j].mz));
  }
  return {{"count", matrix.rows.size()},
          {"names", names},
          {"classes", classes},
          {"features", features},
          {"values", packed(values)},
          {"windows", packed(windows)},
          {"components", component_data(matrix.values, rows)}};
}

}  // namespace multipfa::report::html
