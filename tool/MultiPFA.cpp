// Labelled spectra or matrices in, annotated significant m/z features out.
// Before it in a chain: NoiseFilterSGolay, BaselineFilter, MultiPFAMatrix. After it: AccurateMassSearch,
// TextExporter.

#include "analysis_options.h"
#include "input_choice.h"
#include "matrix_options.h"
#include "multipfa/io/error.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/matrix/matrix_file.h"
#include "multipfa/report/closing_lines.h"
#include "multipfa/report/exports.h"
#include "multipfa/report/handover.h"
#include "multipfa/report/html.h"
#include "multipfa/report/summary.h"
#include "multipfa/report/tables.h"
#include "study.h"

namespace multipfa::tool {
namespace {

void write_results(const RequestedOutputs& outputs, const Arguments& arguments, const report::Run& run) {
  const std::filesystem::path list = arguments.text("out_molecules");
  if (io::folded(list.extension().string()) == ".xlsx")
    report::write_molecule_workbook(list, outputs.stream("out_molecules"), run);
  else
    outputs.write("out_molecules", [&](std::ostream& out) { report::write_molecules(out, run); });
  using Writer = void (*)(std::ostream&, const report::Run&);
  outputs.write("out_matrix", [&](std::ostream& out) { matrix::write_matrix(out, run.matrix); });
  for (const auto& output :
       std::initializer_list<std::pair<const char*, Writer>>{{"out", report::write_significant},
                                                             {"out_precursors", report::write_precursors},
                                                             {"out_all", report::write_all_results},
                                                             {"out_curve", report::write_curve},
                                                             {"out_power", report::write_power},
                                                             {"out_features", report::write_feature_xml},
                                                             {"out_mztab", report::write_mztab},
                                                             {"out_masses", report::write_scils_list},
                                                             {"out_report", report::write_html_report},
                                                             {"out_summary", report::write_summary}})
    outputs.write(output.first, [&](std::ostream& out) { output.second(out, run); });
}

std::vector<std::string> find_markers(Job& job) {
  const Arguments& arguments = job.arguments;
  check_input_choice(arguments);
  require_labels(arguments);
  if (!arguments.given("in") && arguments.given("out_pixels"))
    throw io::Error(io::ErrorKind::IllegalParameter,
                    "a matrix has no pixels for -out_pixels. Give the spectra with -in.");
  analysis::AnalysisOptions options = analysis_options(arguments);
  options.question = question_options(arguments);
  const RequestedOutputs outputs(job);
  if (arguments.given("report:mz") && !outputs.has("out_report"))
    job.log.warn("ignored_options", "-report:mz has no effect without -out_report.");
  const auto references = annotate::load_references(reference_options(arguments), job.log);

  std::optional<Study> study;
  std::optional<Measurement> measured;
  matrix::FeatureMatrix stored;
  if (arguments.given("in")) {
    const labels::Assignment& assignment = study.emplace(open_study(job, Unlabelled::Refuse)).assignment;
    naming_the_labels(arguments, [&] { analysis::check_labels(assignment, options); });
    measured.emplace(*study, model_of(*study, job), outputs, outputs.has("out_report"), job);
  } else {
    stored = read_input_matrices(job, options.test, label_options(arguments));
  }
  const matrix::FeatureMatrix& matrix = measured ? measured->matrix() : stored;

  auto results = naming_the_labels(arguments, [&] { return analysis::analyse(matrix, options, job.log); });
  if (study && measured)
    analysis::check_measurement(matrix, measured->sample(), study->batchings(), options, results, job.log);
  else
    analysis::check_measurement(matrix, analysis::rows_as_sample(matrix),
                                batchings_of_matrices(arguments, options.test), options, results, job.log);
  // Each simulates many studies, so a report of very many pairs has only the first. -out_power has all.
  constexpr std::size_t kForecastsInReport = 20;
  const std::size_t forecasts = outputs.has("out_power")                      ? SIZE_MAX
                                : outputs.has("out_report") && !results.asked ? kForecastsInReport
                                                                              : 0;
  analysis::add_forecasts(matrix, options, {.share = arguments.number("power:share")}, forecasts, results,
                          job.log);
  annotate::AnnotateOptions annotating{
      arguments.nonzero("annotate:tolerance"),
      study ? spectra::polarity_of_all(study->files.cohort()) : spectra::Polarity::Unknown};
  if (results.molecules) {
    for (std::size_t molecule = 0; molecule < results.tested_count(); ++molecule) {
      auto& features = annotating.molecules.emplace_back(results.molecules->list[molecule].features);
      std::ranges::transform(results.parts_of(molecule), std::back_inserter(features),
                             &analysis::LinkedPart::feature);
    }
  }
  const auto annotations = annotate::annotate_features(matrix, analysis::significant_features(results),
                                                       *references, annotating, job.log);

  const report::Provenance provenance = provenance_of(job);
  const report::Run run{{provenance, matrix, measured ? &measured->source() : nullptr, job.log},
                        options,
                        results,
                        annotations,
                        measured ? &measured->pixels() : nullptr,
                        report::features_at(arguments.numbers("report:mz"), matrix, results, job.log)};
  if (measured)
    measured->write_store(results.molecules);
  write_results(outputs, arguments, run);
  return printed_lines(job, untold_choices(outputs, run), report::closing_lines(run));
}

Tool marker_tool() {
  const Options inputs = {
      spectra_input(),
      matrix_input(),
  };
  const Options outputs = {
      output("out", {"tsv"},
             "The significant features, strongest first. This and all other outputs are optional, but give "
             "at least one."),
      output("out_molecules", {"tsv"}, "The significant molecules, strongest first: the list to publish."),
      output("out_report", {"html"}, "A report with figures, in one file that opens offline."),
      output("out_all", {"tsv"},
             "The result of every feature, significant or not, for each pair of classes."),
      output("out_curve", {"tsv"},
             "For each p-value threshold, how many features pass it and how many of those are estimated to "
             "be false."),
      output("out_power", {"tsv"},
             "A forecast of what a new study with 3 to 100 units in each class would find."),
      output("out_matrix", {"tsv"}, "The feature matrix, for a later run with -in_matrix."),
      store_output(),
      output("out_summary", {"json"}, "What was read, chosen and found, and every warning."),
      output("out_features", {"featureXML"}, "The significant features for other OpenMS tools."),
      output("out_mztab", {"mzTab"}, "The significant features as mzTab."),
      output("out_precursors", {"tsv"},
             "The monoisotopic m/z of each significant molecule, once: a list for MS/MS."),
      output("out_masses", {"csv"},
             "The significant features in the layout of a SCiLS Lab feature list. Importing it into SCiLS "
             "Lab has not been tried."),
  };
  auto sections = matrix_sections();
  sections.insert({{"matrix", "A matrix from another program"},
                   {"stats", "The statistical test"},
                   {"power", "Planning a study"},
                   {"report", "The report"},
                   {"annotate", "Annotation"}});
  return {"MultiPFA",
          "Finds the molecules that differ between classes, and estimates how many of them are false.",
          sections,
          with_common(
              joined({inputs,
                      matrix_inputs(),
                      annotation_inputs(),
                      outputs,
                      matrix_settings(),
                      question_columns(),
                      question_settings(),
                      {scale_setting()},
                      analysis_settings()}),
              {"in", "in_ibd", "in_matrix", "in_labels", "in_fasta", "out_molecules", "out_report",
               "out_matrix", "out_pixels", "out_summary", "labels:exclude", "labels:where",
               "labels:covariates", "mz:min", "mz:max", "stats:question", "stats:baseline", "stats:alpha"}),
          find_markers};
}

}  // namespace
}  // namespace multipfa::tool

int main(int argc, const char** argv) {
  return multipfa::tool::run_tool(multipfa::tool::marker_tool(), argc, argv);
}
