#include <gtest/gtest.h>

#include "effects/fold_change.h"
#include "multipfa/stats/methods.h"
#include "studies.h"
#include "tests/variance_prior.h"

namespace multipfa::stats {
namespace {

/// Log-normal intensities that span three powers of ten.
Eigen::MatrixXd intensities(Index rows, Index columns, std::uint64_t seed = 1) {
  const Eigen::RowVectorXd levels = Eigen::RowVectorXd::LinSpaced(columns, 7, 0);
  return ((0.2 * noise(rows, columns, seed)).rowwise() + levels).array().exp();
}

Eigen::MatrixXd by_total(const Eigen::MatrixXd& values) {
  return values.array().colwise() / values.rowwise().sum().array();
}

PairResult moderated(const Eigen::MatrixXd& values, const Design& design) {
  return compare_two(values, design, unshuffled(Method::Moderated));
}

TestedFoldChange tested(const PairResult& result, std::size_t feature) {
  return result.effects[feature].tested.value_or(TestedFoldChange());
}

TEST(Methods, ModeratedIsTheDefault) {
  EXPECT_EQ(TestOptions().method, Method::Moderated);
  EXPECT_EQ(all_methods().front().method, Method::Moderated);
  EXPECT_EQ(method_info(Method::Published).name, "published");
}

TEST(Moderated, TakesOutTheScaleThatRisingPeaksLeaveInEveryDesign) {
  Design batched = independent_design({12, 12});
  batched.covariates = {{"slide", true, {}}};
  for (int i = 0; i < 24; ++i)
    batched.covariates[0].values.push_back(i < 9 || i > 20 ? 1 : 0);
  Eigen::MatrixXd values = intensities(24, 400);
  values.topLeftCorner(12, 80) *= 4;
  const double lost = std::log2(values.bottomRows(12).sum() / values.topRows(12).sum());
  for (const Design& design :
       {independent_design({12, 12}), paired_design(12), paired_design(6, 6, 6), batched}) {
    const PairResult result = moderated(by_total(values), design);
    EXPECT_EQ(found_among_first(result, 80), 80U);
    EXPECT_LT(result.discoveries, 96U);
    const ClassScale scale = result.scale.value_or(ClassScale());
    EXPECT_NEAR(scale.log2_factor, lost, 0.05);
    EXPECT_TRUE(scale.well_determined());
    EXPECT_NEAR(tested(result, 0).log2_estimate, 2, 0.4);
  }
}

TEST(Moderated, DoesNotDependOnHowTheUnitsWereNormalised) {
  Eigen::MatrixXd values = intensities(12, 200);
  values.topLeftCorner(6, 20) *= 2;
  const Design design = independent_design({6, 6});
  const PairResult plain = moderated(values, design);
  for (const double size : {1e-200, 1.0, 1e200}) {
    const PairResult scaled =
        moderated(size * (2 * noise(12, 1, 2)).array().exp().matrix().asDiagonal() * values, design);
    for (std::size_t j = 0; j < plain.tests.size(); ++j)
      EXPECT_NEAR(scaled.tests[j].z, plain.tests[j].z, 1e-6);
  }
}

TEST(Moderated, LeavesAChosenScaleAlone) {
  Eigen::MatrixXd values = intensities(12, 100);
  values.topRows(6) *= 4;
  TestOptions options = unshuffled(Method::Moderated);
  EXPECT_LT(compare_two(values, independent_design({6, 6}), options).discoveries, 3U);
  options.keep_scale = true;
  const PairResult kept = compare_two(values, independent_design({6, 6}), options);
  EXPECT_EQ(kept.discoveries, 100U);
  EXPECT_FALSE(kept.scale);
}

TEST(Moderated, DoubtsTheScaleWhenHalfOfTheFeaturesRiseAlike) {
  Eigen::MatrixXd values = intensities(20, 200);
  values.topLeftCorner(10, 90) *= 4;
  const ClassScale scale = moderated(values, independent_design({10, 10})).scale.value_or(ClassScale());
  EXPECT_TRUE(scale.has_rival());
  EXPECT_FALSE(scale.well_determined());
}

TEST(Moderated, KeepsTheGivenScaleWhenMostFeaturesRiseAlike) {
  Eigen::MatrixXd values = intensities(20, 200);
  values.topLeftCorner(10, 130) *= 4;
  const PairResult result = moderated(values, independent_design({10, 10}));
  const auto significant = [](const FeatureTest& test) { return test.significant; };
  EXPECT_EQ(std::count_if(result.tests.begin(), result.tests.begin() + 130, significant), 130);
  EXPECT_LT(std::count_if(result.tests.begin() + 130, result.tests.end(), significant), 25);
  EXPECT_FALSE(result.scale.value_or(ClassScale()).well_determined());
}

TEST(Moderated, DoesNotTakeEqualTotalsForTheGivenScale) {
  Eigen::MatrixXd values = intensities(20, 200);
  values.leftCols(10) *= 20;
  values.topLeftCorner(10, 10) *= 2;
  values.block(0, 10, 10, 60) *= 1.35;
  const Eigen::VectorXd totals = values.rowwise().sum();
  values = 1000 * totals.cwiseInverse().asDiagonal() * values;
  const PairResult result = moderated(values, independent_design({10, 10}));
  const auto significant = [](const FeatureTest& test) { return test.significant; };
  EXPECT_EQ(std::count_if(result.tests.begin(), result.tests.begin() + 10, significant), 10);
  EXPECT_LT(std::count_if(result.tests.begin() + 70, result.tests.end(), significant), 13);
}

TEST(Moderated, AnIntervalLeavesOutNoChangeJustWhenPIsUnderFivePercent) {
  Eigen::MatrixXd values = intensities(16, 600);
  values.topLeftCorner(8, 150) *= 1.25;
  values = (noise(16, 600, 2).array() > 1.5).select(0, values);
  const PairResult result = moderated(values, independent_design({8, 8}));
  for (std::size_t j = 0; j < result.tests.size(); ++j) {
    const TestedFoldChange change = tested(result, j);
    EXPECT_LT(change.log2_low, change.log2_estimate);
    EXPECT_LT(change.log2_estimate, change.log2_high);
    EXPECT_GE(change.log2_estimate * result.tests[j].z, 0);
    if (std::abs(result.tests[j].p - 0.05) > 2e-4) {
      EXPECT_EQ(change.log2_low > 0 || change.log2_high < 0, result.tests[j].p < 0.05) << j;
    }
  }
}

TEST(Moderated, TheFoldChangeAllowsForACovariate) {
  Design design = independent_design({20, 20});
  const Eigen::VectorXd age = Eigen::VectorXd::LinSpaced(40, 0.5, -0.5) + 0.3 * noise(40, 1, 2);
  design.covariates = {{"age", false, {age.begin(), age.end()}}};
  Eigen::MatrixXd values = intensities(40, 100);
  values.col(0).array() *= age.array().exp();
  const PairResult result = moderated(values, design);
  EXPECT_GT(result.effects[0].log2_fold_change, 0.5);
  EXPECT_NEAR(tested(result, 0).log2_estimate, 0, 0.25);
}

TEST(Moderated, FindsAFeatureThatOneClassLacksAndGivesItNoFoldChange) {
  Eigen::MatrixXd values = intensities(8, 300);
  values.col(0).tail(4).setZero();
  const PairResult result = moderated(values, independent_design({4, 4}));
  EXPECT_TRUE(result.tests[0].significant);
  EXPECT_GT(result.tests[0].z, 0);
  EXPECT_TRUE(std::isnan(tested(result, 0).log2_estimate));
}

TEST(Moderated, FindsAFoldChangeBehindPeaksThatWereMissed) {
  Eigen::MatrixXd values = intensities(30, 200);
  values.topLeftCorner(15, 10) *= 2;
  for (Index i = 0; i < 30; i += 3)
    values.row(i).head(100).setZero();
  for (const Design& design : {independent_design({15, 15}), paired_design(15), paired_design(9, 6, 6)}) {
    const PairResult result = moderated(values, design);
    EXPECT_EQ(found_among_first(result, 10), 10U);
    EXPECT_NEAR(tested(result, 0).log2_estimate, 1, 0.35);
  }
  EXPECT_TRUE(tested(moderated(values, independent_design({15, 15})), 0).among_detected);
}

TEST(Moderated, DoesNotTestAConstantFeatureThoughTheUnitsAreRescaled) {
  Eigen::MatrixXd values = intensities(12, 100);
  values.topRows(6) *= 3;
  values.col(0).setConstant(5);
  values.col(1).setZero();
  const PairResult result = moderated(values, independent_design({6, 6}));
  for (const std::size_t j : {0, 1}) {
    EXPECT_TRUE(std::isnan(result.tests[j].z));
    EXPECT_EQ(result.effects[j].status, Status::Constant);
  }
  TestOptions shuffled;
  EXPECT_EQ(compare_two(Eigen::MatrixXd::Ones(12, 50), independent_design({6, 6}), shuffled).discoveries, 0U);
}

TEST(Moderated, FindsNoScaleInValuesAroundZeroButFindsTheirShifts) {
  Eigen::MatrixXd values = noise(30, 200);
  values.topLeftCorner(15, 10).array() -= 4;
  const PairResult result = moderated(values, independent_design({15, 15}));
  EXPECT_FALSE(result.scale);
  EXPECT_EQ(found_among_first(result, 10), 10U);
  EXPECT_LT(result.tests[0].z, 0);
  EXPECT_TRUE(std::isnan(tested(result, 0).log2_estimate));
}

TEST(Moderated, DoesNotTakeMoreNoiseAroundZeroForAMarker) {
  Eigen::MatrixXd values = noise(80, 500);
  values.topRows(40) *= 3;
  EXPECT_LE(moderated(values, independent_design({40, 40})).discoveries, 3U);
}

TEST(Moderated, FindsAShiftInFewUnitsAsWellWhereSomeValuesAreNegative) {
  constexpr Index kShifted = 200;
  Eigen::MatrixXd values = noise(8, 1000);
  values.topLeftCorner(4, kShifted).array() += 3;
  TestOptions options = unshuffled(Method::Moderated);
  options.keep_scale = true;
  const auto found = [&](const Eigen::MatrixXd& given) {
    return static_cast<double>(compare_two(given, independent_design({4, 4}), options).discoveries);
  };
  EXPECT_GT(found(values), 0.9 * found(values.array() + 50));
}

TEST(Moderated, TakesTwoFeaturesAndTwoHundredThousand) {
  for (const Index features : {2, 200'000}) {
    Eigen::MatrixXd values = intensities(10, features);
    values.col(0).head(5) *= 8;
    const PairResult result = moderated(values, independent_design({5, 5}));
    EXPECT_TRUE(result.tests[0].significant);
    EXPECT_LE(result.discoveries, 2U);
    EXPECT_NEAR(tested(result, 0).log2_estimate, 3, 0.5);
    EXPECT_EQ(result.scale.has_value(), features > 2);
  }
}

TEST(Moderated, KeepsItsRateOnStronglyCorrelatedFeaturesWithThreeUnitsInEachClass) {
  constexpr int kRuns = 400;
  int with_discoveries = 0;
  TestOptions options = unshuffled(Method::Moderated);
  options.effects = false;
  for (std::uint64_t run = 1; run <= kRuns; ++run) {
    const Eigen::MatrixXd logs =
        0.03 * noise(6, 300, run) + 0.1 * correlated_noise(6, 4, 1, run + kRuns).lazyProduct(noise(4, 300));
    with_discoveries +=
        compare_two(logs.array().exp(), independent_design({3, 3}), options).discoveries > 0 ? 1 : 0;
  }
  EXPECT_LE(with_discoveries, 0.13 * kRuns);
}

TEST(VariancePrior, RecoversThePriorThatTheVariancesWereDrawnFrom) {
  constexpr Index kFeatures = 20000;
  const Eigen::ArrayXd truth = 4 / noise(10, kFeatures).array().square().colwise().mean();
  const Eigen::ArrayXd seen = truth * noise(6, kFeatures, 2).array().square().colwise().mean().transpose();
  std::vector<Difference> differences;
  for (const double variance : seen)
    differences.push_back({1, {std::sqrt(variance), 6}, {}});
  const Eigen::VectorXd ranks = Eigen::VectorXd::LinSpaced(kFeatures, -0.5, 0.5);
  const auto moderate_zero = [&](double overlap) {
    Difference difference{1, {0, 6}, {}};
    VariancePrior(differences, &Difference::classical, ranks, overlap).moderate(difference, kFeatures / 2);
    return difference.classical;
  };
  EXPECT_NEAR(moderate_zero(0).df, 6 + 10, 1);
  EXPECT_NEAR(moderate_zero(0).error, std::sqrt(10 * 4 / 16.0), 0.05);
  EXPECT_LT(moderate_zero(0.5).df, 6 + 5);
}

TEST(InvertTest, SolvesALineAndLeavesASaturatingTestUnbounded) {
  const FoldChange line = invert_test([](double change) { return (1.5 - change) / 0.25; }, 2, 1);
  EXPECT_NEAR(line.estimate, 1.5, 1e-3);
  EXPECT_NEAR(line.low, 1, 1e-3);
  EXPECT_NEAR(line.high, 2, 1e-3);
  const FoldChange open = invert_test([](double change) { return std::exp(2 - change) - 1; }, 2, 1);
  EXPECT_NEAR(open.low, 2 - std::log(3), 1e-3);
  EXPECT_EQ(open.high, HUGE_VAL);
  EXPECT_TRUE(std::isnan(invert_test([](double) { return 3.0; }, 2, 1).estimate));
}

}  // namespace
}  // namespace multipfa::stats
