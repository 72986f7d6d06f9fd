// Labelled spectra or matrices in, a cross-validated classifier out; or a classifier and new units in, their
// classes out. Before it in a chain: MultiPFALabels, MultiPFAMatrix.

#include "input_choice.h"
#include "matrix_options.h"
#include "multipfa/classify/application.h"
#include "multipfa/io/text.h"
#include "multipfa/report/classifier.h"
#include "scratch_folder.h"
#include "study.h"
#include "unlabelled_units.h"

namespace multipfa::tool {
namespace {

stats::TestOptions scale_choice(const Arguments& arguments) {
  stats::TestOptions test;
  test.keep_scale = arguments.text("normalize:method") == "none";
  return test;
}

void refuse_if_given(const Arguments& arguments, const std::string& option, const std::string& cause) {
  if (arguments.given(option))
    throw io::Error(io::ErrorKind::IllegalParameter, "-" + option + " " + cause);
}

void write_windows(const RequestedOutputs& outputs, const classify::Model& model) {
  if (outputs.has("out_windows") && !model.features)
    throw io::Error(io::ErrorKind::IllegalParameter,
                    "a model that is trained on a matrix has no windows for -out_windows. Use those that "
                    "made the matrix.");
  if (model.features)
    outputs.write("out_windows",
                  [&](std::ostream& out) { features::write_plan(out, model.features->plan()); });
}

/// The outputs that training and applying share, and the closing lines.
template <typename Run>
std::vector<std::string> write_results(const RequestedOutputs& outputs, const Run& run, Job& job) {
  outputs.write("out", [&](std::ostream& out) { report::write_predictions(out, run); });
  outputs.write("out_report", [&](std::ostream& out) { report::write_classifier_page(out, run); });
  outputs.write("out_summary", [&](std::ostream& out) { report::write_classifier_summary(out, run); });
  return printed_lines(job, untold_choices(outputs, run), report::classifier_lines(run));
}

std::vector<std::string> train_model(Job& job) {
  const Arguments& arguments = job.arguments;
  require_labels(arguments);
  refuse_if_given(arguments, "out_map", "is for new slides, and needs -in_model.");
  const RequestedOutputs outputs(job);
  const stats::TestOptions test = scale_choice(arguments);
  std::optional<Study> study;
  std::optional<Measurement> measured;
  matrix::FeatureMatrix stored;
  if (arguments.given("in")) {
    const labels::Assignment& assignment = study.emplace(open_study(job, Unlabelled::Refuse)).assignment;
    naming_the_labels(arguments, [&] { classify::check_labels(assignment); });
    measured.emplace(*study, model_of(*study, job), outputs, false, job);
  } else {
    stored = read_input_matrices(job, test, label_options(arguments));
  }
  const matrix::FeatureMatrix& matrix = measured ? measured->matrix() : stored;
  classify::Training training = naming_the_labels(arguments, [&] {
    return study && measured
               ? classify::train_on_study(matrix, measured->sample(), study->batchings(), {test.keep_scale},
                                          job.log)
               : classify::train_on_study(matrix, analysis::rows_as_sample(matrix),
                                          batchings_of_matrices(arguments, test), {test.keep_scale}, job.log);
  });
  training.model.where = arguments.texts("labels:where");
  if (measured) {
    training.model.features = measured->pixels().model();
    training.model.slides_are_units =
        are_slides_units(measured->source().cohort, measured->source().assignment);
  }

  const report::Provenance provenance = provenance_of(job);
  const report::TrainingRun run{{provenance, matrix, measured ? &measured->source() : nullptr, job.log},
                                training};
  outputs.write("out_model", [&](std::ostream& out) { out << classify::text_of_model(training.model); });
  outputs.write("out_panel", [&](std::ostream& out) { report::write_panel(out, run); });
  write_windows(outputs, training.model);
  return write_results(outputs, run, job);
}

classify::Model read_model(const std::filesystem::path& path) {
  // Far above a model of the most features that a matrix may have.
  constexpr std::uintmax_t kMostBytes = 500'000'000;
  io::require_input(path);
  std::error_code no_size;
  return classify::model_from_text(
      std::filesystem::file_size(path, no_size) > kMostBytes ? "" : text_of_file(path), path);
}

/// The model's own where it has one, since the new spectra must be measured exactly as the training units
/// were.
features::FeatureModel feature_model_for(const classify::Model& model, const Study& study, Job& job) {
  const Arguments& arguments = job.arguments;
  if (study.files.stores() != nullptr || (!model.features && arguments.given("in_windows")))
    return model_of(study, job);
  if (!model.features)
    throw io::Error(io::ErrorKind::Incompatible, arguments.text("in_model"),
                    "the model was trained on a matrix, so it cannot measure spectra. Give the windows that "
                    "made that matrix with -in_windows, or a matrix with the same features.");
  Options fixed = joined({matrix_inputs(), matrix_settings()});
  std::erase_if(fixed, [](const Option& option) {
    return option.name.starts_with("read:") || option.name == "in_ibd" || option.name == "in_labels" ||
           (option.name.starts_with("labels:") && option.name != "labels:aggregate");
  });
  warn_of_ignored(fixed, "The model fixes how the spectra are turned into features", job);
  return *model.features;
}

/// New units may well meet other conditions, such as another slide, but must be the same part of the tissue.
bool selects_like_training(const classify::Model& model, const std::vector<std::string>& where) {
  return model.where.empty() ||
         (!where.empty() && std::ranges::all_of(model.where, [&](const std::string& condition) {
           const std::string key = io::folded(condition);
           return !(key.starts_with("segment=") || key.starts_with("outline=")) ||
                  std::ranges::count(where, key, io::folded) > 0;
         }));
}

std::vector<std::string> apply_model(Job& job) {
  const Arguments& arguments = job.arguments;
  for (const char* option : {"out_model", "out_panel"})
    refuse_if_given(arguments, option, "comes from training, so it cannot go with -in_model.");
  const RequestedOutputs outputs(job);
  const classify::Model model = read_model(arguments.text("in_model"));
  write_windows(outputs, model);
  if (!selects_like_training(model, arguments.texts("labels:where")))
    job.log.warn("other_selection", "The model was trained only on " + io::listed(model.where) +
                                        ". Its accuracy holds only for units that are chosen in the same "
                                        "way, with -in_labels and -labels:where.");
  std::optional<Study> study;
  std::optional<Measurement> measured;
  matrix::FeatureMatrix stored;
  std::vector<labels::Group> short_units;
  bool wants_map = false;
  if (arguments.given("in")) {
    const spectra::Cohort& cohort =
        study.emplace(open_study(job, Unlabelled::RowForEachFile, false)).files.cohort();
    if (!study->labels)
      study->assignment = units_without_labels(cohort, model.slides_are_units, job.log);
    naming_the_labels(arguments, [&] {
      classify::refuse_pixels_as_units(study->assignment.unit_source == labels::UnitSource::Pixel);
    });
    short_units = classify::drop_short_files(model, cohort, study->assignment, job.log);
    study->options.aggregate = model.medians ? features::Aggregate::Median : features::Aggregate::Mean;
    wants_map = (outputs.has("out_map") || outputs.has("out_report")) &&
                std::ranges::any_of(cohort, [](const auto& file) { return !file->index().pixels.empty(); });
    measured.emplace(*study, feature_model_for(model, *study, job), outputs, wants_map, job);
  } else {
    labels::LabelOptions labels = label_options(arguments);
    labels.needs_classes = false;
    stored = read_input_matrices(job, scale_choice(arguments), labels);
  }
  if (!wants_map)
    refuse_if_given(arguments, "out_map", "needs slides, and these inputs have no pixels.");
  const matrix::FeatureMatrix& matrix = measured ? measured->matrix() : stored;
  const features::SpectraSource* const spectra = measured ? &measured->source() : nullptr;
  const features::PixelSource* const pixels = measured && wants_map ? &measured->pixels() : nullptr;
  classify::Application application;
  try {
    application = classify::apply_model(model, matrix, spectra, short_units, job.log);
  } catch (const io::Error& error) {
    throw io::Error(error.kind(),
                    io::listed(arguments.texts(measured ? "in" : "in_matrix"), 3) + ": " + error.what());
  }
  const classify::PixelClasses pixel_classes =
      pixels != nullptr ? classify::classify_pixels(model, application, *pixels, spectra->assignment, job.log)
                        : classify::PixelClasses();

  const report::Provenance provenance = provenance_of(job);
  const report::ApplicationRun run{
      {provenance, matrix, spectra, job.log}, model, application, pixels, pixel_classes};
  outputs.write("out_map", [&](std::ostream& out) { report::write_pixel_classes(out, run); });
  return write_results(outputs, run, job);
}

std::vector<std::string> classify_units(Job& job) {
  check_input_choice(job.arguments);
  classify::refuse_pixels_as_units(job.arguments.flag("labels:pixels_as_units"));
  return job.arguments.given("in_model") ? apply_model(job) : train_model(job);
}

Tool classifier_tool() {
  const Options inputs = {spectra_input(), matrix_input(),
                          input("in_model", {"json"},
                                "A model from -out_model, to classify new units with. They need no labels.")};
  const Options outputs = {
      output("out", {"tsv"},
             "The predicted class of each unit, with its probability. In training, each unit is classified "
             "by models that never saw it."),
      output("out_model", {"json"},
             "The model that was trained on all units. It holds all that is needed to classify new spectra "
             "with -in_model."),
      output("out_report", {"html"},
             "A report in one file that opens offline. It shows the accuracy and the molecules of the model, "
             "or with -in_model the classes of the new units."),
      output("out_summary", {"json"},
             "The balanced accuracy with its interval, the verdict, and every warning."),
      output("out_panel", {"tsv"},
             "The molecules that the model uses, and how often each was chosen in the cross-validation."),
      output("out_map", {"tsv"},
             "With -in_model, the predicted class of each pixel. Nobody has measured how often the class of "
             "a single pixel is right."),
      output("out_windows", {"tsv"},
             "The m/z windows of the model. To make a matrix or pixel store that the model can classify, "
             "give them to MultiPFAMatrix with -in_windows."),
  };
  Options settings = matrix_settings();
  for (Option& option : settings) {
    if (option.name == "labels:covariates")
      option.help =
          "Columns such as slide or batch. Each slide or batch is then left out of the training in turn, as "
          "a further test. The model is not adjusted for them.";
    if (option.name == "labels:pixels_as_units")
      option.help =
          "This tool refuses the option, since the accuracy on single pixels says nothing about a new "
          "patient.";
  }
  auto sections = matrix_sections();
  sections.insert({"matrix", "A matrix from another program"});
  return {"MultiPFAClassify",
          "Says how well the classes of new patients can be told from their spectra, and classifies them.",
          sections,
          with_common(
              joined({inputs, matrix_inputs(), outputs, settings, {scale_setting()}}),
              {"in", "in_ibd", "in_matrix", "in_labels", "in_model", "out", "out_model", "out_report",
               "out_summary", "out_panel", "out_map", "labels:exclude", "labels:where", "mz:min", "mz:max"}),
          classify_units};
}

}  // namespace
}  // namespace multipfa::tool

int main(int argc, const char** argv) {
  return multipfa::tool::run_tool(multipfa::tool::classifier_tool(), argc, argv);
}
