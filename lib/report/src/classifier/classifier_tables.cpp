#include "classifier/classifier_answer.h"
#include "multipfa/io/tsv_writer.h"
#include "multipfa/io/wording.h"

namespace multipfa::report {
namespace {

void start_prediction_header(io::TsvWriter& table, const std::vector<std::string>& classes) {
  table.text("unit").text("class").text("predicted").text("probability");
  for (const std::string& name : classes)
    table.text("probability_" + name);
}

void start_prediction_row(io::TsvWriter& table, const labels::Group& group,
                          const classify::Prediction& prediction, const std::vector<std::string>& classes) {
  const bool is_known = prediction.probabilities.size() > 0;
  table.text(group.unit).text(group.class_name.empty() ? "NA" : group.class_name);
  table.text(is_known ? classes[prediction.best()] : "NA")
      .number(is_known ? prediction.probabilities.maxCoeff() : NAN);
  for (Eigen::Index k = 0; k < std::ssize(classes); ++k)
    table.number(is_known ? prediction.probabilities[k] : NAN);
}

}  // namespace

void write_predictions(std::ostream& out, const TrainingRun& run) {
  const classify::Training& training = run.training;
  const classify::Performance& performance = training.validation.performance;
  io::TsvWriter table(out);
  start_prediction_header(table, training.model.classes);
  table.text("share_right");
  for (std::size_t repeat = 0; repeat < training.folds.size(); ++repeat)
    table.text(io::concat("fold_", repeat + 1));
  table.end_row();
  for (Eigen::Index row = 0; row < performance.right.size(); ++row) {
    start_prediction_row(table, run.matrix.rows[row], {performance.probabilities.row(row)},
                         training.model.classes);
    table.number(performance.right[row]);
    for (const std::vector<int>& folds : training.folds)
      table.integer(folds[row] + 1);
    table.end_row();
  }
}

void write_predictions(std::ostream& out, const ApplicationRun& run) {
  io::TsvWriter table(out);
  start_prediction_header(table, run.model.classes);
  table.text("status").text("strangeness").end_row();
  for (const classify::UnitResult& unit : run.application.units) {
    start_prediction_row(table, unit.group, unit.prediction, run.model.classes);
    table.text(status_word(unit.status))
        .number(unit.status <= classify::Status::Unlike ? unit.prediction.strangeness : NAN)
        .end_row();
  }
}

void write_panel(std::ostream& out, const TrainingRun& run) {
  const std::vector<std::string>& classes = run.training.model.classes;
  io::TsvWriter table(out);
  table.text("mz").text("name").text("in_model").text("share_chosen").text("highest_in");
  for (const std::string& name : classes)
    table.text("weight_" + name);
  table.end_row();
  for (const classify::PanelMolecule& molecule : run.training.panel) {
    const bool in_model = molecule.weights.size() > 0;
    table.number(molecule.mz)
        .text(molecule.name.empty() ? "NA" : molecule.name)
        .flag(in_model)
        .number(molecule.chosen)
        .text(classes[molecule.highest]);
    for (Eigen::Index k = 0; k < std::ssize(classes); ++k)
      table.number(in_model ? molecule.weights[k] : 0);
    table.end_row();
  }
}

void write_pixel_classes(std::ostream& out, const ApplicationRun& run) {
  io::TsvWriter table(out);
  table.text("file")
      .text("x")
      .text("y")
      .text("z")
      .text("unit")
      .text("unvalidated_class")
      .text("unvalidated_probability")
      .end_row();
  for (std::size_t file = 0; file < run.pixel_classes.size(); ++file) {
    const spectra::FileIndex& index = run.spectra->cohort[file]->index();
    const labels::Assignment& assignment = run.spectra->assignment;
    for (std::size_t spectrum = 0; spectrum < index.pixels.size(); ++spectrum) {
      const std::int32_t group = assignment.group_of[file][spectrum];
      if (group == labels::Assignment::kNoGroup)
        continue;
      const spectra::Pixel& pixel = index.pixels[spectrum];
      table.text(index.name)
          .integer(pixel.x)
          .integer(pixel.y)
          .integer(pixel.z)
          .text(assignment.groups[group].unit);
      if (const auto [predicted, probability] = run.pixel_classes[file][spectrum];
          predicted != classify::PixelClass::kNone)
        table.text(run.model.classes[predicted]).number(std::round(1e4 * probability) / 1e4);
      else
        table.missing().missing();
      table.end_row();
    }
  }
}

}  // namespace multipfa::report
