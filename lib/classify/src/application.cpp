#include "multipfa/classify/application.h"

#include <algorithm>
#include <map>
#include <set>

#include "multipfa/classify/training.h"
#include "multipfa/io/error.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "new_features.h"

namespace multipfa::classify {
namespace {

using GroupKey = std::pair<std::string, std::string>;

GroupKey key_of(const labels::Group& group) {
  return {group.unit, group.class_name};
}

std::string needed_range(const Model& model) {
  const Rows& panel = model.classifier.panel;
  return io::concat(panel.empty() ? ""
                                  : io::concat("the panel, which lies from m/z ", model.mz[panel.front()],
                                               " to ", model.mz[panel.back()], ", and "),
                    "most of the model's range of m/z ", model.windows.front().mz, " to ",
                    model.windows.back().mz);
}

void require_same_making(const Model& model, const matrix::FeatureMatrix& matrix) {
  const auto making = [](const auto& made) {
    return io::concat("the normalisation ", made.normalization, made.medians ? ", medians" : "", " and ",
                      made.steps.empty() ? "no steps" : "the steps " + made.steps);
  };
  if (!model.normalization.empty() && !matrix.normalization.empty() && making(model) != making(matrix))
    throw io::Error(
        io::ErrorKind::Incompatible,
        io::concat("the values were made with ", making(matrix), ", but the model was trained with ",
                   making(model), ". Make them in the same way, or give the spectra."));
}

/// For each unit, the features that all of its files have.
std::map<GroupKey, Columns> columns_of_units(const Model& model, const Columns& columns,
                                             const features::SpectraSource& spectra) {
  std::map<GroupKey, Columns> of_unit;
  for (std::size_t file = 0; file < spectra.cohort.size(); ++file) {
    const auto& groups = spectra.assignment.group_of[file];
    for (const std::int32_t group : std::set(groups.begin(), groups.end())) {
      if (group == labels::Assignment::kNoGroup)
        continue;
      Columns& own = of_unit.try_emplace(key_of(spectra.assignment.groups[group]), columns).first->second;
      own = within_file(model, std::move(own), spectra.cohort[file]->index());
    }
  }
  return of_unit;
}

UnitResult classify_row(const Model& model, const Columns& columns, const matrix::FeatureMatrix& matrix,
                        Eigen::Index row) {
  UnitResult result{
      matrix.rows[row], Status::Classified,
      predict(model.classifier, molecules_of(model, columns, matrix.values.row(row).transpose()))};
  if (result.prediction.probabilities.size() == 0)
    result.status = Status::LacksRange;
  else if (!(result.prediction.strangeness <= 1) || !result.prediction.probabilities.allFinite())
    result.status = Status::Unlike;
  if (result.status != Status::Classified)
    result.prediction.probabilities.resize(0);
  return result;
}

std::optional<Accuracy> accuracy_on_new_units(const Model& model, const std::vector<UnitResult>& units,
                                              io::Log& log) {
  Labelling labelling{static_cast<int>(model.classes.size()), {}, {}};
  std::map<std::string, int> numbers;
  std::vector<double> right;
  for (const UnitResult& unit : units) {
    const auto own = std::ranges::find(model.classes, io::folded(unit.group.class_name), io::folded);
    if (own == model.classes.end())
      continue;
    if (std::ranges::count(model.unit_keys, unit_key(unit.group.unit)) > 0) {
      log.note("No accuracy is stated for these units, because a unit named " + io::excerpt(unit.group.unit) +
               " helped to train the model. Only new patients can test it.");
      return std::nullopt;
    }
    labelling.classes.push_back(static_cast<int>(own - model.classes.begin()));
    labelling.units.push_back(numbers.try_emplace(unit.group.unit, std::ssize(numbers)).first->second);
    right.push_back(
        unit.status == Status::Classified && unit.prediction.best() == labelling.classes.back() ? 1 : 0);
  }
  if (std::ranges::min(labelling.class_sizes()) == 0)
    return std::nullopt;
  return balanced_accuracy(Eigen::VectorXd::Map(right.data(), std::ssize(right)), labelling,
                           Tested::OnNewUnits);
}

void warn_of_application(const Model& model, const std::vector<UnitResult>& units, io::Log& log) {
  for (const io::Warning& doubt : model.doubts)
    log.warn(doubt.kind, "When the model was trained: " + doubt.text);
  if (!model.accuracy.beats_chance())
    log.warn("model_at_chance",
             "The model was not shown to do better than guessing when it was trained, so its classes may "
             "mean nothing.");
  std::vector<std::string> strangers;
  for (const UnitResult& unit : units) {
    if (unit.status == Status::Unlike)
      strangers.push_back(io::excerpt(unit.group.unit));
  }
  if (!strangers.empty())
    log.warn("unlike_training",
             io::concat("No class is given for ", strangers.size(), " of ", io::counted(units.size(), "unit"),
                        ", because they are unlike all units that the model was trained on: ",
                        io::listed(strangers, 4),
                        ". Check the tissue, the preparation and the calibration. If many units are "
                        "affected, doubt the classes of the others too."));
}

class PixelClassifier final : public features::PixelSink {
 public:
  /// `columns` is empty for a file without pixels, and `is_wanted` has an entry for each group.
  PixelClassifier(const Model& model, const labels::Assignment& assignment, std::vector<Columns> columns,
                  std::vector<bool> is_wanted)
      : model_(model),
        assignment_(assignment),
        columns_(std::move(columns)),
        is_wanted_(std::move(is_wanted)) {
    for (const auto& groups : assignment.group_of)
      classes.emplace_back(groups.size());
  }

