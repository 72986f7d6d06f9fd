#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "multipfa/io/released.h"
#include "multipfa/stats/design.h"

namespace multipfa::stats {

inline constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();

enum class Status : std::uint8_t {
  Ok,
  /// No spread, so no test.
  Constant,
  /// The classes do not overlap, and no slope exists. Only `published` has no Z.
  Separated,
  /// As Separated, with a finite slope from Firth's penalty.
  SeparatedFirth,
  /// Molecules were tested, and it belongs to none.
  NoPeak,
};

struct FeatureTest {
  double z = kMissing;
  double p = kMissing;
  /// The smallest estimated FDP among the thresholds that reject the feature.
  double fdp = kMissing;
  /// The p-value with the common factors taken out.
  double p_adjusted = kMissing;
  /// Benjamini-Hochberg and Benjamini-Yekutieli values.
  double q_bh = kMissing;
  double q_by = kMissing;
  bool significant = false;
};

/// The fold change that a method tested: after the scale between the classes, the pairs and the covariates.
struct TestedFoldChange {
  /// Missing where no factor explains the difference, as for a feature that one class lacks.
  double log2_estimate = kMissing;
  /// The 95% interval. An end may be infinite.
  double log2_low = kMissing;
  double log2_high = kMissing;
  /// Whether it, and the Z, compare only the units with a value above 0.
  bool among_detected = false;
};

struct FeatureEffect {
  /// The multinomial slope and its sandwich error.
  double beta = kMissing;
  double beta_se = kMissing;
  /// Missing unless both means are above 0.
  double log2_fold_change = kMissing;
  double auc = kMissing;
  double mean_class = kMissing;
  double mean_baseline = kMissing;
  /// The share of the class's units with a value above 0.
  double detected_class = kMissing;
  double detected_baseline = kMissing;
  Status status = Status::Ok;
  /// Empty with no Z, and for a method that tests no fold change.
  std::optional<TestedFoldChange> tested = {};

  MULTIPFA_BINDS(beta, beta_se, log2_fold_change, auc, mean_class, mean_baseline, detected_class,
                 detected_baseline, status MULTIPFA_SINCE_1_1(tested))
};

struct CurvePoint {
  double t = 0;
  std::size_t rejections = 0;
  double false_rejections = 0;
  double fdp = 0;
};

struct ShuffleCheck {
  int shuffles = 0;
  /// How many of them gave any discovery.
  int with_discoveries = 0;
  /// Whether that is clearly more than alpha allows.
  bool too_liberal = false;
  /// A 95% upper bound on the FDP of the reported list; missing under 20 distinct shuffles.
  double fdp_bound = kMissing;
  /// The check fails when more shuffles than this give a list that meets alpha.
  int allowed = 0;
  /// How many did. It differs from `with_discoveries` only under a fixed threshold.
  int meeting_alpha = 0;

  MULTIPFA_BINDS(shuffles, with_discoveries, too_liberal,
                 fdp_bound MULTIPFA_SINCE_1_1(allowed, meeting_alpha))
};

/// The next multiple of 5%: a bound from 100 shuffles has no more digits.
inline double rounded_bound(double share) {
  return std::max(0.0, std::ceil(20 * share - 1e-9)) / 20;
}

/// The scale that was taken out between two classes.
struct ClassScale {
  /// How much higher the tested class is, in the matrix, in the features that do not differ.
  double log2_factor = 0;
  /// The share of the features that agree with it, among those that can tell a scale.
  double agreeing = 0;
  /// The size of the largest group that agrees on another scale, relative to that group.
  double rival = 0;

  bool has_rival() const { return rival >= 0.5; }
  bool well_determined() const { return agreeing >= 0.5 && !has_rival(); }
};

enum class Pairing { Independent, Paired, PartlyPaired };

/// What lies behind the effect of a question with contrasts.
struct Pattern {
  /// The largest of Question::contrasts, and whether the effect is that contrast with its sign turned.
  std::size_t contrast = 0;
  bool is_reversed = false;
  /// For each of Question::levels: 1 or -1 where it lies clearly above or below the middle class, else 0.
  /// This describes a discovery, and has no error rate of its own.
  std::vector<std::int8_t> apart = {};
};

/// The answer to one question. Outside pairs, `pair` means nothing, FeatureEffect::tested holds the
/// question's effect, and the mean and share of "the class" are those of all rows.
struct PairResult {
  ClassPair pair;
  Pairing pairing = Pairing::Independent;
  /// One of each for every feature.
  std::vector<FeatureTest> tests;
  std::vector<FeatureEffect> effects;
  int factors = 0;
  /// The leading eigenvalues of the correlation of Z, falling, and the level that noise alone reaches.
  std::vector<double> eigenvalues;
  double noise_edge = kMissing;
  /// The p-value threshold in force; missing where no threshold meets alpha.
  double threshold = kMissing;
  std::size_t discoveries = 0;
  /// The estimate at the threshold; missing with no discovery.
  double fdp = kMissing;
  /// In falling t.
  std::vector<CurvePoint> curve;
  /// Efron's empirical null, fitted to the centre of the Z before any rescaling.
  double null_mean = kMissing;
  double null_spread = kMissing;
  std::optional<ShuffleCheck> shuffle_check;
  /// Empty where the values kept their scale.
  std::optional<ClassScale> scale = {};
  /// With `scale`: what each row of the two classes was divided by, and missing for the other rows.
  std::vector<double> row_scales = {};
  /// For each feature, where the question has contrasts and effects were asked for.
  std::vector<Pattern> patterns = {};

  MULTIPFA_BINDS(pair, pairing, tests, effects, factors, eigenvalues, noise_edge, threshold, discoveries, fdp,
                 curve, null_mean, null_spread, shuffle_check MULTIPFA_SINCE_1_1(scale))
};

}  // namespace multipfa::stats
