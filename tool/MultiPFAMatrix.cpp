// Spectra in, feature matrix out. Before it in a chain: NoiseFilterSGolay, BaselineFilter. After it:
// MultiPFA.

#include "matrix_options.h"
#include "multipfa/io/wording.h"
#include "multipfa/matrix/matrix_file.h"
#include "multipfa/report/closing_lines.h"
#include "multipfa/report/summary.h"
#include "study.h"

namespace multipfa::tool {
namespace {

std::vector<std::string> make_matrix(Job& job) {
  const RequestedOutputs outputs(job);
  const bool wants_rows = outputs.has("out") || outputs.has("out_summary");
  const bool wants_pixels = wants_rows || outputs.has("out_pixels");
  const Study study = open_study(
      job, wants_rows || !wants_pixels ? Unlabelled::RowForEachSpectrum : Unlabelled::RowForEachFile,
      wants_pixels);
  outputs.write("out_labels", [&](std::ostream& out) {
    labels::write_folder_labels(out, index_of_each(study.files.cohort()), job.log);
  });
  if (!wants_pixels && !outputs.has("out_windows"))
    return job.log.notes();
  const features::FeatureModel model = model_of(study, job);
  outputs.write("out_windows", [&](std::ostream& out) { features::write_plan(out, model.plan()); });
  if (!wants_pixels)
    return printed_lines(job, {report::resampling_line(model.plan())},
                         {"Chose " + io::counted(model.plan().windows.size(), "window") + '.'});

  Measurement measurement(study, model, outputs, false, job);
  measurement.write_store(std::nullopt);
  const matrix::FeatureMatrix& matrix = measurement.matrix();
  if (matrix.pixels_as_units)
    job.log.warn("pixels_as_units", matrix::kPixelsAsUnitsWarning);
  const report::Provenance provenance = provenance_of(job);
  const report::MatrixRun run{provenance, matrix, &measurement.source(), job.log};
  outputs.write("out", [&](std::ostream& out) { matrix::write_matrix(out, matrix); });
  outputs.write("out_summary", [&](std::ostream& out) { report::write_summary(out, run); });
  return printed_lines(job, {}, report::closing_lines(run));
}

Tool matrix_tool() {
  const Options outputs = {
      output("out", {"tsv"},
             "The matrix: one row for each unit and class, or for each spectrum where there are no labels."),
      output("out_windows", {"tsv"},
             "The chosen m/z windows, to give to other jobs with -in_windows. If this is the only output, no "
             "matrix is made."),
      store_output(),
      output("out_labels", {"tsv"},
             "A draft of a label table, for Bruker data whose folders are nested as class/sample/spot."),
      output("out_summary", {"json"}, "What was read and chosen, and every warning."),
  };
  return {"MultiPFAMatrix",
          "Turns MALDI spectra into a matrix with a row for each unit and a column for each peak.",
          matrix_sections(),
          with_common(joined({{spectra_input().required()},
                              matrix_inputs(),
                              outputs,
                              matrix_settings(),
                              question_columns()}),
                      {"in", "in_ibd", "in_labels", "out", "out_pixels", "out_labels", "labels:exclude",
                       "labels:where", "labels:covariates", "mz:min", "mz:max", "resample:mode"}),
          make_matrix};
}

}  // namespace
}  // namespace multipfa::tool

int main(int argc, const char** argv) {
  return multipfa::tool::run_tool(multipfa::tool::matrix_tool(), argc, argv);
}