  std::unique_ptr<Part> part() override { return std::make_unique<Worker>(*this); }

  PixelClasses classes;

 private:
  /// Threads write to different pixels, so nothing is left to hand over.
  class Worker final : public Part {
   public:
    explicit Worker(PixelClassifier& whole) : whole_(whole) {}

    void add(std::size_t file, std::size_t spectrum, const features::PixelResult& result,
             std::span<const double> values) override {
      const std::int32_t group = whole_.assignment_.group_of[file][spectrum];
      if (group == labels::Assignment::kNoGroup || !whole_.is_wanted_[group] || result.left_out != nullptr ||
          whole_.columns_[file].empty())
        return;
      const Prediction prediction = predict(
          whole_.model_.classifier, molecules_of(whole_.model_, whole_.columns_[file],
                                                 Eigen::VectorXd::Map(values.data(), std::ssize(values))));
      if (prediction.probabilities.size() > 0)
        whole_.classes[file][spectrum] = {static_cast<std::int16_t>(prediction.best()),
                                          static_cast<float>(prediction.probabilities.maxCoeff())};
    }

   private:
    PixelClassifier& whole_;
  };

  const Model& model_;
  const labels::Assignment& assignment_;
  std::vector<Columns> columns_;
  std::vector<bool> is_wanted_;
};

}  // namespace

std::vector<labels::Group> drop_short_files(const Model& model, const spectra::Cohort& cohort,
                                            labels::Assignment& assignment, io::Log& log) {
  const Columns all = matching_columns(model, model.windows);
  std::vector<std::string> names;
  std::vector<bool> is_left(assignment.groups.size());
  for (std::size_t file = 0; file < cohort.size(); ++file) {
    const spectra::FileIndex& index = cohort[file]->index();
    const bool is_short = !suffices(model, within_file(model, all, index));
    if (is_short)
      names.push_back(io::concat(index.name, " (m/z ", index.mz_min, " to ", index.mz_max, ')'));
    for (std::int32_t& group : assignment.group_of[file]) {
      if (group == labels::Assignment::kNoGroup)
        continue;
      is_left[group] = is_left[group] || !is_short;
      group = is_short ? labels::Assignment::kNoGroup : group;
    }
  }
  const std::string finding = io::concat("mass range of ", io::listed(names, 3),
                                         " is too short. A unit needs ", needed_range(model), '.');
  if (std::ranges::count(is_left, true) == 0)
    throw io::Error(io::ErrorKind::Incompatible, "no unit can be classified, because the " + finding);
  if (!names.empty())
    log.warn("lacks_panel_range", "Spectra were left out, because the " + finding);
  std::vector<labels::Group> left;
  std::vector<labels::Group> dropped;
  std::vector<std::int32_t> places;
  for (std::size_t group = 0; group < is_left.size(); ++group) {
    places.push_back(static_cast<std::int32_t>(left.size()));
    (is_left[group] ? left : dropped).push_back(std::move(assignment.groups[group]));
  }
  assignment.groups = std::move(left);
  for (auto& groups : assignment.group_of) {
    for (std::int32_t& group : groups)
      group = group == labels::Assignment::kNoGroup ? group : places[group];
  }
  return dropped;
}

Application apply_model(const Model& model, const matrix::FeatureMatrix& matrix,
                        const features::SpectraSource* spectra, const std::vector<labels::Group>& short_units,
                        io::Log& log) {
  refuse_pixels_as_units(matrix.pixels_as_units);
  require_same_making(model, matrix);
  const Columns columns = matching_columns(model, matrix.windows);
  if (!suffices(model, columns))
    throw io::Error(
        io::ErrorKind::Incompatible,
        io::concat("it lacks ", std::ranges::count(columns, kNotMeasured), " of the model's ", columns.size(),
                   " features. A unit needs ", needed_range(model),
                   model.features
                       ? ". Give the spectra, or make it with the model's windows from `model_windows`."
                       : ". Make it with the same features as the training matrix."));
  std::map<GroupKey, Columns> waiting =
      spectra != nullptr ? columns_of_units(model, columns, *spectra) : std::map<GroupKey, Columns>();
  Application application;
  for (Eigen::Index row = 0; row < matrix.values.rows(); ++row) {
    const auto own = waiting.extract(key_of(matrix.rows[row]));
    application.units.push_back(classify_row(model, own ? own.mapped() : columns, matrix, row));
  }
  for (const auto& entry : waiting)
    application.units.push_back({{entry.first.first, entry.first.second, {}}, Status::NoSpectra});
  for (const labels::Group& group : short_units)
    application.units.push_back({group, Status::LacksRange});
  // Core 2 comes before core 10.
  std::ranges::stable_sort(application.units, {}, [](const UnitResult& result) {
    const std::string_view name = result.group.unit;
    return std::tuple(name.substr(0, name.find_last_not_of("0123456789") + 1), name.size(), name);
  });
  warn_of_application(model, application.units, log);
  application.accuracy = accuracy_on_new_units(model, application.units, log);
  return application;
}

PixelClasses classify_pixels(const Model& model, const Application& application,
                             const features::PixelSource& pixels, const labels::Assignment& assignment,
                             io::Log& log) {
  std::set<GroupKey> classified;
  for (const UnitResult& unit : application.units) {
    if (unit.status == Status::Classified)
      classified.insert(key_of(unit.group));
  }
  std::vector<bool> is_wanted(assignment.groups.size());
  for (std::size_t group = 0; group < is_wanted.size(); ++group)
    is_wanted[group] = classified.contains(key_of(assignment.groups[group]));
  const Columns all = matching_columns(model, pixels.model().plan().windows);
  std::vector<Columns> columns;
  for (const auto& file : pixels.cohort())
    columns.push_back(file->index().pixels.empty() ? Columns() : within_file(model, all, file->index()));
  PixelClassifier classifier(model, assignment, std::move(columns), std::move(is_wanted));
  features::read_pixels(pixels, assignment, std::array<features::PixelSink*, 1>{&classifier}, log);
  return std::move(classifier.classes);
}

}  // namespace multipfa::classify
