#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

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
};

enum class Pairing { Independent, Paired, PartlyPaired };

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
};

}  // namespace multipfa::stats
