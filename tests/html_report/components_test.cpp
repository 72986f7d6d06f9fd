#include "html/data/components.h"

#include <gtest/gtest.h>

namespace multipfa::report::html {
namespace {

TEST(ReportComponents, FindsTwoPatternsWhateverTheScaleOfEachFeature) {
  const Eigen::Vector4d first(1, 1, -1, -1);
  const Eigen::Vector4d second(1, -1, 1, -1);
  Eigen::MatrixXd values(4, 5);
  values << first, first * 1e-6, -first, second * 1e6, Eigen::Vector4d::Constant(7);
  values.array() += 3;
  const Components components = principal_components(values).value_or(Components{});
  ASSERT_EQ(components.scores.rows(), 4);
  EXPECT_TRUE(components.shares.isApprox(Eigen::Vector2d(0.75, 0.25), 1e-6));
  // With unit variance for each feature, three features give a score of variance 3.
  EXPECT_NEAR(std::abs(components.scores.col(0).dot(first)), 4 * 1.5, 1e-6);
  EXPECT_NEAR(std::abs(components.scores.col(1).dot(second)), 4 * std::sqrt(0.75), 1e-6);
}

TEST(ReportComponents, OneFeatureHoldsAllTheVariance) {
  const Components components = principal_components(Eigen::Vector4d(1, 2, 4, 8)).value_or(Components{});
  ASSERT_EQ(components.scores.rows(), 4);
  EXPECT_NEAR(components.shares[0], 1, 1e-9);
  EXPECT_TRUE(components.scores.allFinite());
}

TEST(ReportComponents, ConstantValuesHaveNone) {
  EXPECT_FALSE(principal_components(Eigen::MatrixXd::Constant(6, 3, 0.1)));
}

}  // namespace
}  // namespace multipfa::report::html
