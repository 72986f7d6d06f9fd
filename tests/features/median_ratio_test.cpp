#include <gmock/gmock.h>

#include "multipfa/features/median_ratio.h"
#include "study.h"
#include "support/errors.h"

namespace multipfa::features::testing {
namespace {

TEST(MedianRatio, IgnoresAMarkerAndZeros) {
  const Eigen::MatrixXd values{{1, 2, 3, 4, 0}, {2, 4, 6, 8, 0}, {4, 8, 12, 900, 5}};
  const Eigen::VectorXd factors = median_ratio_factors(values).value_or(Eigen::Vector3d::Zero());
  EXPECT_EQ(factors, Eigen::Vector3d(0.5, 1, 2));
}

TEST(MedianRatio, IsEmptyWhereARowSharesTooLittle) {
  EXPECT_FALSE(median_ratio_factors(Eigen::MatrixXd{{1, 2, 3}, {1, 2, 3}, {0, -1, 3}}));
  EXPECT_FALSE(median_ratio_factors({}));
}

}  // namespace
}  // namespace multipfa::features::testing
