#include <algorithm>
#include <set>

#include "components.h"
#include "data.h"
#include "html/packing.h"
#include "multipfa/labels/batches.h"

namespace multipfa::report::html {
namespace {

/// 2.4 MB of the page.
constexpr std::size_t kUnitValuesInAll = 450'000;
/// It bounds the time. Two components need only a sample of the features.
constexpr std::size_t kComponentValues = 1'000'000;

Json component_data(const Run& run, const std::vector<std::size_t>& rows, const std::vector<int>& classes) {
  const Eigen::MatrixXd& all = run.analysis.tested_values(run.matrix);
  const Eigen::MatrixXd values = all(rows, evenly_spread(all.cols(), kComponentValues / rows.size()));
  const auto components = principal_components(values);
  if (!components)
    return nullptr;
  const auto scores = [&](int k) {
    return packed(std::vector<float>(components->scores.col(k).begin(), components->scores.col(k).end()));
  };
  return {{"x", scores(0)},
          {"y", scores(1)},
          {"shares", {components->shares[0], components->shares[1]}},
          {"outlying", outlying_rows(values, classes)}};
}

/// The categorical covariates, files, dates and plates that several units share.
Json batch_data(const Run& run, const std::vector<std::size_t>& rows) {
  // Each takes a figure, and its batches take the 26 letters.
  constexpr std::size_t kMostBatchings = 3;
  Json batchings = Json::array();
  const auto offer = [&](const std::string& title, const std::vector<std::string>& of_row) {
    const std::size_t levels = std::set(of_row.begin(), of_row.end()).size();
    if (levels < 2 || levels > 26 || 2 * levels > of_row.size() || batchings.size() == kMostBatchings)
      return;
    batchings.push_back({{"title", title}});
    for (const std::size_t row : rows)
      batchings.back()["ofUnit"].push_back(of_row[row]);
  };
  const std::vector<std::string>& names = run.matrix.covariate_names;
  for (const stats::Covariate& covariate : run.analysis.design.covariates) {
    const auto column = static_cast<std::size_t>(std::ranges::find(names, covariate.name) - names.begin());
    std::vector<std::string> of_row;
    for (std::size_t row = 0; covariate.categorical && column < names.size() && row < run.matrix.rows.size();
         ++row)
      of_row.push_back(run.matrix.rows[row].covariates[column]);
    offer(covariate.name, of_row);
  }
  if (run.spectra == nullptr)
    return batchings;
  for (labels::Batching& batching :
       labels::batchings_of_files(run.spectra->assignment, index_of_each(run.spectra->cohort))) {
    std::vector<std::string> of_row(run.matrix.rows.size());
    std::ranges::transform(run.matrix.rows, of_row.begin(), [&](const labels::Group& row) {
      return batching.batch_of[{row.unit, row.class_name}];
    });
    offer(batching.name, of_row);
  }
  return batchings;
}

/// For each comparison, what the test divided each shown unit of its two classes by.
Json scale_data(const Run& run, const std::vector<std::size_t>& rows) {
  Json list = Json::array();
  for (const analysis::Comparison& comparison : run.analysis.comparisons) {
    std::vector<float> scales;
    for (const std::size_t row : rows) {
      if (!comparison.result.row_scales.empty() && !std::isnan(comparison.result.row_scales[row]))
        scales.push_back(static_cast<float>(comparison.result.row_scales[row]));
    }
    list.push_back(packed(scales));
  }
  return list;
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
  const std::vector<std::size_t> features = selection.leading(kUnitValuesInAll / (rows.size() + 10));
  const Eigen::MatrixXd& tested = run.analysis.tested_values(matrix);
  std::vector<float> values;
  std::vector<std::string> windows;
  for (const std::size_t j : features) {
    for (const std::size_t row : rows)
      values.push_back(static_cast<float>(tested(row, run.analysis.tested_as(j).value_or(0))));
    std::vector<float> ends;
    for (const std::size_t part : features_of_row(run.analysis, j)) {
      for (const double end : {matrix.windows[part].low, matrix.windows[part].high})
        ends.push_back(static_cast<float>(end - matrix.windows[j].measured_mz()));
    }
    windows.push_back(packed(ends));
  }
  return {{"count", matrix.rows.size()},
          {"names", names},
          {"classes", classes},
          {"features", features},
          {"values", packed(values)},
          {"windows", windows},
          {"scales", scale_data(run, rows)},
          {"components", component_data(run, rows, classes)},
          {"batchings", batch_data(run, rows)}};
}

}  // namespace multipfa::report::html
