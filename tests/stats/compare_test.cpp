#include "multipfa/stats/compare.h"

#include <gtest/gtest.h>
#include <omp.h>

#include <bit>

#include "expected_values.h"
#include "studies.h"

namespace multipfa::stats {
namespace {

/// Every number of a result, as bits.
std::vector<std::uint64_t> bits_of(const PairResult& result) {
  std::vector<std::uint64_t> bits;
  const auto add = [&](std::initializer_list<double> values) {
    for (const double value : values)
      bits.push_back(std::bit_cast<std::uint64_t>(value));
  };
  for (const FeatureTest& test : result.tests)
    add({test.z, test.fdp, test.p_adjusted, test.q_by});
  for (const FeatureEffect& effect : result.effects)
    add({effect.beta, effect.beta_se, effect.auc, effect.mean_class});
  for (const CurvePoint& point : result.curve)
    add({point.t, point.false_rejections});
  const ShuffleCheck check = result.shuffle_check.value_or(ShuffleCheck());
  add({result.null_spread, check.fdp_bound, static_cast<double>(check.with_discoveries)});
  return bits;
}

TEST(Compare, PublishedGivesTheWorkedExample) {
  TestOptions options = unshuffled(Method::Published);
  options.pfa = {2, Regression::L2};
  const PairResult result =
      compare_classes(waves(36, 56), independent_design({10, 12, 14}), {{0, 2}}, options)[0];
  EXPECT_NEAR(result.eigenvalues[0], expected("published eigenvalue 0"), 1e-8);
  EXPECT_NEAR(result.tests[7].fdp, expected("published fdp 7"), 1e-5);
  EXPECT_NEAR(result.tests[20].fdp, expected("published fdp 20"), 1e-5);
  EXPECT_NEAR(result.tests[20].p_adjusted, expected("published p_adjusted 20"), 1e-11);
  EXPECT_EQ(result.discoveries, expected("published discoveries"));
}

TEST(Compare, RobustGivesTheWorkedExample) {
  const PairResult result =
      compare_classes(waves(36, 60), independent_design({10, 12, 14}), {{0, 2}}, unshuffled())[0];
  EXPECT_NEAR(result.eigenvalues[1], expected("robust eigenvalue 1"), 1e-8);
  EXPECT_NEAR(result.tests[20].z, expected("robust z 20"), 1e-9);
  EXPECT_NEAR(result.tests[20].fdp, expected("robust fdp 20"), 1e-7);
  EXPECT_NEAR(result.tests[7].p_adjusted, expected("robust p_adjusted 7"), 1e-8);
  EXPECT_EQ(result.discoveries, expected("robust discoveries"));
  const auto at_threshold =
      std::find_if(result.curve.begin(), result.curve.end(),
                   [&](const CurvePoint& point) { return point.t == result.threshold; });
  ASSERT_NE(at_threshold, result.curve.end());
  EXPECT_EQ(at_threshold->rejections, result.discoveries);
  EXPECT_EQ(at_threshold->fdp, result.fdp);
  EXPECT_LE(result.fdp, 0.1);
}

TEST(Compare, EffectsOfATwoByTwoTableHaveClosedForms) {
  const Eigen::VectorXd x{{2, 2, 2, 0, 2, 2, 0, 0, 0, 0, 0, 0}};
  const FeatureEffect effect = compare_two(x, independent_design({4, 8})).effects[0];
  EXPECT_NEAR(effect.beta, std::log(9.0) / 2, 1e-10);
  EXPECT_NEAR(effect.beta_se, std::sqrt(1.0 / 3 + 1 + 1.0 / 2 + 1.0 / 6) / 2, 1e-10);
  EXPECT_DOUBLE_EQ(effect.log2_fold_change, std::log2(3.0));
  EXPECT_EQ(effect.auc, (18 + 12 / 2.0) / 32);
  EXPECT_EQ(effect.mean_class, 1.5);
  EXPECT_EQ(effect.mean_baseline, 0.5);
  EXPECT_EQ(effect.detected_class, 0.75);
  EXPECT_EQ(effect.detected_baseline, 0.25);
}

TEST(Compare, SeparatedFeaturesGetFirthsSlope) {
  Eigen::MatrixXd values(7, 3);
  values.col(0) << 5, 6, 9, 1, 2, 2.5, 4;
  values.col(1) << 1, 1, 1, 0, 0, 0, 0;
  values.col(2) << 0, 0, 0, 1, 1, 0, 0;
  const PairResult result = compare_two(values, independent_design({3, 4}));
  for (const FeatureEffect& effect : result.effects)
    EXPECT_EQ(effect.status, Status::SeparatedFirth);
  // The first from a direct search of the penalised likelihood; in a 2 x 2 table it adds a half to each cell.
  EXPECT_NEAR(result.effects[0].beta, 0.8865392, 1e-6);
  EXPECT_NEAR(result.effects[1].beta, std::log(3.5 * 4.5 / 0.25), 1e-7);
  EXPECT_NEAR(result.effects[2].beta, std::log(0.5 / 3.5), 1e-7);
  EXPECT_NEAR(result.tests[0].z, 1.970313980, 1e-8);
  EXPECT_TRUE(std::isnan(result.tests[1].z));
}

TEST(Compare, UntestedFeaturesDoNotDisturbTheOthers) {
  const Design design = independent_design({15, 15});
  for (const Method method : {Method::Robust, Method::Published}) {
    Eigen::MatrixXd values = correlated_noise(30, 83, 2);
    const PairResult without = compare_two(values.rightCols(80), design, unshuffled(method));
    values.col(0).setZero();
    values.col(1).setConstant(0.1);
    values(3, 1) = std::nextafter(0.1, 1.0);
    values.col(2).head(15).setConstant(0.3);
    values.col(2).tail(15).setConstant(0.7);
    const PairResult with = compare_two(values, design, unshuffled(method));
    EXPECT_EQ(with.effects[0].status, Status::Constant);
    EXPECT_EQ(with.effects[1].status, Status::Constant);
    EXPECT_EQ(with.effects[2].status, Status::SeparatedFirth);
    for (int j = 0; j < 80; ++j) {
      EXPECT_EQ(with.tests[j + 3].fdp, without.tests[j].fdp);
      EXPECT_EQ(with.tests[j + 3].q_bh, without.tests[j].q_bh);
    }
  }
}

TEST(Compare, AMatrixWithNothingToTestGivesNoDiscovery) {
  for (const int features : {0, 4}) {
    const PairResult result =
        compare_two(Eigen::MatrixXd::Ones(12, features), independent_design({6, 6}), {});
    EXPECT_EQ(std::ssize(result.tests), features);
    EXPECT_EQ(result.discoveries, 0U);
    EXPECT_TRUE(std::isnan(result.threshold));
  }
}

TEST(Compare, TheScaleOfTheValuesDoesNotMatter) {
  const Eigen::MatrixXd values = correlated_noise(24, 40, 1);
  for (const auto& [method, design] : {std::pair(Method::Robust, independent_design({12, 12})),
                                       {Method::Published, independent_design({12, 12})},
                                       {Method::Robust, paired_design(9, 3, 3)}}) {
    const PairResult plain = compare_two(values, design, unshuffled(method));
    for (const double scale : {1e-300, 1e-20, 1e306}) {
      const PairResult scaled = compare_two((values.array() + 50) * scale, design, unshuffled(method));
      for (int j = 0; j < 40; ++j) {
        EXPECT_NEAR(scaled.tests[j].z, plain.tests[j].z, 1e-9);
        EXPECT_NEAR(scaled.tests[j].fdp, plain.tests[j].fdp, 1e-6);
        EXPECT_NEAR(scaled.effects[j].beta * scale, plain.effects[j].beta, 1e-9);
      }
    }
  }
}

TEST(Compare, FourAgainstFourFindsHugeMarkers) {
  Eigen::MatrixXd values = noise(8, 1579);
  values.topLeftCorner(4, 10).array() += 30;
  EXPECT_EQ(found_among_first(compare_two(values, independent_design({4, 4})), 10), 10U);
}

TEST(Compare, PairsRemoveStrongPatientEffects) {
  for (const auto& [design, shift, fewest] : {std::tuple(paired_design(30), 2, 18U),
                                              {paired_design(6), 30, 20U},
                                              {paired_design(30, 2, 3), 2, 18U}}) {
    Eigen::MatrixXd values = patient_noise(design, 500, 20);
    values.topLeftCorner(std::count(design.classes.begin(), design.classes.end(), 0), 20).array() += shift;
    const PairResult result = compare_two(values, design);
    EXPECT_GE(found_among_first(result, 20), fewest);
    EXPECT_LE(result.discoveries, 30U);
    EXPECT_EQ(result.pairing, design.units.size() == 65 ? Pairing::PartlyPaired : Pairing::Paired);
  }
}

TEST(Compare, UnpairedUnitsCount) {
  const Design design = paired_design(3, 40, 40);
  Eigen::MatrixXd values = patient_noise(design, 500, 1);
  values.topLeftCorner(43, 20).array() += 2;
  EXPECT_GE(found_among_first(compare_two(values, design), 20), 18U);
}

TEST(Compare, AFewFeaturesAreJudgedWithoutFactors) {
  TestOptions options = unshuffled();
  options.pfa.regression = Regression::L2;
  for (const int features : {1, 2, 19}) {
    const PairResult result = compare_two(noise(20, features), independent_design({10, 10}), options);
    EXPECT_EQ(result.factors, 0);
    for (const FeatureTest& test : result.tests)
      EXPECT_NEAR(test.fdp, test.q_bh, 1e-5);
  }
}

TEST(Compare, AFixedThresholdAppliesToRawOrAdjustedPValues) {
  TestOptions options = unshuffled();
  options.threshold = 0.05;
  for (const RejectOn on : {RejectOn::Raw, RejectOn::Adjusted}) {
    options.reject_on = on;
    const PairResult result =
        compare_two(correlated_noise(30, 300, 1), independent_design({15, 15}), options);
    EXPECT_EQ(result.threshold, 0.05);
    EXPECT_GT(result.discoveries, 0U);
    for (const FeatureTest& test : result.tests)
      EXPECT_EQ(test.significant, (on == RejectOn::Raw ? test.p : test.p_adjusted) <= 0.05);
  }
}

TEST(Compare, TheEmpiricalNullAbsorbsAShiftOfAllFeatures) {
  Eigen::MatrixXd values = noise(60, 1000);
  values.topRows(30).array() += 0.6;
  TestOptions options = unshuffled();
  const PairResult plain = compare_two(values, independent_design({30, 30}), options);
  options.null_model = NullModel::Empirical;
  const PairResult rescaled = compare_two(values, independent_design({30, 30}), options);
  EXPECT_GT(plain.discoveries, 500U);
  EXPECT_LT(rescaled.discoveries, 10U);
  EXPECT_EQ(rescaled.null_mean, plain.null_mean);
  EXPECT_DOUBLE_EQ(rescaled.tests[0].z, (plain.tests[0].z - plain.null_mean) / plain.null_spread);
}

TEST(Compare, ThreadsChangeNoBit) {
  const int before = omp_get_max_threads();
  Eigen::MatrixXd values = correlated_noise(160, 1540, 2);
  values.topLeftCorner(20, 40).array() += 6;
  for (const auto& [method, design] : {std::pair(Method::Robust, independent_design({20, 140})),
                                       {Method::Published, independent_design({20, 10, 10})},
                                       {Method::Robust, paired_design(15, 5, 5)},
                                       {Method::Moderated, independent_design({20, 140})},
                                       {Method::Moderated, paired_design(15, 5, 5)}}) {
    TestOptions options = unshuffled(method);
    options.shuffles = 20;
    omp_set_num_threads(1);
    const Eigen::MatrixXd used = values.topRows(std::ssize(design.classes));
    const auto alone = bits_of(compare_two(used, design, options));
    omp_set_num_threads(3);
    EXPECT_EQ(bits_of(compare_two(used, design, options)), alone);
  }
  omp_set_num_threads(before);
}

}  // namespace
}  // namespace multipfa::stats
