#include "multipfa/stats/statistics.h"

#include <gtest/gtest.h>

#include "expected_values.h"
#include "numerics/distributions.h"
#include "studies.h"

namespace multipfa::stats {
namespace {

Eigen::VectorXd robust_z(const Eigen::MatrixXd& values, const Design& design) {
  return test_statistics(values, design, {0, 1}, Method::Robust).z;
}

Covariate squares_modulo_seven(int rows) {
  Covariate covariate{"age", false, {}};
  for (int i = 0; i < rows; ++i)
    covariate.values.push_back(i * i % 7);
  return covariate;
}

TEST(NormalScore, HasTheTailOfStudentsT) {
  EXPECT_NEAR(normal_score(1, 30), expected("score 1 30"), 1e-8);
  EXPECT_NEAR(normal_score(3.8, 30), expected("score 3.8 30"), 1e-8);
  EXPECT_NEAR(normal_score(-4, 30), expected("score -4 30"), 1e-8);
  EXPECT_NEAR(normal_score(9.9, 200), expected("score 9.9 200"), 1e-8);
  EXPECT_NEAR(normal_score(10.1, 200), expected("score 10.1 200"), 1e-8);
  EXPECT_NEAR(normal_score(2, 2.5), expected("score 2 2.5"), 1e-8);
  EXPECT_NEAR(normal_score(1e3, 40), expected("score 1000 40"), 1e-8);
  EXPECT_NEAR(normal_score(1e200, 400), expected("score 1e+200 400"), 1e-8);
  EXPECT_EQ(normal_score(0, 4), 0);
}

TEST(Statistics, WaldZOfThreeClasses) {
  const Design design = independent_design({10, 12, 14});
  const auto z = [&](ClassPair pair) {
    return test_statistics(waves(36, 60), design, pair, Method::Published).z;
  };
  EXPECT_NEAR(z({0, 2})[0], expected("wald 0 2 0"), 1e-9);
  EXPECT_NEAR(z({0, 2})[20], expected("wald 0 2 20"), 1e-9);
  EXPECT_NEAR(z({1, 2})[7], expected("wald 1 2 7"), 1e-9);
  EXPECT_NEAR(z({2, 1})[20], expected("wald 2 1 20"), 1e-9);
}

TEST(Statistics, AFarClassLeavesTheWaldZOfTheOthersAsWithoutIt) {
  Eigen::MatrixXd values = noise(30, 5);
  values.bottomRows(10).array() += 100;
  const auto three = test_statistics(values, independent_design({10, 10, 10}), {0, 1}, Method::Published);
  const auto two =
      test_statistics(values.topRows(20), independent_design({10, 10}), {0, 1}, Method::Published);
  ASSERT_EQ(three.z.size(), 5);
  EXPECT_TRUE(three.z.isApprox(two.z, 1e-10));
}

TEST(Statistics, AnExtremeValueOnItsOwnSideLeavesTheWaldZAsWithoutIt) {
  Eigen::MatrixXd values = noise(21, 1);
  values.topRows(11).array() += 1;
  const double without =
      test_statistics(values.bottomRows(20), independent_design({10, 10}), {0, 1}, Method::Published).z[0];
  for (const double extreme : {1e3, 1e6, 1e12}) {
    values(0, 0) = extreme;
    const auto with = test_statistics(values, independent_design({11, 10}), {0, 1}, Method::Published);
    ASSERT_EQ(with.z.size(), 1) << extreme;
    EXPECT_NEAR(with.z[0], without, 1e-6) << extreme;
  }
}

TEST(Statistics, PairsGiveThePairedT) {
  const Eigen::VectorXd z = robust_z(waves(20, 30), paired_design(10));
  EXPECT_NEAR(z[3], expected("pairs 3"), 1e-9);
  EXPECT_NEAR(z[25], expected("pairs 25"), 1e-9);
}

TEST(Statistics, PairsAreFoundByUnitNotByOrder) {
  Design design = paired_design(8, 2, 3);
  Eigen::MatrixXd values = patient_noise(design, 20, 3);
  const Eigen::VectorXd before = robust_z(values, design);
  values.bottomRows(11).colwise().reverseInPlace();
  std::reverse(design.units.begin() + 10, design.units.end());
  EXPECT_TRUE(robust_z(values, design).isApprox(before, 1e-10));
}

TEST(Statistics, CovariatesGiveTheMoreCautiousOfTheClassicalAndTheHc2T) {
  Design design = independent_design({8, 12});
  design.covariates = {{"slide", true, {}}, squares_modulo_seven(20)};
  for (int i = 0; i < 20; ++i)
    design.covariates[0].values.push_back(i % 3);
  const Eigen::VectorXd z = robust_z(waves(20, 30), design);
  EXPECT_NEAR(z[3], expected("covariates 3"), 1e-9);
  EXPECT_NEAR(z[11], expected("covariates 11"), 1e-9);
  EXPECT_NEAR(z[25], expected("covariates 25"), 1e-9);
}

TEST(Statistics, PairsAreAdjustedForWhatDiffersWithinThem) {
  Design design = paired_design(10);
  design.covariates = {squares_modulo_seven(20),
                       {"patient", true, {design.units.begin(), design.units.end()}}};
  const Eigen::VectorXd z = robust_z(waves(20, 30), design);
  EXPECT_NEAR(z[3], expected("pairs with age 3"), 1e-9);
  EXPECT_NEAR(z[25], expected("pairs with age 25"), 1e-9);
}

TEST(Statistics, FewPairsGiveErrorsClusteredByUnit) {
  const Eigen::VectorXd z = robust_z(waves(20, 30), paired_design(2, 6, 10));
  EXPECT_NEAR(z[3], expected("few pairs 3"), 1e-9);
  EXPECT_NEAR(z[25], expected("few pairs 25"), 1e-9);
}

TEST(Statistics, PartlyPairedZAreNotTooLargeWithoutAnEffect) {
  for (const Design& design : {paired_design(3, 2, 1), paired_design(4, 15, 15), paired_design(20, 1, 0)}) {
    for (const double spread : {0.0, 1.0, 10.0}) {
      const Eigen::ArrayXd z = robust_z(patient_noise(design, 20000, spread), design).array().abs();
      // 1% is 200, with a standard deviation of 14.
      EXPECT_LT((z > 2.5758).count(), 250) << design.units.size() << " rows, spread " << spread;
    }
  }
}

}  // namespace
}  // namespace multipfa::stats
