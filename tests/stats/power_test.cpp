#include "multipfa/stats/power.h"

#include <gtest/gtest.h>

#include "studies.h"

namespace multipfa::stats {
namespace {

TEST(Forecast, RareFeaturesLowerTheCurvesButNotWhatTheStudyCouldFind) {
  Eigen::MatrixXd values = (0.3 * noise(40, 300)).array().exp();
  const Design design = independent_design({20, 20});
  const PowerForecast full = forecast_power(values, design, {0, 1}, {}, {});
  values.rightCols(150) = (noise(40, 150, 5).array() > 1.3).select(values.rightCols(150), 0);
  const PowerForecast sparse = forecast_power(values, design, {0, 1}, {}, {});
  EXPECT_FALSE(full.of_common_features);
  EXPECT_TRUE(sparse.of_common_features);
  // 20 units, twofold.
  EXPECT_GT(full.points.at(14).power, 0.99);
  EXPECT_NEAR(sparse.points.at(14).power, 0.55, 0.1);
  EXPECT_NEAR(sparse.least_fold_change.value_or(0), full.least_fold_change.value_or(1), 0.15);
}

TEST(Forecast, FeaturesThatThePilotNeverSawAreNotFound) {
  Eigen::MatrixXd values = (0.3 * noise(40, 300)).array().exp();
  values.rightCols(120).setZero();
  EXPECT_NEAR(forecast_power(values, independent_design({20, 20}), {0, 1}, {}, {}).points.back().power, 0.6,
              0.001);
}

}  // namespace
}  // namespace multipfa::stats
