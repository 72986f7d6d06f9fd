#include "columns.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace multipfa::report {
namespace {

using annotate::Candidate;
using annotate::FeatureAnnotation;
using stats::FeatureEffect;
using stats::FeatureTest;
using stats::TestedFoldChange;

Cell to_cell(bool value) {
  return value;
}
Cell to_cell(int value) {
  return static_cast<long long>(value);
}
Cell to_cell(double value) {
  return std::isnan(value) ? Cell() : Cell(value);
}
Cell to_cell(const std::string& value) {
  return value.empty() ? Cell() : Cell(value);
}

template <auto Field>
Cell of_window(const ResultRow& row) {
  return to_cell(row.window->*Field);
}
template <auto Field>
Cell of_comparison(const ResultRow& row) {
  return to_cell(row.comparison->*Field);
}
template <auto Field>
Cell of_test(const ResultRow& row) {
  return to_cell(row.test().*Field);
}
template <auto Field>
Cell of_effect(const ResultRow& row) {
  return to_cell(row.effect().*Field);
}
template <auto Field>
Cell of_tested(const ResultRow& row) {
  const auto& tested = row.effect().tested;
  return tested ? to_cell((*tested).*Field) : Cell();
}
/// Only a pair has a fold change.
template <auto Field>
Cell of_fold_change(const ResultRow& row) {
  return row.asked == nullptr ? of_tested<Field>(row) : Cell();
}
template <auto Field>
Cell of_question(const ResultRow& row) {
  return to_cell(effect_of(row).*Field);
}
template <auto Field>
Cell of_annotation(const ResultRow& row) {
  return row.annotation != nullptr ? to_cell(row.annotation->*Field) : Cell();
}

const Candidate* closest_candidate(const ResultRow& row) {
  return row.annotation == nullptr || row.annotation->candidates.empty()
             ? nullptr
             : &row.annotation->candidates.front();
}

template <auto Field>
Cell of_candidate(const ResultRow& row) {
  const Candidate* candidate = closest_candidate(row);
  return candidate != nullptr ? to_cell(candidate->*Field) : Cell();
}

Cell molecule_cell(const ResultRow& row) {
  return row.molecule ? Cell(static_cast<long long>(*row.molecule) + 1) : Cell();
}

Cell measured_cell(const ResultRow& row) {
  return row.window->measured_mz();
}

Cell question_cell(const ResultRow& row) {
  return std::string(
      analysis::question_info(row.asked != nullptr ? row.asked->kind : analysis::QuestionKind::Pairs).name);
}

Cell pattern_cell(const ResultRow& row) {
  return to_cell(pattern_of(row));
}

Cell status_cell(const ResultRow& row) {
  return std::string(status_name(row.effect().status));
}

Cell holds_cell(const ResultRow& row) {
  const auto& check = row.comparison->normalization_check;
  return check && row.test().significant ? to_cell(check->holds[row.feature]) : Cell();
}

Cell candidate_count_cell(const ResultRow& row) {
  return row.annotation != nullptr && row.searched_candidates
             ? Cell(static_cast<long long>(row.annotation->candidate_count))
             : Cell();
}

Cell proteins_cell(const ResultRow& row) {
  std::string text;
  if (const Candidate* candidate = closest_candidate(row)) {
    for (const std::string& protein : candidate->proteins)
      text += (text.empty() ? "" : ";") + protein;
  }
  return to_cell(text);
}

Cell other_candidates_cell(const ResultRow& row) {
  std::string text;
  for (std::size_t i = 1; row.annotation != nullptr && i < row.annotation->candidates.size(); ++i)
    text += (i > 1 ? ";" : "") + row.annotation->candidates[i].name;
  return to_cell(text);
}

Cell evidence_cell(const ResultRow& row) {
  if (row.annotation == nullptr ||
      (row.annotation->candidates.empty() && row.annotation->contaminant.empty()))
    return {};
  return std::string(row.annotation->weak_evidence ? "weak" : "mass_only");
}

constexpr auto kResultColumns = std::to_array<Column>({
    {"mz", of_window<&matrix::Window::mz>},
    {"mz_low", of_window<&matrix::Window::low>},
    {"mz_high", of_window<&matrix::Window::high>},
    {"class", of_comparison<&analysis::Comparison::class_name>},
    {"baseline", of_comparison<&analysis::Comparison::baseline>},
    {"z", of_test<&FeatureTest::z>},
    {"p", of_test<&FeatureTest::p>},
    {"fdp", of_test<&FeatureTest::fdp>},
    {"p_adjusted", of_test<&FeatureTest::p_adjusted>},
    {"significant", of_test<&FeatureTest::significant>},
    {"beta", of_effect<&FeatureEffect::beta>},
    {"beta_se", of_effect<&FeatureEffect::beta_se>},
    {"log2_fold_change", of_effect<&FeatureEffect::log2_fold_change>},
    {"auc", of_effect<&FeatureEffect::auc>},
    {"mean_class", of_effect<&FeatureEffect::mean_class>},
    {"mean_baseline", of_effect<&FeatureEffect::mean_baseline>},
    {"detected_class", of_effect<&FeatureEffect::detected_class>},
    {"detected_baseline", of_effect<&FeatureEffect::detected_baseline>},
    {"status", status_cell},
    {"holds_under_median_ratio", holds_cell},
    {"q_bh", of_test<&FeatureTest::q_bh>},
    {"q_by", of_test<&FeatureTest::q_by>},
    {"isotope_group", of_annotation<&FeatureAnnotation::isotope_group>},
    {"isotope", of_annotation<&FeatureAnnotation::isotope>},
    {"monoisotopic_mz", of_annotation<&FeatureAnnotation::monoisotopic_mz>},
    {"adduct", of_annotation<&FeatureAnnotation::adduct>},
    {"adduct_of_mz", of_annotation<&FeatureAnnotation::adduct_of_mz>},
    {"contaminant", of_annotation<&FeatureAnnotation::contaminant>},
    {"contaminant_kind", of_annotation<&FeatureAnnotation::contaminant_kind>},
    {"candidate_count", candidate_count_cell},
    {"candidate", of_candidate<&Candidate::name>},
    {"candidate_proteins", proteins_cell},
    {"candidate_ion", of_candidate<&Candidate::ion>},
    {"candidate_error_ppm", of_candidate<&Candidate::error_ppm>},
    {"other_candidates", other_candidates_cell},
    {"match_evidence", evidence_cell},
    {"molecule", molecule_cell},
    {"adjusted_log2_fold_change", of_fold_change<&TestedFoldChange::log2_estimate>},
    {"adjusted_log2_fold_change_low", of_fold_change<&TestedFoldChange::log2_low>},
    {"adjusted_log2_fold_change_high", of_fold_change<&TestedFoldChange::log2_high>},
    {"among_detected", of_tested<&TestedFoldChange::among_detected>},
    {"measured_mz", measured_cell},
    {"name", of_window<&matrix::Window::name>},
    {"question", question_cell},
    {"effect", of_question<&TestedFoldChange::log2_estimate>},
    {"effect_low", of_question<&TestedFoldChange::log2_low>},
    {"effect_high", of_question<&TestedFoldChange::log2_high>},
    {"pattern", pattern_cell},
});

}  // namespace

