#include "multipfa/report/summary.h"

#include <array>
#include <map>

#include "answer.h"
#include "columns.h"
#include "multipfa/spectra/formats.h"
#include "result_phrases.h"
#include "spectrum_counts.h"
#include "summary_json.h"

namespace multipfa::report {
namespace {

const char* polarity_word(spectra::Polarity polarity) {
  if (polarity == spectra::Polarity::Unknown)
    return "unknown";
  return polarity == spectra::Polarity::Positive ? "positive" : "negative";
}

const char* pairing_word(stats::Pairing pairing) {
  if (pairing == stats::Pairing::Independent)
    return "independent";
  return pairing == stats::Pairing::Paired ? "paired" : "partly_paired";
}

SummaryJson summarise_spectra(const features::SpectraSource& source) {
  const SpectrumCounts counts = count_spectra(source);
  SummaryJson files = SummaryJson::array();
  for (const auto& file : source.cohort) {
    const spectra::FileIndex& index = file->index();
    files.push_back({{"name", index.name},
                     {"format", spectra::format_name(index)},
                     {"type", index.type == spectra::SpectrumType::Profile ? "profile" : "centroid"},
                     {"polarity", polarity_word(index.polarity)},
                     {"spectra", index.size},
                     {"mz_min", index.mz_min},
                     {"mz_max", index.mz_max}});
  }
  return {{"read", counts.read},
          {"labelled", counts.labelled},
          {"used", counts.used},
          {"skipped", counts.read - counts.used},
          {"unlabelled", counts.unlabelled},
          {"excluded", counts.excluded},
          {"unusable", counts.unusable},
          {"dropped", counts.dropped},
          {"unmatched_label_rows", source.assignment.unmatched_rows},
          {"files", files}};
}

SummaryJson summarise_plan(const features::Plan& plan) {
  return {{"mode", features::mode_name(plan.mode)},
          {"reason", plan.reason},
          {"mz_min", plan.mz_min},
          {"mz_max", plan.mz_max},
          {"width", plan.width},
          {"unit", plan.unit == features::WidthUnit::Ppm ? "ppm" : "Da"}};
}

SummaryJson summarise_comparison(const analysis::Comparison& comparison) {
  const stats::PairResult& result = comparison.result;
  std::map<std::string, std::size_t> statuses;
  for (const stats::FeatureEffect& effect : result.effects)
    ++statuses[std::string(status_name(effect.status))];
  SummaryJson shuffles;
  if (result.shuffle_check)
    shuffles = {{"shuffles", result.shuffle_check->shuffles},
                {"with_discoveries", result.shuffle_check->with_discoveries},
                {"too_liberal", result.shuffle_check->too_liberal},
                {"allowed", result.shuffle_check->allowed}};
  SummaryJson scale;
  if (result.scale)
    scale = {{"log2_factor", result.scale->log2_factor},
             {"agreeing_share", result.scale->agreeing},
             {"well_determined", result.scale->well_determined()}};
  const auto& check = comparison.normalization_check;
  return {{"class", comparison.class_name},
          {"baseline", comparison.baseline.empty() ? SummaryJson() : SummaryJson(comparison.baseline)},
          {"design", pairing_word(result.pairing)},
          {"k", result.factors},
          {"threshold", result.threshold},
          {"discoveries", result.discoveries},
          {"estimated_fdp", result.fdp},
          {"fdp_upper_bound", result.shuffle_check ? result.shuffle_check->fdp_bound : stats::kMissing},
          {"hold_under_median_ratio", check ? SummaryJson(check->holding) : SummaryJson()},
          {"shuffle_check", shuffles},
          {"empirical_null", {{"mean", result.null_mean}, {"spread", result.null_spread}}},
          {"status_counts", statuses},
          {"scale", scale},
          {"significant_features", std::ranges::count_if(result.tests, &stats::FeatureTest::significant)}};
}

}  // namespace

SummaryJson summarise_matrix_run(const MatrixRun& run) {
  SummaryJson parameters = SummaryJson::object();
  for (const Parameter& parameter : run.provenance.parameters) {
    for (const std::string& name : {parameter.name, parameter.first_name}) {
      if (!name.empty())
        std::visit([&](const auto& value) { parameters[name] = value; }, parameter.value);
    }
  }
  std::map<std::string, std::size_t> units;
  for (const labels::Group& row : run.matrix.rows)
    ++units[row.class_name.empty() ? "NA" : row.class_name];
  SummaryJson warnings = SummaryJson::array();
  for (const io::Warning& warning : run.log.warnings())
    warnings.push_back({{"kind", warning.kind},
                        {"text", warning.text},
                        {"consequence", io::consequence_name(io::consequence_of(warning.kind))}});
  const std::string& normalization = run.matrix.normalization;
  return {{"format_version", kSummaryFormatVersion},
          {"tool", run.provenance.tool},
          {"version", run.provenance.version},
          {"openms_version", run.provenance.openms_version},
          {"parameters", parameters},
          {"inputs", run.provenance.inputs},
          {"spectra", run.spectra != nullptr ? summarise_spectra(*run.spectra) : SummaryJson()},
          {"resampling", run.spectra != nullptr ? summarise_plan(run.spectra->plan) : SummaryJson()},
          {"steps", run.matrix.steps.empty() ? SummaryJson() : SummaryJson(run.matrix.steps)},
          {"normalization", normalization.empty() ? SummaryJson() : SummaryJson(normalization)},
          {"features", run.matrix.windows.size()},
          {"units_per_class", units},
          {"pixels_as_units", run.matrix.pixels_as_units},
          {"notes", run.log.notes()},
          {"warnings", warnings}};
}

void print_summary(std::ostream& out, const SummaryJson& summary) {
  out << summary.dump(2, ' ', false, SummaryJson::error_handler_t::replace) << '\n';
}

void write_summary(std::ostream& out, const MatrixRun& run) {
  print_summary(out, summarise_matrix_run(run));
}

void write_summary(std::ostream& out, const Run& run) {
  SummaryJson summary = summarise_matrix_run(run);
  summary["question"] = analysis::question_info(run.options.question.kind).name;
  summary["baseline"] = run.analysis.asked ? SummaryJson() : SummaryJson(run.analysis.baseline);
  summary["level"] = tested_noun(run.analysis);
  summary["molecules"] = run.analysis.molecules ? SummaryJson(run.analysis.tested_count()) : SummaryJson();
  summary["error_rate_holds"] = !run.error_rate_holds() ? "no: see the warnings"
                                : run.analysis.asked    ? "for the whole list"
                                                        : "for each pair";
  const Verdict verdict = verdict_of(run);
  summary["verdict"] = {{"level", verdict.word()}, {"text", verdict.headline + ' ' + verdict.reason}};
  for (const analysis::Comparison& comparison : run.analysis.comparisons)
    summary["pairs"].push_back(summarise_comparison(comparison));
  print_summary(out, summary);
}

}  // namespace multipfa::report
