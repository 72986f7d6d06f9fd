#include "multipfa/classify/training.h"

#include <algorithm>
#include <array>
#include <map>

#include "batch_checks.h"
#include "multipfa/analysis/measurement_checks.h"
#include "multipfa/io/consequence.h"
#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"

namespace multipfa::classify {
namespace {

/// Runs the test of MultiPFA for its molecules and its checks.
analysis::Analysis checked_study(matrix::FeatureMatrix matrix, const analysis::PixelSample& sample,
                                 const std::vector<labels::Batching>& batchings, bool keep_scale,
                                 io::Log& of_test) {
  matrix.covariate_names.clear();
  for (labels::Group& row : matrix.rows)
    row.covariates.clear();
  analysis::AnalysisOptions options;
  options.test.shuffles = 0;
  options.test.keep_scale = keep_scale;
  analysis::Analysis analysis = analysis::analyse(matrix, options, of_test);
  analysis::check_measurement(matrix, sample, batchings, options, analysis, of_test);
  return analysis;
}

void repeat_doubts(const io::Log& of_test, io::Log& log) {
  // These doubt only fold changes, and check_batches measures what a batch does to a classifier.
  constexpr std::array<std::string_view, 4> kAboutTheList = {"uncertain_scale", "normalization_check",
                                                             "one_sided_list", "batch_effect"};
  for (const auto& [kind, text] : of_test.warnings()) {
    const bool names_the_list = text.find("discover") != std::string::npos;
    if (std::ranges::count(kAboutTheList, kind) == 0)
      log.warn(kind,
               text + (names_the_list ? " The discoveries are those of MultiPFA on the same units." : ""));
  }
}

Labelling labelling_of(const std::vector<labels::Group>& rows, const stats::Design& design) {
  Labelling labelling{static_cast<int>(design.class_names.size()), design.classes, {}};
  std::map<std::string, int> units;
  for (const labels::Group& row : rows)
    labelling.units.push_back(units.try_emplace(row.unit, std::ssize(units)).first->second);
  return labelling;
}

double mz_of(Eigen::Index molecule, const matrix::FeatureMatrix& matrix, const analysis::Analysis& analysis) {
  return analysis.molecules ? analysis.molecules->list[molecule].mz : matrix.windows[molecule].measured_mz();
}

Model model_around(Classifier classifier, const matrix::FeatureMatrix& matrix,
                   const analysis::Analysis& analysis) {
  Model model;
  model.classes = analysis.design.class_names;
  model.windows = matrix.windows;
  model.normalization = matrix.normalization;
  model.steps = matrix.steps;
  model.medians = matrix.medians;
  Eigen::SparseMatrix<double> picks(analysis.tested_values(matrix).cols(), std::ssize(classifier.molecules));
  for (Eigen::Index place = 0; place < picks.cols(); ++place) {
    picks.insert(classifier.molecules[place], place) = 1;
    model.mz.push_back(mz_of(classifier.molecules[place], matrix, analysis));
  }
  model.makeup = analysis.molecules ? (analysis.makeup.weights * picks).eval() : picks;
  model.classifier = std::move(classifier);
  for (const labels::Group& row : matrix.rows)
    model.unit_keys.push_back(unit_key(row.unit));
  // In the order of the rows, they would tell each unit's class.
  std::ranges::sort(model.unit_keys);
  return model;
}

std::vector<PanelMolecule> describe_panel(const Training& training, const matrix::FeatureMatrix& matrix,
                                          const analysis::Analysis& analysis) {
  const Classifier& classifier = training.model.classifier;
  std::map<Eigen::Index, Eigen::VectorXd> weights;
  for (Eigen::Index i = 0; i < std::ssize(classifier.panel); ++i)
    weights[classifier.molecules[classifier.panel[i]]] =
        classifier.weights.row(i) * classifier.spreads[classifier.panel[i]];
  const Eigen::MatrixXd& values = analysis.tested_values(matrix);
  std::vector<PanelMolecule> panel;
  for (Eigen::Index j = 0; j < values.cols(); ++j) {
    if (training.validation.chosen[j] < 0.5 && !weights.contains(j))
      continue;
    Eigen::VectorXd means = Eigen::VectorXd::Zero(training.labelling.class_count);
    for (Eigen::Index row = 0; row < values.rows(); ++row) {
      const int own = training.labelling.classes[row];
      means[own] += values(row, j) / static_cast<double>(analysis.units_per_class[own]);
    }
    // The model's own means are free of each unit's scale.
    if (const auto place = std::ranges::find(classifier.molecules, j); place != classifier.molecules.end())
      means = classifier.class_means.row(place - classifier.molecules.begin());
    panel.push_back({mz_of(j, matrix, analysis), matrix.windows[analysis.first_feature(j)].name,
                     training.validation.chosen[j], weights[j]});
    means.maxCoeff(&panel.back().highest);
  }
  std::ranges::stable_sort(panel, std::greater(), [](const PanelMolecule& molecule) {
    return std::tuple(molecule.weights.size(), molecule.chosen, molecule.weights.norm());
  });
  return panel;
}

}  // namespace

void refuse_pixels_as_units(bool are_pixels) {
  if (are_pixels)
    throw io::Error(
        io::ErrorKind::Incompatible,
        "the units are single pixels. A classifier would know a pixel by its neighbours, and its accuracy "
        "would say nothing about a new patient. Give each pixel its patient in a column 'unit', and leave "
        "out `pixels_as_units`. If each "
        "pixel is a sample of its own, confirm that column with `unit_column`.");
}

void check_labels(labels::Assignment assignment) {
  refuse_pixels_as_units(assignment.unit_source == labels::UnitSource::Pixel);
  assignment.covariate_names.clear();
  analysis::check_labels(assignment, {});
}

Training train_on_study(const matrix::FeatureMatrix& matrix, const analysis::PixelSample& sample,
                        std::vector<labels::Batching> batchings, const TrainOptions& options, io::Log& log) {
  refuse_pixels_as_units(matrix.pixels_as_units);
  std::ranges::move(batchings_of_covariates(matrix, log), std::back_inserter(batchings));
  // The user's own name for a batch comes first.
  std::ranges::stable_sort(batchings, std::greater(), &labels::Batching::is_column);
  const TrainOptions in_effect{options.keep_scale || analysis::keeps_scale(matrix, {})};
  io::Log of_test;
  const analysis::Analysis analysis = checked_study(matrix, sample, batchings, in_effect.keep_scale, of_test);
  repeat_doubts(of_test, log);
  const Eigen::MatrixXd& values = analysis.tested_values(matrix);

  Training training;
  training.noun = analysis.molecules ? "molecule" : "feature";
  training.candidates = values.cols();
  training.labelling = labelling_of(matrix.rows, analysis.design);
  training.folds = usual_folds(training.labelling);
  auto validation = cross_validate(values, training.labelling, training.folds, in_effect);
  if (!validation)
    throw io::Error(
        io::ErrorKind::Incompatible,
        "a class has too few units to leave some out. Add units, or leave it out with `exclude`.");
  training.validation = std::move(*validation);
  training.batch_checks = check_batches(matrix.rows, values, batchings, training, in_effect,
                                        of_test.has_warning("batch_effect"), log);
  training.model = model_around(train(values, training.labelling, in_effect), matrix, analysis);
  if (training.model.classifier.panel.empty())
    throw io::Error(
        io::ErrorKind::Incompatible,
        io::concat("every ", training.noun,
                   " has the same mean in all classes, so there is nothing to learn. Check the values."));
  training.model.accuracy = training.validation.performance.accuracy;
  for (io::Warning& warning : log.warnings()) {
    if (io::consequence_of(warning.kind) <= io::Consequence::Doubt)
      training.model.doubts.push_back(std::move(warning));
  }
  training.panel = describe_panel(training, matrix, analysis);
  return training;
}

}  // namespace multipfa::classify
