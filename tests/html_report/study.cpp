#include "study.h"

#include <sstream>

#include "multipfa/annotate/annotate.h"
#include "multipfa/features/matrix_file.h"
#include "multipfa/labels/labels.h"
#include "multipfa/report/html.h"

namespace multipfa::test {

Study::Study() {
  cohort.classes = {"control", "tumour"};
  cohort.units = 12;
  cohort.pixels = 4;
  cohort.mz_min = 800;
  cohort.mz_max = 1300;
  instrument.points = 6000;
  options.test.shuffles = 0;
}

void Study::simulate_matrix(std::size_t feature_count) {
  std::ostringstream text;
  simulate::write_cohort_matrix(cohort, feature_count, text);
  extraction.matrix = features::read_matrices({folder.write("matrix.tsv", text.str())}, {}, log);
}

void Study::simulate_spectra(const std::vector<std::string>& file_names) {
  std::vector<simulate::CohortFile> targets;
  std::vector<std::filesystem::path> paths;
  for (const std::string& name : file_names) {
    targets.push_back({folder / name});
    paths.push_back(folder / name);
  }
  io::OutputFiles outputs;
  simulate::write_cohort(cohort, instrument, targets, outputs, &outputs.open(folder / "labels.tsv"), log);
  outputs.commit();

  files = spectra::open_cohort(paths, {}, log);
  std::vector<const spectra::FileIndex*> indices;
  for (const auto& file : files)
    indices.push_back(&file->index());
  assignment = labels::assign_labels(*labels::read_labels({folder / "labels.tsv"}, {}, log), indices, log);
  plan = features::plan_windows(files, preparation, log);
  extraction = features::extract_matrix(files, assignment, plan, preparation, log);
}

std::string Study::report() {
  const features::FeatureMatrix& matrix = extraction.matrix;
  analysis = analysis::analyse(matrix, options, log);
  analysis::add_forecasts(matrix, options, {}, SIZE_MAX, analysis, log);
  alter(analysis);
  const auto annotations = annotate::annotate_features(matrix, analysis::significant_features(analysis),
                                                       *annotate::load_references({}, log), {}, log);
  const features::SpectraSource source{files, assignment, plan, preparation, extraction.files};
  std::ostringstream page;
  report::write_html_report(page, {{provenance, matrix, files.empty() ? nullptr : &source, log},
                                   options,
                                   analysis,
                                   annotations,
                                   nullptr,
                                   report::features_at(asked_mz(analysis), matrix, analysis, log)});
  return page.str();
}

}  // namespace multipfa::test
