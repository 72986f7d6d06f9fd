#include "study.h"

#include <algorithm>

#include "matrix_options.h"
#include "multipfa/analysis/analysis.h"
#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"
#include "multipfa/report/html.h"
#include "multipfa/slide/tissue.h"

namespace multipfa::tool {
namespace {

labels::Assignment each_file_as_unit(const spectra::Cohort& cohort) {
  labels::Assignment files{
      .groups = {}, .covariate_names = {}, .group_of = {}, .unit_source = labels::UnitSource::File};
  for (const auto& file : cohort) {
    files.group_of.emplace_back(file->index().size, static_cast<std::int32_t>(files.groups.size()));
    files.groups.push_back({file->index().name, "", {}});
    files.labelled_spectra += file->index().size;
  }
  return files;
}

labels::Assignment labels_from_files(const labels::LabelSet& label_set, const spectra::Cohort& cohort,
                                     Job& job) {
  labels::Assignment assignment = labels::assign_labels(label_set, index_of_each(cohort), job.log);
  if (!assignment.misplaced)
    slide::warn_of_labels_off_tissue(cohort, assignment, label_options(job.arguments).transform, job.log);
  return assignment;
}

std::vector<labels::Batching> batchings_of_labels(const spectra::Cohort& cohort, const Arguments& arguments) {
  const auto paths = arguments.paths("in_labels");
  return labels::batchings_of_columns(
      paths, label_options(arguments), [&](const labels::LabelOptions& options) {
        io::Log unheard;
        return labels::assign_labels(*labels::read_labels(paths, options, unheard), index_of_each(cohort),
                                     unheard)
            .groups;
      });
}

labels::Assignment stand_in_labels(const spectra::Cohort& cohort, Unlabelled unlabelled,
                                   const Arguments& arguments) {
  for (const std::string name :
       {"class_column", "unit_column", "exclude", "where", "covariates", "transform"}) {
    if (arguments.given("labels:" + name))
      throw io::Error(io::ErrorKind::MissingParameter, "-labels:" + name + " needs -in_labels.");
  }
  if (!label_options(arguments).covariates.empty())
    throw io::Error(io::ErrorKind::MissingParameter, "the columns of a question need -in_labels.");
  return unlabelled == Unlabelled::RowForEachFile ? each_file_as_unit(cohort)
                                                  : labels::assign_without_labels(index_of_each(cohort));
}

features::FeatureOptions as_applied(features::FeatureOptions options, const features::ApplyOptions& applied) {
  options.normalization = applied.normalization;
  options.standard_mz = applied.standard_mz;
  options.min_tic = applied.min_tic;
  options.lock_tolerance = applied.lock_tolerance;
  return options;
}

std::unique_ptr<features::PixelSource> applied_unless_stored(const Study& study,
                                                             const features::FeatureModel& model,
                                                             bool unlabelled_too, io::Log& log) {
  if (study.files.stores() != nullptr)
    return nullptr;
  const spectra::Cohort& cohort = study.files.cohort();
  return features::applied_spectra(
      model, cohort, features::calibrate_files(model, cohort, study.assignment, unlabelled_too, log));
}

/// Takes down the log when the pass ends: reading may add to it until then, and after that it is about units.
class LogAtEnd final : public features::PixelSink {
 public:
  LogAtEnd(const io::Log& log, io::Messages& messages) : log_(log), messages_(messages) {}

  std::unique_ptr<Part> part() override { return nullptr; }
  void finish() override { messages_ = io::messages_of(log_); }

