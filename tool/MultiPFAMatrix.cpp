// Spectra in, feature matrix out. Before it in a chain: NoiseFilterSGolay, BaselineFilter. After it:
// MultiPFA.

#include "matrix_options.h"
#include "multipfa/io/error.h"
#include "multipfa/matrix/matrix_file.h"
#include "multipfa/report/closing_lines.h"
#include "multipfa/report/summary.h"
#include "steps.h"

namespace multipfa::tool {
namespace {

void refuse_label_settings_without_labels(const Arguments& arguments) {
  for (const std::string name : {"class_column", "unit_column", "exclude", "covariates", "transform"}) {
    if (arguments.given("labels:" + name) && !arguments.given("in_labels"))
      throw io::Error(io::ErrorKind::MissingParameter, "-labels:" + name + " needs -in_labels.");
  }
}

std::vector<std::string> make_matrix(Job& job) {
  refuse_label_settings_without_labels(job.arguments);
  const RequestedOutputs outputs(job);
  SpectraInput spectra = open_spectra(job);
  outputs.write("out_labels", [&](std::ostream& out) {
    std::vector<const spectra::FileIndex*> files;
    for (const auto& file : spectra.cohort)
      files.push_back(&file->index());
    labels::write_folder_labels(out, files, job.log);
  });
  if (!outputs.has("out") && !outputs.has("out_summary") && !outputs.has("out_windows"))
    return job.log.notes();
  spectra.plan = features::plan_windows(spectra.cohort, spectra.assignment, spectra.options, job.log);
  outputs.write("out_windows", [&](std::ostream& out) { features::write_plan(out, spectra.plan); });
  if (!outputs.has("out") && !outputs.has("out_summary"))
    return {report::resampling_line(spectra.plan)};

  spectra.extraction =
      features::extract_matrix(spectra.cohort, spectra.assignment, spectra.plan, spectra.options, job.log);
  const matrix::FeatureMatrix& matrix = spectra.extraction.matrix;
  if (matrix.pixels_as_units)
    job.log.warn("pixels_as_units", matrix::kPixelsAsUnitsWarning);
  const report::Provenance provenance = provenance_of(job);
  const features::SpectraSource source = spectra.source();
  const report::MatrixRun run{provenance, matrix, &source, job.log};
  outputs.write("out", [&](std::ostream& out) { matrix::write_matrix(out, matrix); });
  outputs.write("out_summary", [&](std::ostream& out) { report::write_summary(out, run); });
  return report::closing_lines(run);
}

Tool matrix_tool() {
  const Options outputs = {
      output("out", {"tsv"},
             "The matrix: one row for each unit and class, or for each spectrum where there are no labels."),
      output("out_windows", {"tsv"},
             "The chosen windows, for -in_windows of other jobs. Asked for alone, no matrix is made."),
      output("out_labels", {"tsv"},
             "A label table to start from, for Bruker folders that are class/sample/spot."),
      output("out_summary", {"json"}, "What was read and chosen, and every warning."),
  };
  return {"MultiPFAMatrix", "Resamples, prunes and normalises MALDI spectra into a feature matrix.",
          matrix_sections(),
          with_common(joined({{spectra_input().required()}, matrix_inputs(), outputs, matrix_settings()}),
                      {"in", "in_ibd", "in_labels", "out", "out_labels", "labels:exclude",
                       "labels:covariates", "mz:min", "mz:max", "resample:mode"}),
          make_matrix};
}

}  // namespace
}  // namespace multipfa::tool

int main(int argc, const char** argv) {
  return multipfa::tool::run_tool(multipfa::tool::matrix_tool(), argc, argv);
}
