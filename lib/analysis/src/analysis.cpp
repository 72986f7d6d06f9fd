#include "multipfa/analysis/analysis.h"

#include <algorithm>
#include <cmath>

#include "cautions.h"
#include "design/study_design.h"
#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"
#include "multipfa/matrix/matrix_file.h"
#include "multipfa/matrix/median_ratio.h"
#include "multipfa/stats/compare.h"
#include "multipfa/stats/methods.h"
#include "unit_doubts.h"

namespace multipfa::analysis {
namespace {

/// For what no spill foresees, such as a marker that shares its window with a taller molecule. It makes every
/// Z 5% smaller at 200 + 200 units, and changes none up to 16 + 16. docs/validation.md says how it was
/// chosen.
constexpr double kGroupingBias = 0.035;

std::string unit_advice(labels::UnitSource source) {
  if (source != labels::UnitSource::File && source != labels::UnitSource::Region)
    return {};
  return std::string(
             " A unit is one independent observation, such as a patient. These labels have no unit column, "
             "so each ") +
         (source == labels::UnitSource::File ? "file" : "region") +
         " counts as one: pixels of one tissue are not independent. Add a 'unit' column that says whose each "
         "pixel is. To explore a single tissue with no valid error rate, use `pixels_as_units`.";
}

NormalizationCheck shared_discoveries(const stats::PairResult& first, const stats::PairResult& second) {
  NormalizationCheck check;
  for (std::size_t j = 0; j < first.tests.size(); ++j) {
    const stats::FeatureTest& a = first.tests[j];
    const stats::FeatureTest& b = second.tests[j];
    check.holds.push_back(a.significant && b.significant && (a.z > 0) == (b.z > 0));
    check.holding += check.holds.back() ? 1 : 0;
  }
  return check;
}

/// The answer to the analysis's question, or else for these pairs.
std::vector<stats::PairResult> answers(const Eigen::MatrixXd& values, const Analysis& analysis,
                                       const std::vector<stats::ClassPair>& pairs,
                                       const stats::TestOptions& options) {
  if (analysis.asked)
    return {stats::ask(values, analysis.design, analysis.asked->question, options)};
  return stats::compare_classes(values, analysis.design, pairs, options);
}

void check_normalization(const matrix::FeatureMatrix& matrix, const Eigen::MatrixXd& values,
                         stats::TestOptions options, Analysis& analysis, io::Log& log) {
  std::vector<Comparison*> checked;
  std::vector<stats::ClassPair> pairs;
  for (Comparison& comparison : analysis.comparisons) {
    if (comparison.result.discoveries == 0)
      continue;
    // A test that is sure of its own scale gives the same list under any normalisation.
    const auto& scale = comparison.result.scale;
    if ((scale && scale->well_determined()) || matrix.normalization == "median_ratio") {
      comparison.normalization_check = shared_discoveries(comparison.result, comparison.result);
    } else {
      checked.push_back(&comparison);
      pairs.push_back(comparison.result.pair);
    }
  }
  if (checked.empty())
    return;
  const auto factors = matrix::median_ratio_factors(values);
  if (!factors) {
    log.note("The discoveries were not checked under median_ratio, which these values do not allow.");
    return;
  }
  options.shuffles = 0;
  options.effects = false;
  const Eigen::MatrixXd rescaled = values.array().colwise() / factors->array();
  const auto results = answers(rescaled, analysis, pairs, options);
  for (std::size_t i = 0; i < checked.size(); ++i)
    checked[i]->normalization_check = shared_discoveries(checked[i]->result, results[i]);
}

/// Such a unit has no scale, and as the lowest in every feature it would hide most markers.
void refuse_empty_units(const matrix::FeatureMatrix& matrix) {
  // In a short panel, all features may well be absent.
  constexpr Eigen::Index kFewestFeaturesToTell = 20;
  if (matrix.values.cols() < kFewestFeaturesToTell || matrix.values.isZero(0))
    return;
  std::vector<std::string> empty;
  for (Eigen::Index row = 0; row < matrix.values.rows(); ++row) {
    if (matrix.values.row(row).isZero(0))
      empty.push_back("'" + matrix.rows[row].unit + "'");
  }
  if (!empty.empty())
    throw io::Error(io::ErrorKind::Incompatible,
                    io::concat("every feature is 0 in ", io::listed(empty),
                               ". That is a failed measurement, which cannot be scaled. Remove such rows."));
}

bool tests_molecules(const matrix::FeatureMatrix& matrix, const AnalysisOptions& options) {
  const bool whole_peaks = has_whole_peaks(matrix.windows);
  if (options.level == Level::Molecule && !whole_peaks && !std::isnan(matrix.windows.front().low))
    throw io::Error(
        io::ErrorKind::Incompatible,
        "`level` molecule needs windows on whole peaks, and these are bins or points. Use `level` "
        "feature, or run from the spectra with `mode` peaks or peptide.");
  return options.level == Level::Auto ? whole_peaks && stats::method_info(options.test.method).rescales
                                      : options.level == Level::Molecule;
}

GroupedFeatures require_molecules(const matrix::FeatureMatrix& matrix) {
  GroupedFeatures grouped = group_features(matrix);
  if (grouped.molecules.list.empty())
    throw io::Error(io::ErrorKind::Incompatible,
                    "no window holds a peak above its neighbours, so there is no molecule to test. Check the "
                    "spectra and `mode`, or test every window with `level` feature.");
  return grouped;
}

/// Turns a comparison of molecules into one of their features.
void spread_over_features(const Molecules& molecules, std::vector<stats::FeatureEffect> effects,
                          Comparison& comparison) {
  const stats::PairResult& tested = comparison.by_molecule.emplace(comparison.result);
  std::vector<stats::FeatureTest> tests(effects.size());
  std::vector<bool> holds(effects.size());
  auto& check = comparison.normalization_check;
  for (std::size_t feature = 0; feature < effects.size(); ++feature) {
    const std::optional<std::size_t>& molecule = molecules.of_feature[feature];
    if (!molecule) {
      effects[feature].status = stats::Status::NoPeak;
      continue;
    }
    tests[feature] = tested.tests[*molecule];
    holds[feature] = check && check->holds[*molecule];
    if (tested.effects.empty())
      continue;
    effects[feature].tested = tested.effects[*molecule].tested;
    if (std::isnan(tests[feature].z))
      effects[feature].status = tested.effects[*molecule].status;
  }
  comparison.result.patterns.clear();
  comparison.result.tests = std::move(tests);
  comparison.result.effects = std::move(effects);
  if (check)
    check->holds = std::move(holds);
}

void drop_fold_changes(stats::PairResult& result) {
  for (stats::FeatureEffect& effect : result.effects) {
    effect.log2_fold_change = stats::kMissing;
    if (effect.tested)
      effect.tested = stats::TestedFoldChange{.among_detected = effect.tested->among_detected};
  }
}

}  // namespace

bool Analysis::failed_shuffle_check() const {
  return std::ranges::any_of(comparisons, [](const Comparison& comparison) {
    return comparison.result.shuffle_check && comparison.result.shuffle_check->too_liberal;
  });
}

bool keeps_scale(const matrix::FeatureMatrix& matrix, const AnalysisOptions& options) {
  return options.test.keep_scale || matrix.normalization == "none" ||
         matrix.normalization == matrix::kScaledByFeature || matrix.normalization.starts_with("standard");
}

void check_labels(const labels::Assignment& assignment, const AnalysisOptions& options) {
  io::Log unheard;
  design_study(assignment.groups, assignment.covariate_names, options, unit_advice(assignment.unit_source),
               unheard);
}

Analysis analyse(const matrix::FeatureMatrix& matrix, const AnalysisOptions& options, io::Log& log) {
  const StudyDesign study = design_study(matrix.rows, matrix.covariate_names, options, {}, log);
  const auto& names = study.design.class_names;
  Analysis analysis{study.design, study.units_per_class, study.asked ? "" : names[study.baseline], {}};
  analysis.asked = study.asked;
  analysis.class_order = study.class_order;
  analysis.fitting_question = fitting_question(study, options);
  stats::TestOptions test = options.test;
  test.keep_scale = keeps_scale(matrix, options);
  if (stats::method_info(test.method).rescales && !test.keep_scale)
    refuse_empty_units(matrix);
  test.progress = [&](std::size_t done, std::size_t total) {
    log.progress("Shuffling the labels", done, total);
  };
  if (tests_molecules(matrix, options)) {
    GroupedFeatures grouped = require_molecules(matrix);
    analysis.molecules = std::move(grouped.molecules);
    analysis.makeup = std::move(grouped.makeup);
    test.spills = analysis.makeup.spills;
    test.bias = kGroupingBias;
  }
  const Eigen::MatrixXd& values = analysis.tested_values(matrix);
  const bool has_ratios = matrix.normalization != matrix::kScaledByFeature;
  try {
    for (stats::PairResult& result : answers(values, analysis, study.pairs, test)) {
      if (study.asked)
        analysis.comparisons.push_back(
            {study.asked->subject, "", std::move(result), {}, {}, {}, study.asked->title});
      else
        analysis.comparisons.push_back(
            {names[result.pair.tested], names[result.pair.baseline], std::move(result), {}});
    }
    if (has_ratios)
      check_normalization(matrix, values, test, analysis, log);
    if (analysis.molecules) {
      auto effects = study.asked
                         ? std::vector(1, stats::describe_features(matrix.values, study.asked->question))
                         : stats::describe_classes(matrix.values, study.design, study.pairs);
      for (std::size_t i = 0; i < effects.size(); ++i)
        spread_over_features(*analysis.molecules, std::move(effects[i]), analysis.comparisons[i]);
    }
  } catch (const stats::DesignError& error) {
    throw io::Error(io::ErrorKind::Incompatible, error.what());
  }
  if (!has_ratios) {
    log.warn("scaled_features", matrix::kScaledByFeatureWarning);
    for (Comparison& comparison : analysis.comparisons) {
      drop_fold_changes(comparison.result);
      if (comparison.by_molecule)
        drop_fold_changes(*comparison.by_molecule);
    }
  }
  analysis.dependent_units =
      !matrix.pixels_as_units && warn_of_replicates(values, study.design, matrix.rows, log);
  warn_of_names(matrix.rows, names, log);
  log_cautions(matrix, options, analysis, log);
  gather_classes(analysis);
  return analysis;
}

void add_forecasts(const matrix::FeatureMatrix& matrix, const AnalysisOptions& options,
                   const stats::PowerOptions& power, std::size_t most, Analysis& analysis, io::Log& log) {
  stats::TestOptions test = options.test;
  test.keep_scale = keeps_scale(matrix, options);
  const std::size_t count = std::min(most, analysis.comparisons.size());
  if (count > 0 && analysis.asked) {
    log.warn("no_forecast", "There is no forecast of power, which is only made for `question` pairs.");
    return;
  }
  if (count > 0 && matrix.normalization == matrix::kScaledByFeature) {
    log.warn("no_forecast",
             "There is no forecast of power, because fold changes cannot be worked out from these values.");
    return;
  }
  for (std::size_t i = 0; i < count; ++i) {
    Comparison& comparison = analysis.comparisons[i];
    try {
      comparison.forecast = stats::forecast_power(analysis.tested_values(matrix), analysis.design,
                                                  comparison.result.pair, test, power);
    } catch (const stats::DesignError& error) {
      log.warn("no_forecast",
               io::concat("There is no forecast of power for ", comparison.title(), ": ", error.what()));
    }
    log.progress("Forecasting power", i + 1, count);
  }
}

std::pair<double, double> strength_of(const stats::PairResult& result, std::size_t index) {
  // That of p = 1e-290. Beyond it, Z differ only by whether they are the better of two tests.
  constexpr double kCeiling = 36.4;
  const double z = std::abs(result.tests[index].z);
  const double auc = result.effects.empty() ? stats::kMissing : result.effects[index].auc;
  return z < kCeiling ? std::pair(z, 0.0) : std::pair(kCeiling, std::fmax(std::abs(auc - 0.5), 0));
}

std::vector<std::size_t> strongest_first(const stats::PairResult& result) {
  std::vector<std::size_t> order;
  for (std::size_t j = 0; j < result.tests.size(); ++j) {
    if (!std::isnan(result.tests[j].z))
      order.push_back(j);
  }
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return strength_of(result, a) > strength_of(result, b);
  });
  return order;
}

std::vector<std::size_t> significant_features(const Analysis& analysis) {
  std::vector<std::size_t> features;
  for (const Comparison& comparison : analysis.comparisons) {
    for (std::size_t j = 0; j < comparison.result.tests.size(); ++j) {
      if (comparison.result.tests[j].significant)
        features.push_back(j);
    }
  }
  std::sort(features.begin(), features.end());
  features.erase(std::unique(features.begin(), features.end()), features.end());
  return features;
}

}  // namespace multipfa::analysis
