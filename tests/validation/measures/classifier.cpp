#include "classifier.h"

#include <sys/resource.h>

#include <chrono>
#include <ctime>
#include <fstream>
#include <nlohmann/json.hpp>

#include "multipfa/analysis/analysis.h"
#include "multipfa/classify/training.h"
#include "multipfa/io/table_reader.h"
#include "multipfa/io/wording.h"
#include "multipfa/matrix/matrix_file.h"
#include "tool_run.h"

namespace multipfa::validation {
namespace {

classify::Training trained_on(const matrix::FeatureMatrix& matrix) {
  io::Log log;
  return classify::train_on_study(matrix, analysis::rows_as_sample(matrix), {}, {}, log);
}

std::vector<std::string> write_study_slides(const Scratch& scratch, const SlideStudy& study,
                                            std::size_t run) {
  const std::size_t slides = study.training + study.later;
  simulate::CohortOptions cohort{.seed = seed_of_run(run) + 1,
                                 .units = study.units * slides,
                                 .pixels = 5,
                                 .markers = 6,
                                 .effect = study.effect,
                                 .paired = study.paired};
  cohort.classes.resize(study.classes);
  const bool is_protein = study.analytes == simulate::Analytes::Proteins;
  cohort.mz_min = is_protein ? 2000 : 700;
  cohort.mz_max = is_protein ? 12000 : 1100;
  simulate::SpectraOptions instrument;
  instrument.analytes = study.analytes;
  instrument.points = study.analytes == simulate::Analytes::Peptides ? 4000 : 8000;
  simulate::Random random{seed_of_run(run), 1};
  std::vector<simulate::CohortFile> files;
  std::vector<std::string> paths;
  for (std::size_t slide = 0; slide < slides; ++slide) {
    files.push_back({paths.emplace_back(scratch / io::concat("slide", slide, ".imzML"))});
    instrument.drift_ppm.push_back(random.uniform(-50, 50));
    instrument.file_baselines.push_back(random.uniform(0.7, 1.5));
  }
  io::Log log;
  io::OutputFiles outputs;
  std::ostream& labels = outputs.open(scratch / "labels.tsv");
  if (study.paired)
    simulate::write_cohort(cohort, instrument, files, outputs, &labels, log);
  else
    simulate::write_tissue_study(cohort, instrument,
                                 {.types = {"tumour"},
                                  .slide_effect = study.slide_effect,
                                  .patient_effect = study.patient_effect,
                                  .array = {.lost = 0, .touching = 0, .broken = 0, .only_tissue = true}},
                                 files, outputs, {.labels = &labels}, log);
  outputs.commit();
  return paths;
}

nlohmann::json run_classifier(const Scratch& scratch, std::vector<std::string> arguments,
                              std::span<const std::string> inputs) {
  arguments.insert(arguments.end(), inputs.begin(), inputs.end());
  arguments.insert(arguments.end(), {"-out_summary", scratch / "summary.json"});
  run_tool(scratch, arguments, "Classify");
  return nlohmann::json::parse(std::ifstream(scratch / "summary.json"));
}

void score_later_units(const std::filesystem::path& predictions, SlideOutcome& outcome) {
  io::TableReader table(predictions);
  table.next();
  Sample excess;
  Sample lacking;
  while (table.next()) {
    lacking.push_back(table.cell(2) == "NA" ? 1 : 0);
    if (lacking.back() == 0)
      excess.push_back(table.require_number(3, "the probability") - (table.cell(1) == table.cell(2) ? 1 : 0));
  }
  outcome.unclassified = mean_of(lacking).value;
  outcome.overconfidence = mean_of(excess).value;
}

double cpu_of_children() {
  rusage usage{};
  getrusage(RUSAGE_CHILDREN, &usage);
  return static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
         1e-6 * static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

}  // namespace

classify::Accuracy accuracy_by_chance(const Study& study, std::vector<int> sizes, std::size_t run) {
  if (sizes.empty()) {
    std::map<std::string, int> of_class;
    for (const labels::Group& row : study.matrix.rows)
      ++of_class[row.class_name];
    for (const auto& entry : of_class)
      sizes.push_back(entry.second);
  }
  matrix::FeatureMatrix matrix = study.matrix;
  matrix.rows.clear();
  matrix.spectra.clear();
  for (std::size_t own = 0; own < sizes.size(); ++own) {
    for (int i = 0; i < sizes[own]; ++i)
      matrix.rows.push_back({io::concat(matrix.rows.size()), io::concat("class ", own), {}});
  }
  matrix.values = study.matrix.values(
      simulate::Random{seed_of_run(run)}.sample(matrix.rows.size(), study.matrix.rows.size()), Eigen::all);
  return trained_on(matrix).model.accuracy;
}

SlideOutcome classify_slides(const SlideStudy& study, std::size_t run) {
  const Scratch scratch;
  const std::vector<std::string> slides = write_study_slides(scratch, study, run);
  const nlohmann::json trained = run_classifier(
      scratch, {"-in_labels", scratch / "labels.tsv", "-out_model", scratch / "model.json", "-in"},
      std::span(slides).first(study.training));
  SlideOutcome outcome{{trained.at("balanced_accuracy"), trained.at("balanced_accuracy_low"),
                        trained.at("balanced_accuracy_high"), trained.at("chance")},
                       trained.at("left_out_batches").at(0).at("balanced_accuracy")};
  for (const nlohmann::json& warning : trained.at("warnings"))
    outcome.warned =
        outcome.warned || warning.at("kind") == "batch_effect" || warning.at("kind") == "worse_on_new_batch";
  if (study.later == 0)
    return outcome;
  outcome.later = run_classifier(scratch,
                                 {"-in_labels", scratch / "labels.tsv", "-in_model", scratch / "model.json",
                                  "-out", scratch / "later.tsv", "-in"},
                                 std::span(slides).last(study.later))
                      .at("balanced_accuracy");
  score_later_units(scratch / "later.tsv", outcome);
  return outcome;
}

std::pair<Contestant, Contestant> race_glmnet(const Study& study) {
  const std::clock_t start = std::clock();
  const classify::Training training = trained_on(study.matrix);
  const Contestant ours{training.model.accuracy.value, training.validation.chosen.sum(),
                        static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC};

  const Eigen::MatrixXd molecules =
      training.noun == "molecule" ? analysis::find_molecules(study.matrix).values : study.matrix.values;
  Eigen::MatrixXd columns(molecules.rows(), 1 + std::ssize(training.folds) + molecules.cols());
  std::ranges::copy(training.labelling.classes, columns.col(0).begin());
  for (Eigen::Index repeat = 0; repeat < std::ssize(training.folds); ++repeat)
    std::ranges::copy(training.folds[repeat], columns.col(1 + repeat).begin());
  columns.rightCols(molecules.cols()) = molecules;
  const Scratch scratch;
  std::ofstream(scratch / "values", std::ios::binary)
      .write(reinterpret_cast<const char*>(columns.data()), columns.size() * 8);
  const std::string command = io::concat("Rscript '" GLMNET_SCRIPT "' '", (scratch / "").string(), "' ",
                                         columns.rows(), ' ', training.folds.size());
  Contestant theirs;
  if (std::system(command.c_str()) != 0 ||
      !(std::ifstream(scratch / "result") >> theirs.accuracy >> theirs.panel >> theirs.cpu_seconds))
    throw std::runtime_error("glmnet did not run. It needs the package r-cran-glmnet.");
  return {ours, theirs};
}

Duration time_classifier(const matrix::FeatureMatrix& matrix) {
  const Scratch scratch;
  std::ofstream file(scratch / "matrix.tsv");
  matrix::write_matrix(file, matrix);
  file.close();
  const double cpu = cpu_of_children();
  const auto start = std::chrono::steady_clock::now();
  run_classifier(scratch,
                 {"-threads", "2", "-in_matrix", scratch / "matrix.tsv", "-out", scratch / "out.tsv",
                  "-out_model", scratch / "model.json", "-out_report", scratch / "report.html"},
                 {});
  return {std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(),
          cpu_of_children() - cpu};
}

matrix::FeatureMatrix matrix_of_the_papers_size() {
  const Scratch scratch;
  std::ofstream file(scratch / "matrix.tsv");
  simulate::write_cohort_matrix({.units = 149, .markers = 40, .effect = 0.15}, 1579, file);
  file.close();
  io::Log log;
  matrix::FeatureMatrix matrix = matrix::read_matrices({scratch / "matrix.tsv"}, {}, log);
  matrix.rows.resize(445);
  matrix.spectra.clear();
  matrix.values.conservativeResize(445, Eigen::NoChange);
  return matrix;
}

}  // namespace multipfa::validation
