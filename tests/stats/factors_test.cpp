#include "multipfa/stats/factors.h"

#include <gtest/gtest.h>

#include <Eigen/Geometry>

#include "factors/regression.h"
#include "factors/rough_factors.h"
#include "numerics/eigenpairs.h"
#include "studies.h"

namespace multipfa::stats {
namespace {

/// Columns of length 1 in mutually orthogonal groups of these sizes, which are then the eigenvalues.
Eigen::MatrixXd orthogonal_groups(Eigen::Index rows, const std::vector<int>& sizes) {
  const Eigen::VectorXd mirror = noise(rows, 1).normalized();
  Eigen::MatrixXd a(rows, 0);
  for (Eigen::Index group = 0; group < std::ssize(sizes); ++group) {
    a.conservativeResize(rows, a.cols() + sizes[group]);
    a.rightCols(sizes[group]).colwise() = Eigen::VectorXd::Unit(rows, group) - 2 * mirror[group] * mirror;
  }
  return a;
}

TEST(Eigenpairs, AreRightForLowRankAndRepeatedValuesAtEverySize) {
  for (const int rows : {10, 60, 700}) {
    for (const std::vector<int>& sizes : {std::vector{100}, {50, 30, 20}, {40, 40, 40, 7}, {3, 2}}) {
      const Eigen::MatrixXd a = orthogonal_groups(rows, sizes);
      for (const double tolerance : {1e-3, 1e-11}) {
        const Eigenpairs pairs = GramEigenpairs(a).leading(10, tolerance);
        ASSERT_EQ(pairs.values.size(), std::ssize(sizes)) << rows;
        for (Eigen::Index i = 0; i < pairs.values.size(); ++i) {
          EXPECT_NEAR(pairs.values[i], sizes[i], 1e-8) << rows;
          EXPECT_NEAR(a.transpose().lazyProduct(pairs.vectors.col(i)).squaredNorm(), sizes[i], 1e-8) << rows;
        }
      }
    }
  }
}

TEST(Eigenpairs, AreTheSameFromEitherSideOfTheMatrix) {
  const Eigen::MatrixXd wide = noise(50, 900).colwise().normalized();
  Eigen::MatrixXd tall = Eigen::MatrixXd::Zero(1000, 900);
  tall.topRows(50) = wide;
  EXPECT_TRUE(
      GramEigenpairs(wide).leading(5, 1e-11).values.isApprox(GramEigenpairs(tall).leading(5, 1e-11).values));
}

TEST(LeastAbsoluteDeviations, OfAConstantIsTheMedian) {
  const Eigen::VectorXd y{{9, -4, 2, 1000, 3}};
  EXPECT_NEAR(least_absolute_deviations(Eigen::MatrixXd::Ones(5, 1), y)[0], 3, 1e-14);
}

TEST(LeastAbsoluteDeviations, IsAsGoodAsEveryVertexEvenWithTies) {
  for (std::uint64_t seed = 1; seed <= 40; ++seed) {
    Eigen::MatrixXd x = noise(16, 3, seed);
    Eigen::VectorXd y = noise(16, 1, ~seed);
    if (seed % 2 == 0) {
      x = x.array().round();
      y = y.array().round();
    }
    const auto cost = [&](const Eigen::VectorXd& w) { return (y - x.lazyProduct(w)).lpNorm<1>(); };
    double best = HUGE_VAL;
    for (int triple = 0; triple < 16 * 16 * 16; ++triple) {
      const int i = triple % 16, j = triple / 16 % 16, k = triple / 256;
      const Eigen::Vector3d a = x.row(i), b = x.row(j), c = x.row(k);
      if (const double volume = a.dot(b.cross(c)); i < j && j < k && volume != 0)
        best = std::min(best, cost((y[i] * b.cross(c) + y[j] * c.cross(a) + y[k] * a.cross(b)) / volume));
    }
    EXPECT_NEAR(cost(least_absolute_deviations(x, y)), best, 1e-9) << seed;
  }
}

TEST(TrimmedLeastSquares, LeavesOutTheLargestTwentieth) {
  Eigen::VectorXd y = Eigen::VectorXd::LinSpaced(40, 1, 40);
  y[39] = -1000;
  EXPECT_NEAR(trimmed_least_squares(Eigen::MatrixXd::Ones(40, 1), y)[0], 19.5, 1e-9);
}

TEST(FitFactors, CountsThePlantedFactors) {
  for (const int planted : {1, 4, 14}) {
    const auto statistics = test_statistics(correlated_noise(120, 600, planted), independent_design({60, 60}),
                                            {0, 1}, Method::Robust);
    const FactorFit fit = fit_factors(statistics, {});
    EXPECT_EQ(fit.factors.size(), std::min(planted, 10));
    EXPECT_DOUBLE_EQ(fit.noise_edge, std::pow(1 + std::sqrt(600 / 118.0), 2));
  }
}

TEST(FitFactors, TheRoughFitOfShufflesIsCloseToTheFineOne) {
  for (const int rows : {12, 100}) {
    const auto statistics = test_statistics(correlated_noise(rows, 400, 2),
                                            independent_design({rows / 2, rows / 2}), {0, 1}, Method::Robust);
    const Eigen::VectorXd fine = fit_factors(statistics, {}).common;
    for (const std::optional<Eigen::Index> expected : {std::optional<Eigen::Index>(), {0}, {1}, {2}, {7}})
      EXPECT_TRUE(fit_factors_roughly(statistics, {}, expected).common.isApprox(fine, 1e-3));
  }
}

TEST(FitFactors, RobustFactorsStayInTheBallOfTheirModel) {
  auto statistics =
      test_statistics(correlated_noise(40, 200, 2), independent_design({20, 20}), {0, 1}, Method::Robust);
  statistics.z = fit_factors(statistics, {2}).loadings.col(0) * 20;
  // The 99% point of chi-squared with 2 degrees of freedom.
  EXPECT_NEAR(fit_factors(statistics, {2}).factors.squaredNorm(), -2 * std::log(0.01), 1e-9);
  statistics.method = Method::Published;
  EXPECT_NEAR(fit_factors(statistics, {2}).factors.norm(), 20, 1e-6);
}

}  // namespace
}  // namespace multipfa::stats
