#include "multipfa/classify/model.h"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>
#include <set>

#include "multipfa/features/plan_text.h"
#include "multipfa/io/bytes.h"
#include "multipfa/io/error.h"
#include "multipfa/io/limits.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"

namespace multipfa::classify {
namespace {

using Json = nlohmann::json;
using features::kNormalizationNames;
using features::Normalization;

constexpr std::string_view kFormatName = "MultiPFA classifier";

std::string sha256_of(std::string_view bytes) {
  io::Checksum checksum(io::Checksum::Kind::Sha256);
  checksum.add(bytes);
  return checksum.hex();
}

/// Sorted and without spaces, so that a checksum outlasts an editor's line ends.
std::string compact(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Json json_of_numbers(const Eigen::VectorXd& numbers) {
  return std::vector(numbers.begin(), numbers.end());
}

Json json_of_features(const features::FeatureModel& model) {
  const features::ApplyOptions& options = model.options();
  return {{"windows_file", features::text_of_plan(model.plan())},
          {"normalization", features::normalization_name(options.normalization)},
          {"standard_mz", options.standard_mz.value_or(0)},
          {"min_tic", options.min_tic},
          {"lock_tolerance", options.lock_tolerance.value_or(0)}};
}

Json json_of_molecule(const Model& model, Eigen::Index place) {
  const Classifier& classifier = model.classifier;
  Json molecule = {{"mz", model.mz[place]},
                   {"typical", classifier.typical[place]},
                   {"bend", classifier.bends[place]},
                   {"class_means", json_of_numbers(classifier.class_means.row(place))},
                   {"spread", classifier.spreads[place]},
                   {"made_of", Json::array()}};
  for (Eigen::SparseMatrix<double>::InnerIterator part(model.makeup, place); part; ++part)
    molecule["made_of"].push_back({part.row(), part.value()});
  if (const auto chosen = std::ranges::find(classifier.panel, place); chosen != classifier.panel.end())
    molecule["weights"] = json_of_numbers(classifier.weights.row(chosen - classifier.panel.begin()));
  return molecule;
}

/// The caller names the file.
void require_sound(bool holds) {
  if (!holds)
    throw io::Error(io::ErrorKind::Corrupt, "its parts do not fit together");
}

/// Far beyond any real value, and so that no product of a few of them overflows.
double number_in(const Json& value, double least = -1e100) {
  const auto number = value.get<double>();
  require_sound(number >= least && number <= 1e100);
  return number;
}

const Json& list_in(const Json& value, std::size_t least, std::size_t most) {
  require_sound(value.is_array() && value.size() >= least && value.size() <= most);
  return value;
}

Eigen::VectorXd numbers_in(const Json& list, std::size_t count) {
  Eigen::VectorXd numbers(count);
  std::ranges::transform(list_in(list, count, count), numbers.begin(),
                         [](const Json& value) { return number_in(value); });
  return numbers;
}

features::FeatureModel features_in(const Json& stored) {
  const auto* const name =
      std::ranges::find(kNormalizationNames, stored.at("normalization").get<std::string>(),
                        [](const auto& entry) { return entry.first; });
  const auto unless_zero = [&](const char* key) {
    const double value = number_in(stored.at(key), 0);
    return value > 0 ? std::optional(value) : std::nullopt;
  };
  require_sound(name != kNormalizationNames.end() &&
                (name->second != Normalization::Standard || unless_zero("standard_mz")));
  return {features::plan_from_text(stored.at("windows_file").get<std::string>()),
          {name->second, unless_zero("standard_mz"), number_in(stored.at("min_tic"), 0),
           unless_zero("lock_tolerance")}};
}

void read_molecules(const Json& list, Model& model) {
  // Dividing by it cannot overflow.
  constexpr double kLeastDivisor = 1e-100;
  const std::size_t classes = model.classes.size();
  const auto count = static_cast<Eigen::Index>(list_in(list, 1, model.windows.size()).size());
  Classifier& classifier = model.classifier;
  classifier.typical = classifier.bends = classifier.spreads = Eigen::VectorXd::Zero(count);
  classifier.class_means.resize(count, std::ssize(model.classes));
  Eigen::MatrixXd weights(count, classes);
  std::vector<Eigen::Triplet<double>> parts;
  for (Eigen::Index place = 0; place < count; ++place) {
    const Json& molecule = list[place];
    classifier.molecules.push_back(place);
    model.mz.push_back(number_in(molecule.at("mz")));
    classifier.typical[place] = number_in(molecule.at("typical"), 0);
    classifier.bends[place] = number_in(molecule.at("bend"), kLeastDivisor);
    classifier.spreads[place] = number_in(molecule.at("spread"), kLeastDivisor);
    classifier.class_means.row(place) = numbers_in(molecule.at("class_means"), classes);
    for (const Json& part : list_in(molecule.at("made_of"), 0, model.windows.size())) {
      const double feature = number_in(part.at(0), 0);
      require_sound(feature < static_cast<double>(model.windows.size()));
      parts.emplace_back(static_cast<int>(feature), place, number_in(part.at(1)));
    }
    if (molecule.contains("weights")) {
      classifier.panel.push_back(place);
      weights.row(place) = numbers_in(molecule["weights"], classes);
    }
  }
  classifier.weights = weights(classifier.panel, Eigen::all);
  model.makeup.resize(std::ssize(model.windows), count);
  model.makeup.setFromTriplets(parts.begin(), parts.end());
}

Model model_in(const Json& stored) {
  Model model;
  list_in(stored.at("classes"), 2, io::limits::kClasses).get_to(model.classes);
  require_sound(std::set(model.classes.begin(), model.classes.end()).size() == model.classes.size());
  for (const Json& window : list_in(stored.at("windows"), 1, io::limits::kFeatures)) {
    const auto end = [&](std::size_t place) {
      return window.at(place).is_null() ? NAN : number_in(window[place]);
    };
    model.windows.push_back({number_in(window.at(0)), end(1), end(2), NAN, window.at(3).get<std::string>()});
  }
  read_molecules(stored.at("molecules"), model);
  model.classifier.intercepts = numbers_in(stored.at("intercepts"), model.classes.size());
  model.classifier.reach = number_in(stored.at("reach"), 1);
  model.classifier.reach_in_panel = number_in(stored.at("reach_in_panel"), 1);
  stored.at("normalization").get_to(model.normalization);
  stored.at("steps").get_to(model.steps);
  stored.at("slides_are_units").get_to(model.slides_are_units);
  stored.at("where").get_to(model.where);
  stored.at("medians").get_to(model.medians);
  if (!stored.at("feature_model").is_null())
    model.features = features_in(stored["feature_model"]);
  const Eigen::VectorXd accuracy = numbers_in(stored.at("balanced_accuracy"), 3);
  model.accuracy = {accuracy[0], accuracy[1], accuracy[2], 1.0 / static_cast<double>(model.classes.size())};
  for (const Json& doubt : stored.at("doubts"))
    model.doubts.push_back({doubt.at("kind").get<std::string>(), doubt.at("text").get<std::string>()});
  stored.at("unit_keys").get_to(model.unit_keys);
  return model;
}

}  // namespace

std::string unit_key(std::string_view unit) {
  return sha256_of(io::folded(unit)).substr(0, 12);
}

std::string text_of_model(const Model& model) {
  Json stored = {{"classes", model.classes},
                 {"intercepts", json_of_numbers(model.classifier.intercepts)},
                 {"reach", model.classifier.reach},
                 {"reach_in_panel", model.classifier.reach_in_panel},
                 {"normalization", model.normalization},
                 {"steps", model.steps},
                 {"medians", model.medians},
                 {"slides_are_units", model.slides_are_units},
                 {"where", model.where},
                 {"feature_model", model.features ? json_of_features(*model.features) : Json()},
                 {"balanced_accuracy", {model.accuracy.value, model.accuracy.low, model.accuracy.high}},
                 {"doubts", Json::array()},
                 {"unit_keys", model.unit_keys}};
  for (const matrix::Window& window : model.windows)
    stored["windows"].push_back({window.mz, window.low, window.high, window.name});
  for (Eigen::Index place = 0; place < model.makeup.cols(); ++place)
    stored["molecules"].push_back(json_of_molecule(model, place));
  for (const io::Warning& doubt : model.doubts)
    stored["doubts"].push_back({{"kind", doubt.kind}, {"text", doubt.text}});
  const std::string text = compact(stored);
  return io::concat(R"({"format": ")", kFormatName, R"(", "format_version": )", kModelFormat,
                    R"(, "sha256": ")", sha256_of(text), "\",\n\"model\": ", text, "}\n");
}

Model model_from_text(std::string_view text, const std::filesystem::path& file) {
  if (text.find(io::concat('"', kFormatName, '"')) == std::string_view::npos)
    throw io::Error(io::ErrorKind::Parse, file,
                    "this is no model of MultiPFAClassify. Give a file from `text_of_model`.");
  try {
    // Writing a value for its checksum takes a frame of the stack for each level.
    const Json whole = Json::parse(text, [](int depth, Json::parse_event_t, const Json&) {
      // A model is nested six levels deep.
      constexpr int kDeepest = 10;
      require_sound(depth < kDeepest);
      return true;
    });
    if (whole.at("format_version") != kModelFormat)
      throw io::Error(io::ErrorKind::Incompatible, file,
                      io::concat("the model has the format ", io::excerpt(compact(whole["format_version"])),
                                 ", and this version reads only ", kModelFormat,
                                 ". Use the version that wrote it, or train it again."));
    require_sound(whole.at("sha256") == sha256_of(compact(whole.at("model"))));
    return model_in(whole["model"]);
  } catch (const io::Error& error) {
    if (error.kind() == io::ErrorKind::Incompatible &&
        std::string_view(error.what()).starts_with(file.string()))
      throw;
  } catch (const Json::exception&) {
    // To the user, all damage is the same.
  }
  throw io::Error(io::ErrorKind::Corrupt, file,
                  "the model is damaged, cut short or was edited. Copy it again, or train it again.");
}

}  // namespace multipfa::classify
