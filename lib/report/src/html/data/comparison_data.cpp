#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>

#include "answer.h"
#include "class_order.h"
#include "columns.h"
#include "data.h"
#include "html/packing.h"
#include "multipfa/stats/methods.h"
#include "reach.h"

namespace multipfa::report::html {
namespace {

/// It bounds the size of the page. The tables have them all.
constexpr std::size_t kAnnotationsShown = 4000;

/// Of a row; data.js reads the same bits.
enum RowFlag : std::uint8_t {
  kSignificant = 1,
  kHolds = 2,
  kSeparated = 4,
  kAmongDetected = 8,
  kOneClassLacks = 16
};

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
    const stats::FeatureEffect& whole = comparison.as_tested().effects[run.analysis.tested_as(j).value_or(0)];
    return whole.tested.value_or(stats::TestedFoldChange{whole.log2_fold_change});
  };
  const auto flags = [&](std::size_t j) {
    const auto& check = comparison.normalization_check;
    const bool separated = std::isnan(tests[j].z) && effects[j].status != stats::Status::Constant;
    const stats::FeatureEffect& whole = comparison.as_tested().effects[run.analysis.tested_as(j).value_or(0)];
    return (whole.mean_class == 0 || whole.mean_baseline == 0 ? kOneClassLacks : 0) |
           (tests[j].significant ? kSignificant : 0) | (check && check->holds[j] ? kHolds : 0) |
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
          {"flags", packed_column<std::uint8_t>(rows, flags)}};
}

/// Each text once, and for each row the place of its own.
Json pattern_column(const Run& run, const analysis::Comparison& comparison,
                    const std::vector<std::size_t>& rows) {
  if (!run.analysis.asked)
    return nullptr;
  std::map<std::string, std::size_t> places;
  std::vector<std::string> texts;
  const std::string of_row = packed_column<std::uint32_t>(rows, [&](std::size_t j) {
    const auto [entry, is_new] = places.try_emplace(pattern_of(result_row(run, comparison, j)), texts.size());
    if (is_new)
      texts.push_back(entry->first);
    return entry->second;
  });
  return {{"texts", texts}, {"ofRow", of_row}};
}

/// Values beyond the ends count in the outer bins.
Json z_histogram(const stats::PairResult& result) {
  constexpr int kBins = 60;
  double reach = 4;
  for (const stats::FeatureTest& test : result.tests)
    reach = std::fmax(reach, std::abs(test.z));
  reach = std::min(std::ceil(reach), 12.0);
  const double step = 2 * reach / kBins;
  std::vector<std::size_t> counts(kBins);
  for (const stats::FeatureTest& test : result.tests) {
    if (!std::isnan(test.z))
      ++counts[static_cast<std::size_t>(std::clamp((test.z + reach) / step, 0.0, kBins - 1.0))];
  }
  return {{"low", -reach}, {"step", step}, {"counts", counts}};
}

Json forecast_data(const Run& run, const analysis::Comparison& comparison) {
  const std::string sentence = reach_sentence(run, comparison);
  if (!comparison.forecast || sentence.empty())
    return nullptr;
  Json points = Json::array();
  for (const stats::PowerPoint& point : comparison.forecast->points)
    points.push_back({point.units_per_class, point.fold_change, std::round(1000 * point.power) / 1000});
  return {{"sentence", sentence},
          {"share", comparison.forecast->share},
          {"points", points},
          {"units", units_on_curve(*comparison.forecast).value_or(0)}};
}

std::string curve_points(const stats::PairResult& result) {
  std::vector<float> points;
  for (const stats::CurvePoint& point : result.curve) {
    if (point.rejections > 0 && point.t > 0)
      points.insert(points.end(), {static_cast<float>(std::log10(point.t)), static_cast<float>(point.fdp)});
  }
  return packed(points);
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
  for (const std::size_t index : comparison_order(run.analysis)) {
    const analysis::Comparison& comparison = run.analysis.comparisons[index];
    const stats::PairResult& result = comparison.result;
    list.push_back({{"title", comparison.title()},
                    {"tested", result.pair.tested},
                    {"baseline", result.pair.baseline},
                    {"paired", result.pairing != stats::Pairing::Independent},
                    {"discoveries", result.discoveries},
                    {"threshold", result.threshold},
                    {"renormalised", was_renormalised(run, comparison)},
                    {"index", index},
                    {"intervals", stats::method_info(run.options.test.method).rescales},
                    {"scale", result.scale ? std::exp2(result.scale->log2_factor) : 1},
                    {"columns", row_columns(run, comparison, selection.rows[index])},
                    {"patterns", pattern_column(run, comparison, selection.rows[index])},
                    {"zHistogram", z_histogram(comparison.as_tested())},
                    {"curve", curve_points(result)},
                    {"factors", result.factors},
                    {"forecast", forecast_data(run, comparison)}});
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
    entry = {{"isotope", annotation.isotope},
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
  Json names = Json::object();
  for (const std::size_t feature : selection.leading(kAnnotationsShown)) {
    if (const std::string& name = run.matrix.windows[feature].name; !name.empty())
      names[std::to_string(feature)] = name;
  }
  return {{"features", entries}, {"names", names}, {"complete", complete}};
}

}  // namespace multipfa::report::html
