#include "multipfa/stats/statistics.h"

#include <gtest/gtest.h>

#include "distributions.h"
#include "studies.h"

// Unless a closed form is given, the expected values come from NumPy and SciPy with the textbook matrices.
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
  EXPECT_NEAR(normal_score(1, 30), 0.9836073386855457, 1e-8);
  EXPECT_NEAR(normal_score(3.8, 30), 3.4058607147416256, 1e-8);
  EXPECT_NEAR(normal_score(-4, 30), 3.552323126199353, 1e-8);
  EXPECT_NEAR(normal_score(9.9, 200), 8.92016803496607, 1e-8);
  EXPECT_NEAR(normal_score(10.1, 200), 9.068065178034667, 1e-8);
  EXPECT_NEAR(normal_score(2, 2.5), 1.4138992174463505, 1e-8);
  EXPECT_NEAR(normal_score(1e3, 40), 20.06900336212535, 1e-8);
  EXPECT_NEAR(normal_score(1e200, 400), 37.0470962993612, 1e-8);
  EXPECT_EQ(normal_score(0, 4), 0);
}

TEST(Statistics, WaldZOfThreeClasses) {
  const Design design = independent_design({10, 12, 14});
  const auto z = [&](ClassPair pair) {
    return test_statistics(waves(36, 60), design, pair, Method::Published).z;
  };
  EXPECT_NEAR(z({0, 2})[0], -0.209112667499, 1e-9);
  EXPECT_NEAR(z({0, 2})[20], -2.96199710501, 1e-9);
  EXPECT_NEAR(z({1, 2})[7], -0.157265573808, 1e-9);
  EXPECT_NEAR(z({2, 1})[20], 1.511455170948, 1e-9);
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
  EXPECT_NEAR(z[3], -0.17459863299257747, 1e-9);
  EXPECT_NEAR(z[25], -3.367269290334291, 1e-9);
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
  EXPECT_NEAR(z[3], -0.9621496151921065, 1e-9);
  EXPECT_NEAR(z[11], -0.49754434917934115, 1e-9);
  EXPECT_NEAR(z[25], -2.721683537897221, 1e-9);
}

TEST(Statistics, PairsAreAdjustedForWhatDiffersWithinThem) {
  Design design = paired_design(10);
  design.covariates = {squares_modulo_seven(20),
                       {"patient", true, {design.units.begin(), design.units.end()}}};
  const Eigen::VectorXd z = robust_z(waves(20, 30), design);
  EXPECT_NEAR(z[3], -0.21750088752200114, 1e-9);
  EXPECT_NEAR(z[25], -3.050530744880394, 1e-9);
}

TEST(Statistics, FewPairsGiveErrorsClusteredByUnit) {
  const Eigen::VectorXd z = robust_z(waves(20, 30), paired_design(2, 6, 10));
  EXPECT_NEAR(z[3], -0.9556416356884844, 1e-9);
  EXPECT_NEAR(z[25], -3.003794989252845, 1e-9);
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