 private:
  const io::Log& log_;
  io::Messages& messages_;
};

}  // namespace

bool has_stores(const Arguments& arguments) {
  return std::ranges::any_of(arguments.paths("in"), pixels::looks_like_store);
}

InputFiles::InputFiles(Job& job) {
  if (has_stores(job.arguments)) {
    stores_ = pixels::open_stores(job.arguments.paths("in"), job.log);
    warn_of_ignored(reading_settings(), "The spectra of a pixel store were read when it was written", job);
    return;
  }
  spectra_ = spectra::open_cohort(job.arguments.paths("in"), read_options(job.arguments), job.log);
  for (const auto& file : spectra_) {
    if (!file->index().ibd_path.empty())
      job.outputs.protect(file->index().ibd_path);
  }
}

std::vector<labels::Batching> Study::batchings() const {
  std::vector<labels::Batching> all = labels::batchings_of_files(assignment, index_of_each(files.cohort()));
  if (labels)
    all.insert(all.end(), labels->batchings.begin(), labels->batchings.end());
  return all;
}

Study open_study(Job& job, Unlabelled unlabelled, bool needs_classes) {
  const Arguments& arguments = job.arguments;
  const features::FeatureOptions options = feature_options(arguments);
  const io::Messages at_start = io::messages_of(job.log);
  // Labels come first, so that their faults show before the long reading.
  std::shared_ptr<const labels::LabelSet> label_set;
  if (arguments.given("in_labels")) {
    labels::LabelOptions wanted = label_options(arguments);
    wanted.needs_classes = needs_classes;
    label_set = labels::read_labels(arguments.paths("in_labels"), wanted, job.log);
  }
  const io::Messages before_opening = io::messages_of(job.log);
  Study study{options, InputFiles(job), {}, pixels::StoreLabels{label_options(arguments), {}}, {}};
  const io::Messages of_opening = io::without(io::messages_of(job.log), before_opening);

  const spectra::Cohort& cohort = study.files.cohort();
  const pixels::Stores* stores = study.files.stores();
  std::vector<labels::Batching> column_batchings;
  if (label_set) {
    study.assignment = labels_from_files(*label_set, cohort, job);
    column_batchings = batchings_of_labels(cohort, job.arguments);
  } else if (stores != nullptr && (stores->has_labels() || unlabelled == Unlabelled::Refuse)) {
    study.assignment = stores->stored_labels(label_options(arguments), job.log);
    column_batchings = stores->stored_batchings();
  } else {
    study.assignment = stand_in_labels(cohort, unlabelled, arguments);
    study.labels.reset();
  }
  if (study.labels) {
    study.labels->messages = io::without(io::without(io::messages_of(job.log), of_opening), at_start);
    study.labels->batchings = std::move(column_batchings);
  }
  if (unlabelled == Unlabelled::Refuse)
    analysis::warn_of_confounded_files(study.assignment, job.log);
  study.other_messages = io::without(io::messages_of(job.log), of_opening);
  return study;
}

features::FeatureModel model_of(const Study& study, Job& job) {
  const pixels::Stores* stores = study.files.stores();
  if (stores == nullptr)
    return features::fit_features(study.files.cohort(), study.assignment, study.options, job.log);
  stores->check_options(study.options, job.log);
  features::require_coverage(stores->cohort(), study.assignment, stores->model().plan());
  return stores->model();
}

Measurement::Measurement(const Study& study, const features::FeatureModel& model,
                         const RequestedOutputs& outputs, bool for_report, Job& job)
    : study_(study),
      model_(model),
      options_(as_applied(study.options, model.options())),
      applied_(applied_unless_stored(study, model, outputs.has("out_pixels"), job.log)),
      whole_(applied_ ? *applied_ : static_cast<const features::PixelSource&>(*study.files.stores())),
      kept_(whole_, for_report ? report::imaged_pixels(whole_, study.assignment)
                               : std::vector<features::PixelPlace>()),
      source_{study.files.cohort(), study.assignment, model_.plan(), options_, extraction_.files} {
  LogAtEnd log_at_end(job.log, about_spectra_);
  analysis::PixelSampler sampler(whole_, study.assignment);
  std::vector<features::PixelSink*> sinks = {&sampler, &kept_, &log_at_end};
  if (outputs.has("out_pixels"))
    sinks.push_back(&store_.emplace(outputs.store_target(), whole_, study.assignment));
  extraction_ = features::sum_by_unit(whole_, study.assignment, options_.aggregate, sinks, job.log);
  sample_ = sampler.take(extraction_.matrix);
}

void Measurement::write_store(const std::optional<analysis::Molecules>& molecules) {
  if (!store_)
    return;
  pixels::StoreEnding ending{{}, io::without(about_spectra_, study_.other_messages), study_.labels};
  if (molecules)
    ending.molecules = molecules->of_feature;
  else if (analysis::has_whole_peaks(matrix().windows))
    ending.molecules = analysis::find_molecules(matrix()).of_feature;
  store_->complete(ending);
}

}  // namespace multipfa::tool