ResultRow result_row(const Run& run, const analysis::Comparison& comparison, std::size_t feature) {
  const auto annotation = run.annotations.features.find(feature);
  return {&run.matrix.windows[feature],
          &comparison,
          feature,
          annotation != run.annotations.features.end() ? &annotation->second : nullptr,
          run.annotations.searched_candidates,
          run.analysis.tested_as(feature),
          false,
          run.analysis.asked ? &*run.analysis.asked : nullptr};
}

std::string pattern_of(const ResultRow& row) {
  if (!row.test().significant)
    return {};
  if (row.asked != nullptr)
    return row.asked->pattern_of(row.comparison->as_tested(), row.molecule.value_or(0));
  return (row.test().z > 0 ? "higher in " : "lower in ") + row.comparison->class_name + " than in " +
         row.comparison->baseline;
}

std::string likely_name(const ResultRow& row) {
  if (!row.window->name.empty() || row.annotation == nullptr)
    return row.window->name;
  if (!row.annotation->contaminant.empty())
    return "may be " + row.annotation->contaminant_kind;
  return row.annotation->candidates.empty() ? "" : "may be " + row.annotation->candidates.front().name;
}

std::vector<ResultRow> significant_rows(const Run& run) {
  std::vector<ResultRow> rows;
  for (const analysis::Comparison& comparison : run.analysis.comparisons) {
    for (std::size_t j = 0; j < comparison.result.tests.size(); ++j) {
      if (comparison.result.tests[j].significant)
        rows.push_back(result_row(run, comparison, j));
    }
  }
  std::stable_sort(rows.begin(), rows.end(), [](const ResultRow& a, const ResultRow& b) {
    return analysis::strength_of(a.comparison->as_tested(), a.molecule.value()) >
           analysis::strength_of(b.comparison->as_tested(), b.molecule.value());
  });
  return rows;
}

std::vector<ResultRow> molecule_rows(const Run& run) {
  std::vector<ResultRow> rows = significant_rows(run);
  std::erase_if(rows, [&](const ResultRow& row) {
    return run.analysis.first_feature(row.molecule.value()) != row.feature;
  });
  for (ResultRow& row : rows)
    row.is_molecule = true;
  return rows;
}

std::span<const Column> result_columns() {
  return kResultColumns;
}

std::string_view status_name(stats::Status status) {
  switch (status) {
    case stats::Status::Ok:
      return "ok";
    case stats::Status::Constant:
      return "constant";
    case stats::Status::Separated:
      return "separated";
    case stats::Status::SeparatedFirth:
      return "separated_firth";
    case stats::Status::NoPeak:
      return "no_peak";
  }
  return {};
}

}  // namespace multipfa::report
