#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "multipfa/analysis/molecules.h"
#include "multipfa/analysis/questions.h"
#include "multipfa/features/matrix.h"
#include "multipfa/io/log.h"
#include "multipfa/io/released.h"
#include "multipfa/stats/options.h"
#include "multipfa/stats/power.h"
#include "multipfa/stats/results.h"

namespace multipfa::analysis {

/// What is tested and counted. Auto is Molecule for the default method on windows of whole peaks.
enum class Level { Auto, Molecule, Feature };

struct AnalysisOptions {
  stats::TestOptions test;
  /// When empty: the class named like a control, else the lowest dose, else the last in sorted order.
  std::string baseline;
  /// Compare every class with every other, not only with the baseline.
  bool all_pairs = false;
  /// Covariates whose kind should not be judged from their names and values.
  std::vector<std::string> categorical;
  std::vector<std::string> numeric;
  Level level = Level::Auto;
  QuestionOptions question = {};

  MULTIPFA_BINDS(test, baseline, all_pairs, categorical, numeric MULTIPFA_SINCE_1_1(level))
};

/// The same test after `median_ratio` normalisation.
struct NormalizationCheck {
  /// For each feature: whether it is a discovery both ways, in the same direction.
  std::vector<bool> holds;
  std::size_t holding = 0;
};

struct Comparison {
  /// Outside pairs, what was asked about, and no baseline.
  std::string class_name;
  std::string baseline;
  /// Its tests and effects are those of the features. Where molecules were tested, each feature has its
  /// molecule's test and tested fold change, and all counts are of molecules.
  stats::PairResult result;
  /// Empty with no discovery, or where the values do not allow the check.
  std::optional<NormalizationCheck> normalization_check;
  /// The same with one test and effect for each molecule, where those were tested.
  std::optional<stats::PairResult> by_molecule = {};
  /// Empty unless add_forecasts has filled it.
  std::optional<stats::PowerForecast> forecast = {};
  /// Empty for a pair.
  std::string heading = {};

  const stats::PairResult& as_tested() const { return by_molecule ? *by_molecule : result; }

  std::string title() const { return heading.empty() ? class_name + " vs " + baseline : heading; }

  MULTIPFA_BINDS(class_name, baseline, result, normalization_check MULTIPFA_SINCE_1_1(by_molecule, forecast))
};

struct Analysis {
  /// Class names are sorted. A trend over very many has them gathered into a few, for the pictures.
  stats::Design design;
  std::vector<std::size_t> units_per_class;
  std::string baseline;
  std::vector<Comparison> comparisons;
  /// Empty where features were tested.
  std::optional<Molecules> molecules = {};
  /// The units look like replicates, so no error rate holds.
  bool dependent_units = false;
  /// Empty without `molecules`.
  Makeup makeup = {};
  /// What check_measurement looked for, each as a phrase.
  std::vector<std::string> checked = {};
  /// Empty for pairs. Otherwise there is one comparison.
  std::optional<Asked> asked = {};
  /// Indices into the class names, in the order in which to show them.
  std::vector<std::size_t> class_order = {};
  /// Where classes were gathered: the index of each one's new class.
  std::map<std::string, int> gathered_classes = {};
  /// For three or more classes that were compared in pairs: a sentence on the question that gives one list.
  std::string fitting_question = {};

  /// How many molecules, or else features, there were to test.
  std::size_t tested_count() const { return comparisons.front().as_tested().tests.size(); }
  /// The place in `as_tested` of a feature's molecule, or else of the feature itself.
  std::optional<std::size_t> tested_as(std::size_t feature) const {
    return molecules ? molecules->of_feature[feature] : feature;
  }
  /// The lightest feature of what has this place in `as_tested`.
  std::size_t first_feature(std::size_t tested) const {
    return molecules ? molecules->list[tested].features.front() : tested;
  }

  std::span<const LinkedPart> parts_of(std::size_t molecule) const {
    return molecule < makeup.parts.size() ? std::span(makeup.parts[molecule]) : std::span<const LinkedPart>();
  }

  /// The values that were tested: of the molecules, or else the matrix's own.
  const Eigen::MatrixXd& tested_values(const matrix::FeatureMatrix& matrix) const {
    return molecules ? molecules->values : matrix.values;
  }

  bool failed_shuffle_check() const;

  MULTIPFA_BINDS(design, units_per_class, baseline,
                 comparisons MULTIPFA_SINCE_1_1(molecules, dependent_units))
};

/// Throws where the labels allow no analysis, so that this shows before the spectra are read.
void check_labels(const labels::Assignment& assignment, const AnalysisOptions& options);

/// Warns where files hold several units but only one class each: a slide's effect then looks like a marker.
void warn_of_confounded_files(const labels::Assignment& assignment, io::Log& log);

/// Whether the user chose the scale of the values, so that the test leaves it alone.
bool keeps_scale(const matrix::FeatureMatrix& matrix, const AnalysisOptions& options);

/// The outcome of a shuffle check with its rule, in the words that every output uses.
std::string describe_shuffles(const stats::ShuffleCheck& check);

/// Tests a matrix, checks the result, and warns in plain words of what could mislead.
Analysis analyse(const matrix::FeatureMatrix& matrix, const AnalysisOptions& options, io::Log& log);

/// Takes the study as a pilot, for the `most` first comparisons.
void add_forecasts(const matrix::FeatureMatrix& matrix, const AnalysisOptions& options,
                   const stats::PowerOptions& power, std::size_t most, Analysis& analysis, io::Log& log);

/// Sorts the strongest last. Z has a ceiling, and among those that reach it the overlap of the classes
/// decides.
std::pair<double, double> strength_of(const stats::PairResult& result, std::size_t index);

/// The indices of the features that have a Z, strongest first.
std::vector<std::size_t> strongest_first(const stats::PairResult& result);

/// The indices of the features that are significant for any pair, rising.
std::vector<std::size_t> significant_features(const Analysis& analysis);

}  // namespace multipfa::analysis
