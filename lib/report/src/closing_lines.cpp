#include "multipfa/report/closing_lines.h"

#include <cctype>
#include <map>

#include "answer.h"
#include "class_order.h"
#include "columns.h"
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

std::string matrix_line(const MatrixRun& run) {
  std::map<std::string, std::size_t> units;
  for (const labels::Group& row : run.matrix.rows)
    ++units[row.class_name.empty() ? "no class" : row.class_name];
  std::vector<std::string> sizes;
  sizes.reserve(units.size());
  for (const auto& [name, count] : units)
    sizes.push_back(io::concat(name, " (", count, ')'));
  const auto& windows = run.matrix.windows;
  return io::concat(run.spectra != nullptr ? "Made " : "Read a matrix of ",
                    io::counted(windows.size(), "feature"), " from m/z ", windows.front().mz, " to ",
                    windows.back().mz,
                    run.matrix.normalization.empty() ? "" : ", normalisation " + run.matrix.normalization,
                    run.matrix.steps.empty() ? "" : ", steps: " + run.matrix.steps,
                    ". Units: ", io::listed(sizes, 12), '.');
}

std::vector<std::string> input_lines(const MatrixRun& run) {
  if (run.spectra == nullptr)
    return {matrix_line(run)};
  return {reading_line(*run.spectra), matrix_line(run)};
}

std::string molecule_line(const ResultRow& row) {
  const stats::TestedFoldChange change = effect_of(row);
  std::string effect_name = row.asked != nullptr ? row.asked->effect_name : "fold change";
  effect_name.front() = static_cast<char>(std::tolower(effect_name.front()));
  const auto ratio = [&](double log2) {
    return io::concat(std::setprecision(std::max(ratio_digits(change), std::abs(log2) < 6.6 ? 2 : 4)),
                      std::exp2(log2));
  };
  const std::string name = likely_name(row);
  return io::concat(
      "  m/z ", std::fixed, std::setprecision(3), row.window->measured_mz(),
      name.empty() ? "" : " (" + name + ")", ": ", pattern_of(row),
      std::isnan(change.log2_estimate)
          ? ""
          : ", " + effect_name + (row.asked != nullptr ? ": " : " ") + ratio(change.log2_estimate),
      std::isnan(change.log2_low) ? ""
                                  : " (" + ratio(change.log2_low) + " to " + ratio(change.log2_high) + ")");
}

}  // namespace

std::string resampling_line(const features::Plan& plan) {
  return io::concat("Resampling: ", features::mode_name(plan.mode), ". ", plan.reason);
}

std::vector<std::string> choice_lines(const MatrixRun& run) {
  std::vector<std::string> lines = run.log.notes();
  if (run.spectra != nullptr)
    lines.insert(lines.begin(), resampling_line(run.spectra->plan));
  return lines;
}

std::vector<std::string> closing_lines(const MatrixRun& run) {
  std::vector<std::string> lines = input_lines(run);
  std::ranges::move(choice_lines(run), std::back_inserter(lines));
  return lines;
}

std::vector<std::string> closing_lines(const Run& run) {
  constexpr std::size_t kComparisonsShown = 20;
  constexpr std::size_t kMoleculesShown = 5;
  const std::vector<std::size_t> comparisons = comparison_order(run.analysis);
  std::vector<std::string> lines;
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
  if (!run.analysis.fitting_question.empty())
    lines.push_back(run.analysis.fitting_question);
  const Verdict verdict = verdict_of(run);
  lines.push_back(verdict.headline + ' ' + verdict.reason);
  const std::vector<ResultRow> rows = molecule_rows(run);
  if (!rows.empty())
    lines.emplace_back("The strongest:");
  for (const ResultRow& row : std::span(rows).first(std::min(rows.size(), kMoleculesShown)))
    lines.push_back(molecule_line(row));
  std::ranges::move(input_lines(run), std::back_inserter(lines));
  return lines;
}

}  // namespace multipfa::report
