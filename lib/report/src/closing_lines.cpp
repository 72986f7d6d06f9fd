#include "multipfa/report/closing_lines.h"

#include <cctype>
#include <map>

#include "answer.h"
#include "class_order.h"
#include "columns.h"
#include "multipfa/analysis/class_order.h"
#include "multipfa/features/model.h"
#include "multipfa/io/wording.h"
#include "reach.h"
#include "result_phrases.h"
#include "spectrum_counts.h"

namespace multipfa::report {
namespace {

std::string reading_line(const features::SpectraSource& source) {
  const SpectrumCounts counts = count_spectra(source);
  std::vector<std::string> skipped;
  for (const auto& [count, why] : {std::pair{counts.unlabelled, " unlabelled"},
                                   {counts.excluded, " excluded"},
                                   {counts.unusable, " unusable"},
                                   {counts.dropped, " failed or dropped"}}) {
    if (count > 0)
      skipped.push_back(io::concat(count, why));
  }
  return io::concat(
      "Read ", io::counted(counts.read, "spectrum", "spectra"), " from ",
      io::counted(source.cohort.size(), "file"),
      skipped.empty() ? "." : io::concat(" and used ", counts.used, " (", io::listed(skipped), ")."));
}

std::string units_sentence(const matrix::FeatureMatrix& matrix) {
  std::map<std::string, std::size_t> units;
  for (const labels::Group& row : matrix.rows)
    ++units[row.class_name.empty() ? "no class" : row.class_name];
  if (units.size() == 1 && matrix.rows.front().class_name.empty())
    return " They were measured in " + io::counted(matrix.rows.size(), "unit") + " without a class.";
  std::vector<std::string> names(units.size());
  std::ranges::transform(units, names.begin(), [](const auto& entry) { return entry.first; });
  std::vector<std::string> sizes;
  for (const std::size_t index : analysis::usual_order(names))
    sizes.push_back(io::concat(names[index], " (", units[names[index]], ')'));
  return " The classes, with their numbers of units, are " + io::listed(sizes, 12) + '.';
}

std::string matrix_line(const MatrixRun& run) {
  const matrix::FeatureMatrix& matrix = run.matrix;
  const auto rounded = [](const matrix::Window& window) { return std::round(10 * window.mz) / 10; };
  return io::concat(run.spectra != nullptr ? "Made " : "Read a matrix of ",
                    io::counted(matrix.windows.size(), "feature"), " from m/z ",
                    rounded(matrix.windows.front()), " to ", rounded(matrix.windows.back()),
                    matrix.normalization.empty() ? "" : ", " + normalization_phrase(matrix.normalization),
                    '.', units_sentence(matrix));
}

std::string molecule_line(const ResultRow& row) {
  const stats::TestedFoldChange change = effect_of(row);
  std::string effect_name = row.asked != nullptr ? row.asked->effect_name : "fold change";
  effect_name.front() = static_cast<char>(std::tolower(effect_name.front()));
  const auto ratio = [&](double log2) {
    // Enough digits to write a large ratio without an exponent.
    const int whole_digits =
        std::isfinite(log2) ? static_cast<int>(std::log10(std::exp2(log2) + 0.5)) + 1 : 0;
    return io::concat(std::setprecision(std::max(ratio_digits(change), std::min(whole_digits, 6))),
                      std::exp2(log2));
  };
  const std::string name = likely_name(row);
  return io::concat(
      "  m/z ", std::fixed, std::setprecision(3), row.window->measured_mz(),
      name.empty() ? "" : " (" + name + ")", ": ", pattern_of(row),
      std::isnan(change.log2_estimate)
          ? ""
          : ", " + effect_name + (row.asked != nullptr ? ": " : " ") + ratio(change.log2_estimate),
      std::isnan(change.log2_low)
          ? ""
          : " (95% interval " + ratio(change.log2_low) + " to " + ratio(change.log2_high) + ")");
}

}  // namespace

std::vector<std::string> input_lines(const MatrixRun& run) {
  if (run.spectra == nullptr)
    return {matrix_line(run)};
  return {reading_line(*run.spectra), matrix_line(run)};
}

std::string resampling_line(const features::Plan& plan) {
  return io::concat("Resampling: ", features::mode_name(plan.mode), ". ", plan.reason);
}

std::vector<std::string> choice_lines(const MatrixRun& run) {
  std::vector<std::string> lines = run.log.notes();
  if (run.spectra == nullptr)
    return lines;
  std::string steps;
  for (const std::string& sentence :
       features::describe_steps({run.spectra->plan, features::apply_options(run.spectra->options)}))
    steps += (steps.empty() ? "" : " ") + sentence;
  if (!steps.empty())
    lines.insert(lines.begin(), steps);
  lines.insert(lines.begin(), resampling_line(run.spectra->plan));
  return lines;
}

std::vector<std::string> closing_lines(const MatrixRun& run) {
  std::vector<std::string> lines = choice_lines(run);
  std::ranges::move(input_lines(run), std::back_inserter(lines));
  return lines;
}

std::vector<std::string> closing_lines(const Run& run) {
  // About what one screen of a terminal holds.
  constexpr std::size_t kComparisonsShown = 20;
  constexpr std::size_t kMoleculesShown = 5;
  std::vector<std::string> lines = input_lines(run);
  if (!run.analysis.fitting_question.empty())
    lines.push_back(run.analysis.fitting_question);
  const std::vector<ResultRow> rows = molecule_rows(run);
  if (!rows.empty())
    lines.emplace_back("The strongest discoveries:");
  for (const ResultRow& row : std::span(rows).first(std::min(rows.size(), kMoleculesShown)))
    lines.push_back(molecule_line(row));
  lines.emplace_back();
  const std::vector<std::size_t> comparisons = comparison_order(run.analysis);
  for (const std::size_t index :
       std::span(comparisons).first(std::min(comparisons.size(), kComparisonsShown))) {
    const analysis::Comparison& comparison = run.analysis.comparisons[index];
    lines.push_back(comparison.title() + ": " + outcome_sentence(run, comparison));
    if (const std::string reach = reach_sentence(run, comparison); found_little(comparison) && !reach.empty())
      lines.push_back("  " + reach);
  }
  if (comparisons.size() > kComparisonsShown)
    lines.push_back(
        io::concat("The outputs have ", comparisons.size() - kComparisonsShown, " more comparisons."));
  const Verdict verdict = verdict_of(run);
  lines.push_back(verdict.headline + ' ' + verdict.reason);
  return lines;
}

}  // namespace multipfa::report
