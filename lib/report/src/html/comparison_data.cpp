#include <algorithm>
#include <cmath>
#include <cstdint>

#include "data.h"
#include "multipfa/stats/methods.h"
#include "packing.h"

namespace multipfa::report::html {
namespace {

constexpr std::size_t kCurvePointsDrawn = 300;
constexpr std::size_t kAnnotationsShown = 4000;

/// Of a row; data.js reads the same bits.
enum RowFlag : std::uint8_t { kSignificant = 1, kHolds = 2, kSeparated = 4, kAmongDetected = 8 };

template <typename Number, typename Value>
std::string packed_column(const std::vector<std::size_t>& rows, Value value) {
  std::vector<Number> column;
  column.reserve(rows.size());
  for (const std::size_t j : rows)
    column.push_back(static_cast<Number>(value(j)));
  return packed(column);
}

Json row_columns(const Run& run, const analysis::Comparison& comparison,
                 const std::vector<std::size_t>& rows) {
  const auto& tests = comparison.result.tests;
  const auto& effects = comparison.result.effects;
  const auto& windows = run.matrix.windows;
  const auto tested = [&](std::size_t j) {
    return effects[j].tested.value_or(stats::TestedFoldChange{effects[j].log2_fold_change});
  };
  const auto flags = [&](std::size_t j) {
    const auto& check = comparison.normalization_check;
    const bool separated = std::isnan(tests[j].z) && effects[j].status != stats::Status::Constant;
    return (tests[j].significant ? kSignificant : 0) | (check && check->holds[j] ? kHolds : 0) |
           (separated ? kSeparated : 0) | (tested(j).among_detected ? kAmongDetected : 0);
  };
  return {{"feature", packed_column<std::uint32_t>(rows, [](auto j) { return j; })},
          {"mz", packed_column<double>(rows, [&](auto j) { return windows[j].measured_mz(); })},
          {"z", packed_column<float>(rows, [&](auto j) { return tests[j].z; })},
          {"p", packed_column<double>(rows, [&](auto j) { return tests[j].p; })},
          {"fdp", packed_column<float>(rows, [&](auto j) { return tests[j].fdp; })},
          {"change", packed_column<float>(rows, [&](auto j) { return tested(j).log2_estimate; })},
          {"low", packed_column<float>(rows, [&](auto j) { return tested(j).log2_low; })},
          {"high", packed_column<float>(rows, [&](auto j) { return tested(j).log2_high; })},
          {"auc", packed_column<float>(rows, [&](auto j) { return effects[j].auc; })},
          {"flags", packed_column<std::uint8_t>(rows, flags)}};
}

/// Values beyond the ends count in the outer bins.
Json histogram_of(const stats::PairResult& result, double stats::FeatureTest::*field, double low, double high,
                  std::size_t bins) {
  std::vector<std::size_t> counts(bins);
  const double step = (high - low) / static_cast<double>(bins);
  for (const stats::FeatureTest& test : result.tests) {
    if (!std::isnan(test.*field))
      ++counts[static_cast<std::size_t>(
          std::clamp((test.*field - low) / step, 0.0, static_cast<double>(bins - 1)))];
  }
  return {{"low", low}, {"step", step}, {"counts", counts}};
}

Json z_histogram(const stats::PairResult& result) {
  double reach = 4;
  for (const stats::FeatureTest& test : result.tests)
    reach = std::fmax(reach, std::abs(test.z));
  reach = std::min(std::ceil(reach), 12.0);
  return histogram_of(result, &stats::FeatureTest::z, -reach, reach, 60);
}

Json curve_points(const stats::PairResult& result) {
  std::vector<stats::CurvePoint> points;
  const std::size_t step = result.curve.size() / kCurvePointsDrawn + 1;
  for (std::size_t i = 0; i < result.curve.size(); ++i) {
    if (i % step == 0 || result.curve[i].t == result.threshold)
      points.push_back(result.curve[i]);
  }
  Json curve = Json::array();
  for (const stats::CurvePoint& point : points)
    curve.push_back({point.t, point.rejections, point.false_rejections, point.fdp});
  return curve;
}

Json candidate_list(const annotate::FeatureAnnotation& annotation) {
  Json list = Json::array();
  for (const annotate::Candidate& candidate : annotation.candidates) {
    std::vector<std::string> proteins = candidate.proteins;
    if (proteins.size() > 3) {
      proteins.resize(3);
      proteins.push_back(std::to_string(candidate.proteins.size() - 3) + " more");
    }
    list.push_back({candidate.name, proteins, candidate.ion, std::round(candidate.error_ppm * 10) / 10});
  }
  return list;
}

}  // namespace

Json comparison_data(const Run& run, const Selection& selection) {
  Json list = Json::array();
  for (const analysis::Comparison& comparison : run.analysis.comparisons) {
    const stats::PairResult& result = comparison.result;
    list.push_back({{"title", comparison.title()},
                    {"tested", result.pair.tested},
                    {"baseline", result.pair.baseline},
                    {"paired", result.pairing != stats::Pairing::Independent},
                    {"discoveries", result.discoveries},
                    {"threshold", result.threshold},
                    {"renormalised", comparison.normalization_check && !result.scale &&
                                         run.matrix.normalization != "median_ratio"},
                    {"intervals", stats::method_info(run.options.test.method).rescales},
                    {"scale", result.scale ? std::exp2(result.scale->log2_factor) : 1},
                    {"columns", row_columns(run, comparison, selection.rows[list.size()])},
                    {"zHistogram", z_histogram(comparison.as_tested())},
                    {"pHistogram", histogram_of(comparison.as_tested(), &stats::FeatureTest::p, 0, 1, 20)},
                    {"nullMean", result.null_mean},
                    {"nullSpread", result.null_spread},
                    {"curve", curve_points(result)},
                    {"factors", result.factors},
                    {"eigenvalues", result.eigenvalues},
                    {"noiseEdge", result.noise_edge}});
  }
  return list;
}

Json annotation_data(const Run& run, const Selection& selection) {
  Json entries = Json::object();
  bool complete = true;
  for (const std::size_t feature : selection.features) {
    const auto found = run.annotations.features.find(feature);
    if (found == run.annotations.features.end())
      continue;
    if (entries.size() == kAnnotationsShown) {
      complete = false;
      break;
    }
    const annotate::FeatureAnnotation& annotation = found->second;
    Json& entry = entries[std::to_string(feature)];
    entry = {{"group", annotation.isotope_group},
             {"isotope", annotation.isotope},
             {"mono", annotation.monoisotopic_mz},
             {"weak", annotation.weak_evidence}};
    if (!annotation.adduct.empty())
      entry["adduct"] = {annotation.adduct, annotation.adduct_of_mz};
    if (!annotation.contaminant.empty())
      entry["contaminant"] = {annotation.contaminant_kind, annotation.contaminant};
    if (annotation.candidate_count > 0) {
      entry["candidates"] = candidate_list(annotation);
      entry["candidateCount"] = annotation.candidate_count;
    }
  }
  return {{"features", entries}, {"complete", complete}};
}

}  // namespace multipfa::report::html
