#include <gtest/gtest.h>

#include "checks/fdp_bound.h"
#include "checks/shuffle_plan.h"
#include "factors/rough_factors.h"
#include "multipfa/stats/fdp.h"
#include "studies.h"
#include "tests/question_test.h"

namespace multipfa::stats {
namespace {

ShuffleCheck shuffle_check_of(const Eigen::MatrixXd& values, const Design& design,
                              const TestOptions& options = {}) {
  return compare_two(values, design, options).shuffle_check.value_or(ShuffleCheck());
}

TestStatistics shuffled_robust(const Eigen::MatrixXd& values, const Design& design, const Shuffle& shuffle) {
  const TestOptions options = unshuffled(Method::Robust);
  Study study{values, design, options};
  return test_for(study, lay_out(pair_question(design, {0, 1})))->shuffled(shuffle, {});
}

TEST(Shuffles, KeepPairsAndBatchesTogether) {
  Design design = paired_design(4, 6, 6);
  design.covariates = {{"slide", true, {}}};
  for (int i = 0; i < 20; ++i)
    design.covariates[0].values.push_back(i % 2);
  const Layout layout = lay_out(pair_question(design, {0, 1}));
  const auto shuffles = draw_shuffles(layout, 50, 1);
  ASSERT_EQ(shuffles.size(), 50U);
  for (const Shuffle& shuffle : shuffles) {
    for (Index i = 0; i < 20; ++i) {
      EXPECT_EQ(shuffle[i] % 2, i % 2);
      EXPECT_EQ(std::min(design.units[shuffle[i]], 4), std::min(design.units[i], 4));
    }
  }
  EXPECT_EQ(draw_shuffles(layout, 50, 1), shuffles);
  EXPECT_NE(draw_shuffles(layout, 50, 2), shuffles);
}

TEST(Shuffles, SmallDesignsGetEachSplitOnceAndNoBound) {
  for (const auto& [design, splits] : {std::pair(independent_design({3, 3}), 9),
                                       {independent_design({3, 4}), 34},
                                       {paired_design(5), 15},
                                       {paired_design(6), 31}}) {
    const ShuffleCheck check = shuffle_check_of(noise(std::ssize(design.classes), 50), design);
    EXPECT_EQ(check.shuffles, splits);
    EXPECT_EQ(std::isnan(check.fdp_bound), splits < 20);
  }
}

TEST(Shuffles, AreFewerForHugeMatrices) {
  EXPECT_EQ(default_shuffles(445, 1579, 100), 100);
  EXPECT_EQ(default_shuffles(12, 200, 200), 50);
  EXPECT_EQ(default_shuffles(12, 200, 4950), 20);
  EXPECT_EQ(default_shuffles(100, 100000, 1), 50);
  EXPECT_EQ(default_shuffles(5000, 200000, 1), 20);
}

TEST(Shuffles, DoNotSeeTheEffectOfACovariate) {
  for (Design design : {independent_design({10, 10}), paired_design(10), paired_design(6, 4, 4)}) {
    const Eigen::VectorXd age = noise(20, 1, 2);
    design.covariates = {{"age", false, {age.begin(), age.end()}}};
    const Layout layout = lay_out(pair_question(design, {0, 1}));
    const Shuffle shuffle = draw_shuffles(layout, 1, 1).front();
    const Eigen::MatrixXd values = noise(20, 30);
    const Eigen::VectorXd z = shuffled_robust(values, design, shuffle).z;
    EXPECT_TRUE(shuffled_robust(values.colwise() + 50 * age, design, shuffle).z.isApprox(z, 1e-9));
    EXPECT_FALSE(shuffled_robust(values, design, {}).z.isApprox(z, 0.1));
  }
}

TEST(Shuffles, FactorsRefinedFromAnotherShuffleGiveTheSameFdp) {
  const Eigen::MatrixXd values = correlated_noise(160, 500, 3);
  const Design design = independent_design({60, 100});
  const auto shuffles = draw_shuffles(lay_out(pair_question(design, {0, 1})), 10, 1);
  const Eigen::MatrixXd start = starting_loadings(shuffled_robust(values, design, shuffles[0]), {});
  for (const Shuffle& shuffle : shuffles) {
    const TestStatistics statistics = shuffled_robust(values, design, shuffle);
    const Eigen::VectorXd exact = feature_fdp(statistics, fit_factors(statistics, {}));
    EXPECT_LT((feature_fdp(statistics, refit_factors(statistics, {}, start)) - exact).cwiseAbs().maxCoeff(),
              0.005);
  }
}

TEST(ShuffleCheck, IsQuietWhateverAThirdClassDoes) {
  Eigen::MatrixXd values = correlated_noise(45, 300, 2);
  values.bottomRows(15).array() += 5;
  const ShuffleCheck check = shuffle_check_of(values, independent_design({15, 15, 15}));
  EXPECT_EQ(check.shuffles, 100);
  EXPECT_EQ(check.allowed, 18);
  EXPECT_FALSE(check.too_liberal);
}

TEST(ShuffleCheck, WarnsOfTheWaldZOnSkewedValuesInUnequalClasses) {
  const Eigen::MatrixXd values = (2 * noise(66, 400)).array().exp();
  TestOptions options;
  options.method = Method::Published;
  EXPECT_TRUE(shuffle_check_of(values, independent_design({6, 60}), options).too_liberal);
}

TEST(ShuffleCheck, ALooseFixedThresholdIsNoReasonToWarn) {
  TestOptions options;
  options.threshold = 0.05;
  const ShuffleCheck check = shuffle_check_of(noise(30, 400), independent_design({15, 15}), options);
  EXPECT_EQ(check.with_discoveries, 100);
  EXPECT_FALSE(check.too_liberal);
}

TEST(ShuffleCheck, ReportsProgressAndChangesNoDiscovery) {
  Eigen::MatrixXd values = noise(30, 200);
  values.topLeftCorner(10, 40).array() += 10;
  const Design design = independent_design({10, 10, 10});
  TestOptions options;
  std::size_t calls = 0;
  options.progress = [&](std::size_t done, std::size_t total) {
    EXPECT_EQ(done, ++calls);
    EXPECT_EQ(total, 200U);
  };
  const PairResult checked = compare_classes(values, design, {{0, 1}, {0, 2}}, options)[0];
  const PairResult plain = compare_two(values, design, unshuffled(options.method));
  EXPECT_EQ(calls, 200U);
  EXPECT_FALSE(plain.shuffle_check);
  EXPECT_EQ(checked.threshold, plain.threshold);
  EXPECT_LT(checked.shuffle_check.value_or(ShuffleCheck()).fdp_bound, 0.4);
}

TEST(FdpBound, OfTheDefaultIsNearTheEstimateAndHardlyMovesWithTheSeed) {
  Eigen::MatrixXd logs = 0.1 * correlated_noise(40, 600, 2);
  logs.topLeftCorner(20, 100).array() += 0.3;
  std::vector<double> bounds;
  TestOptions options;
  for (options.seed = 1; options.seed <= 5; ++options.seed)
    bounds.push_back(shuffle_check_of(logs.array().exp(), independent_design({20, 20}), options).fdp_bound);
  const auto [least, most] = std::ranges::minmax(bounds);
  EXPECT_GE(least, 0.1);
  EXPECT_LE(most, 0.25);
  EXPECT_LT(most - least, 0.051);
  EXPECT_EQ(most, rounded_bound(most));
}

TEST(FdpBound, CoversAListChosenAfterSeeingTheData) {
  constexpr int kRuns = 1000;
  int covered = 0;
  for (std::uint64_t run = 1; run <= kRuns; ++run) {
    const Eigen::MatrixXd z = correlated_noise(60, 41, 1, run).cwiseAbs();
    const auto listing_all = [&](Index column) {
      Decision decision;
      decision.strength = z.col(column);
      decision.significant.setConstant(60, true);
      return decision;
    };
    const auto bound = bound_by_envelope(listing_all(40), 60, 40);
    for (Index b = 0; b < 40; ++b)
      bound->add(b, listing_all(b));
    // All are false, and listing all of them is the choice that is most likely to push the bound under 1.
    covered += bound->value() == 1 ? 1 : 0;
  }
  EXPECT_GE(covered, 0.93 * kRuns);
  EXPECT_LT(covered, 0.99 * kRuns);
}

}  // namespace
}  // namespace multipfa::stats
