// A program of release 1.2.0: from a simulated slide through a pixel store to segments, a question and a
// classifier.

#include <multipfa/analysis/analysis.h>
#include <multipfa/classify/application.h>
#include <multipfa/classify/training.h>
#include <multipfa/features/extraction.h>
#include <multipfa/pixels/store.h>
#include <multipfa/simulate/tissue_study.h>
#include <multipfa/slide/labelling.h>

#include <algorithm>
#include <iostream>
#include <stdexcept>

namespace {

using namespace multipfa;

void require(bool holds, const char* what) {
  if (!holds)
    throw std::runtime_error(what);
}

void simulate_slide(io::Log& log) {
  io::OutputFiles outputs;
  simulate::SpectraOptions instrument;
  instrument.points = 6000;
  simulate::write_tissue_study({.units = 10, .pixels = 30}, instrument, {}, {{"slide.imzML"}}, outputs,
                               {.labels = &outputs.open("labels.tsv")}, log);
  outputs.commit();
}

matrix::FeatureMatrix measure_and_store(io::Log& log) {
  const spectra::Cohort cohort = spectra::open_cohort({"slide.imzML"}, {}, log);
  const labels::Assignment assignment =
      labels::assign_labels(*labels::read_labels({"labels.tsv"}, {}, log), {&cohort[0]->index()}, log);
  const features::FeatureModel model = features::fit_features(cohort, assignment, {}, log);
  const auto source = features::applied_spectra(
      model, cohort, features::calibrate_files(model, cohort, assignment, true, log));

  io::OutputFiles outputs;
  pixels::StoreWriter store({outputs.open_for_library("slide.h5ad"), "slide.h5ad"}, *source, assignment);
  const features::Extraction extraction =
      features::sum_by_unit(*source, assignment, features::Aggregate::Mean, {&store}, log);
  store.complete({analysis::group_features(extraction.matrix).molecules.of_feature, {}});
  outputs.commit();
  return extraction.matrix;
}

void segment_store(io::Log& log) {
  const auto store = pixels::open_stores({"slide.h5ad"}, log);
  const std::vector<slide::SlideOptions> options(1);
  slide::SlideSet set = slide::examine_slides(store->cohort(), options, std::nullopt, log);
  slide::add_segments(set, *store, {.count = 2}, log);
  require(slide::apply_edits(set).at(0).segments.size() == 2, "The slide has no two segments.");
}

void ask_for_any_difference(const matrix::FeatureMatrix& matrix, io::Log& log) {
  analysis::AnalysisOptions options;
  options.question.kind = analysis::QuestionKind::Any;
  options.test.shuffles = 0;
  const analysis::Analysis found = analysis::analyse(matrix, options, log);
  require(found.asked && found.comparisons.at(0).as_tested().discoveries >= 3, "The markers were not found.");
}

void classify_units(const matrix::FeatureMatrix& matrix, io::Log& log) {
  const classify::Training training =
      classify::train_on_study(matrix, analysis::rows_as_sample(matrix), {}, {}, log);
  const classify::Model model = classify::model_from_text(classify::text_of_model(training.model), "model");
  const auto [units, accuracy] = classify::apply_model(model, matrix, nullptr, {}, log);
  const auto right = std::ranges::count_if(units, [&](const classify::UnitResult& unit) {
    return unit.status == classify::Status::Classified &&
           model.classes[unit.prediction.best()] == unit.group.class_name;
  });
  require(3 * right > 2 * std::ssize(units), "The model does not know its own units.");
}

}  // namespace

int main() try {
  io::Log log;
  simulate_slide(log);
  const matrix::FeatureMatrix matrix = measure_and_store(log);
  segment_store(log);
  ask_for_any_difference(matrix, log);
  classify_units(matrix, log);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
