#include "multipfa/stats/fdp.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "factors/false_rejections.h"
#include "multipfa/stats/empirical_null.h"
#include "studies.h"

namespace multipfa::stats {
namespace {

TEST(Fdp, WithoutCommonPartsIsBenjaminiHochberg) {
  TestStatistics statistics;
  statistics.z = 2 * noise(500, 1);
  FactorFit fit;
  fit.common.setZero(500);
  fit.scale.setOnes(500);
  const Eigen::ArrayXd q = benjamini_hochberg(p_values(statistics.z));
  EXPECT_LT((feature_fdp(statistics, fit).array() / q - 1).abs().maxCoeff(), 1e-5);
  const auto curve = fdp_curve(statistics, fit, {1, 0.05, 0});
  EXPECT_EQ(curve[0].rejections, 500U);
  EXPECT_EQ(curve[1].rejections, static_cast<std::size_t>((statistics.z.array().abs() > 1.959964).count()));
  EXPECT_NEAR(curve[1].false_rejections, 25, 1e-9);
  EXPECT_EQ(curve[2].fdp, 0);
}

TEST(Fdp, RobustCapsTheEstimateAtTwiceThatOfIndependence) {
  TestStatistics statistics;
  statistics.z.setConstant(100, 5);
  FactorFit fit;
  fit.common.setConstant(100, 20);
  fit.scale.setOnes(100);
  EXPECT_NEAR(fdp_curve(statistics, fit, {0.01})[0].fdp, 0.02, 1e-12);
  statistics.method = Method::Published;
  EXPECT_NEAR(fdp_curve(statistics, fit, {0.01})[0].fdp, 1, 1e-12);
}

TEST(Fdp, TheGridFollowsSteepStepsAndFarTails) {
  FactorFit fit;
  fit.common = 1.5 * noise(300, 1);
  fit.scale = 1 + noise(300, 1, 2).array().square();
  fit.scale.head(12).setConstant(1e6);
  const Eigen::VectorXd z = 3 * noise(3000, 1, 3).cwiseAbs();
  std::vector<double> cuts(z.begin(), z.end());
  cuts.insert(cuts.end(), {0, 2, 2, 30, 60, 1e9});
  std::sort(cuts.begin(), cuts.end());
  const std::vector<double> grid = expected_false(fit, cuts);
  for (std::size_t i = 0; i < cuts.size(); ++i)
    ASSERT_NEAR(grid[i], expected_false(fit, cuts[i]), 1e-5 * grid[i]) << cuts[i];
}

TEST(BenjaminiHochberg, FollowsTheStepUpRule) {
  const Eigen::VectorXd q = benjamini_hochberg(Eigen::VectorXd{{0.04, 0.001, 0.9, 0.03}});
  EXPECT_TRUE(q.isApprox(Eigen::VectorXd{{0.16 / 3, 0.004, 0.9, 0.16 / 3}}));
}

TEST(EmpiricalNull, FitsTheCentreAndIgnoresTheEffects) {
  Eigen::VectorXd z = 0.4 + 1.7 * noise(100000, 1).array();
  z.head(8000).array() += 15;
  const EmpiricalNull null = fit_empirical_null(z).value_or(EmpiricalNull());
  EXPECT_NEAR(null.mean, 0.4, 0.03);
  EXPECT_NEAR(null.spread, 1.7, 0.03);
}

TEST(EmpiricalNull, NeedsEnoughDifferentValues) {
  EXPECT_FALSE(fit_empirical_null(noise(9, 1)));
  EXPECT_FALSE(fit_empirical_null(Eigen::VectorXd::Ones(50)));
}

}  // namespace
}  // namespace multipfa::stats
