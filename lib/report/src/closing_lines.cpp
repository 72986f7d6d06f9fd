#include "multipfa/report/closing_lines.h"

#include <map>

#include "multipfa/io/wording.h"
#include "multipfa/stats/methods.h"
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

std::string method_line(const Run& run) {
  const stats::TestOptions& test = run.options.test;
  return io::concat(
      "Method: ", stats::method_info(test.method).name,
      run.analysis.molecules ? " on " + io::counted(run.analysis.tested_count(), "molecule") : "", ", ",
      test.threshold ? io::concat("p-values up to ", *test.threshold)
                     : "false discovery proportion (FDP) up to " + io::percent(test.alpha),
      run.error_rate_holds() ? ". The error rate holds for each pair of classes on its own."
                             : ". The error rate does NOT hold: see the warnings.");
}

std::string comparison_line(const analysis::Comparison& comparison) {
  const stats::PairResult& result = comparison.result;
  std::string details = io::counted(result.factors, "factor");
  if (result.pairing != stats::Pairing::Independent)
    details += result.pairing == stats::Pairing::Paired ? ", paired" : ", partly paired";
  if (result.discoveries > 0) {
    details += "; estimated FDP " + io::percent(result.fdp);
    if (const std::string bound = bound_phrase(result); !bound.empty())
      details += ", " + bound;
  }
  if (result.scale)
    details += "; a scale of " + scale_factor_text(*result.scale) + " taken out";
  else if (comparison.normalization_check)
    details += io::concat("; ", comparison.normalization_check->holding, " also under median_ratio");
  return io::concat("  ", comparison.title(), ": ",
                    comparison.by_molecule ? io::counted(result.discoveries, "molecule")
                                           : io::counted(result.discoveries, "discovery", "discoveries"),
                    " (", details, ")");
}

}  // namespace

std::string resampling_line(const features::Plan& plan) {
  return io::concat("Resampling: ", features::mode_name(plan.mode), ". ", plan.reason);
}

std::vector<std::string> closing_lines(const MatrixRun& run) {
  std::vector<std::string> lines;
  if (run.spectra != nullptr) {
    lines.push_back(reading_line(*run.spectra));
    lines.push_back(resampling_line(run.spectra->plan));
  }
  lines.push_back(matrix_line(run));
  for (std::string& note : run.log.notes())
    lines.push_back(std::move(note));
  return lines;
}

std::vector<std::string> closing_lines(const Run& run) {
  std::vector<std::string> lines = closing_lines(static_cast<const MatrixRun&>(run));
  lines.push_back(method_line(run));
  for (const analysis::Comparison& comparison : run.analysis.comparisons)
    lines.push_back(comparison_line(comparison));
  return lines;
}

}  // namespace multipfa::report
