#pragma once

#include <Eigen/Core>
#include <optional>
#include <string>
#include <vector>

#include "multipfa/stats/design.h"
#include "multipfa/stats/options.h"
#include "multipfa/stats/results.h"

namespace multipfa::stats {

/// For each row: how long its unit was followed, and whether that ended with the event.
struct Survival {
  std::vector<double> times;
  std::vector<bool> events;
};

/// Asks of each feature whether the `asked` columns explain it beyond the others. All columns have one value
/// for each row of the matrix.
struct Question {
  /// What errors call it, such as "the trend".
  std::string subject;
  /// Those that take part.
  std::vector<Eigen::Index> rows;
  Eigen::MatrixXd asked;
  /// Shuffles keep a row within its level of each categorical one.
  std::vector<Covariate> nuisance = {};
  /// As in Design. Shuffles keep the rows of a unit together.
  std::vector<int> units = {};
  /// Further nuisance columns, whose effects multiply a feature. They are divided out before the test.
  Eigen::MatrixXd main_effects = {};
  /// Each row weighs the coefficients of `asked`, and the largest such sum is the effect. Empty where the one
  /// coefficient is the effect, and Z has its sign.
  Eigen::MatrixXd contrasts = {};
  /// The same for the level of each class, where the result should tell which stand apart.
  Eigen::MatrixXd levels = {};
  /// Where `asked` marks the tested class of a pair.
  std::optional<ClassPair> pair = {};
  /// Where `asked` holds the martingale residuals of these. The effect is then a hazard ratio.
  std::optional<Survival> survival = {};
};

/// All of these throw DesignError.
Question pair_question(const Design& design, ClassPair pair);

/// Whether a feature differs between any of the classes.
Question any_question(const Design& design);

/// Whether it rises or falls with an amount, of which each row has one.
Question trend_question(const Design& design, const std::vector<double>& amounts);

/// For each row, its level from 0. The first is the reference.
struct Factor {
  std::vector<std::string> names;
  std::vector<int> levels;
};

/// Whether the fold changes between the levels of one factor depend on the other. The contrasts go through
/// each pair of levels of `first`, and within that through each pair of `second`.
Question interaction_question(const Design& design, const Factor& first, const Factor& second);

/// Whether it goes with the risk of an event.
Question survival_question(const Design& design, const Survival& survival);

/// Throws the DesignError that `ask` would, without needing the values.
void check_question(const Question& question, const TestOptions& options);

/// Tests every feature (column) of `values`. The thread count changes no result.
PairResult ask(const Eigen::MatrixXd& values, const Design& design, const Question& question,
               const TestOptions& options);

/// Each feature's mean and how often it was detected, as `ask` gives them outside pairs.
std::vector<FeatureEffect> describe_features(const Eigen::MatrixXd& values, const Question& question);

}  // namespace multipfa::stats
