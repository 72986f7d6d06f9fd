#include "numerics/kernels.h"

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include "studies.h"

namespace multipfa::stats {
namespace {

/// Runs once for each instruction set that this processor has, against plain loops.
class Kernels : public ::testing::TestWithParam<std::int64_t> {
  void SetUp() override { hwy::SetSupportedTargetsForTest(GetParam()); }
  void TearDown() override { hwy::SetSupportedTargetsForTest(0); }
};

std::vector<std::int64_t> kernel_targets() {
  std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  std::erase_if(targets, [](std::int64_t target) { return (target & (HWY_SSSE3 | HWY_SSE4)) != 0; });
  return targets;
}

TEST_P(Kernels, NormalTailKeepsItsRelativeAccuracyFarOut) {
  const double common = 0;
  const double scale = 1;
  for (int step = 0; step < 370; ++step) {
    const double cut = step / 10.0;
    const kernels::TailSum sum = kernels::normal_tail_sum(&common, &scale, 1, cut);
    EXPECT_NEAR(sum.value / std::erfc(cut / std::numbers::sqrt2), 1, 1e-11) << cut;
    EXPECT_NEAR(sum.slope / std::exp(-cut * cut / 2), -std::sqrt(2 / std::numbers::pi), 1e-11) << cut;
  }
  EXPECT_EQ(kernels::normal_tail_sum(&common, &scale, 1, 1e200).value, 0);
}

TEST_P(Kernels, NormalTailsAddUpForAnyLength) {
  const Eigen::VectorXd common = 3 * noise(37, 1);
  const Eigen::VectorXd scale = 1 + noise(37, 1, 2).array().pow(4);
  double plain = 0;
  for (int j = 0; j < 37; ++j) {
    for (const double side : {-1, 1})
      plain += std::erfc(scale[j] * (2 + side * common[j]) / std::numbers::sqrt2) / 2;
    EXPECT_NEAR(kernels::normal_tail_sum(common.data(), scale.data(), j + 1, 2).value, plain, 1e-11);
  }
}

TEST_P(Kernels, LogitSumsFollowTheirDefinitions) {
  const Eigen::VectorXd x = noise(24, 1);
  const Eigen::VectorXd classes = Eigen::VectorXd::NullaryExpr(24, [](auto i) { return i % 3; });
  const Eigen::Vector4d theta(0.3, -0.2, 1.5, -4);
  double likelihood = 0;
  Eigen::Vector4d gradient = Eigen::Vector4d::Zero();
  Eigen::Matrix4d information = Eigen::Matrix4d::Zero();
  for (int i = 0; i < 21; ++i) {
    Eigen::Vector3d p(std::exp(theta[0] + theta[2] * x[i]), std::exp(theta[1] + theta[3] * x[i]), 1);
    p /= p.sum();
    likelihood += std::log(p[i % 3]);
    for (int a = 0; a < 4; ++a) {
      gradient[a] += ((i % 3 == a % 2 ? 1 : 0) - p[a % 2]) * (a < 2 ? 1 : x[i]);
      for (int b = 0; b < 4; ++b)
        information(a, b) +=
            p[a % 2] * ((a % 2 == b % 2 ? 1 : 0) - p[b % 2]) * std::pow(x[i], (a >> 1) + (b >> 1));
    }
  }
  std::vector<double> probabilities(48);
  Eigen::Vector4d our_gradient;
  Eigen::Matrix4d our_information;
  EXPECT_NEAR(kernels::logit_sums({x.data(), classes.data(), 21, 2}, theta.data(), probabilities.data(),
                                  our_gradient.data(), our_information.data()),
              likelihood, 1e-12);
  EXPECT_TRUE(our_gradient.isApprox(gradient, 1e-13));
  EXPECT_TRUE(our_information.isApprox(information, 1e-13));
}

TEST_P(Kernels, GramProductsMatchPlainOnes) {
  for (const int rows : {1, 7, 16, 45}) {
    const Eigen::MatrixXd a = noise(rows, 131);
    const Eigen::MatrixXd plain = a.lazyProduct(a.transpose());
    const Eigen::Index padded = kernels::round_up(rows, kernels::kTile);
    Eigen::MatrixXd gram = Eigen::MatrixXd::Zero(padded, padded);
    kernels::add_gram(a.data(), rows, a.cols(), gram.data());
    const Eigen::MatrixXd whole = gram.topLeftCorner(rows, rows).selfadjointView<Eigen::Lower>();
    EXPECT_TRUE(whole.isApprox(plain, 1e-13)) << rows;

    Eigen::MatrixXf rough = Eigen::MatrixXf::Zero(padded, padded);
    kernels::add_gram(a.data(), rows, a.cols(), rough.data());
    const Eigen::MatrixXf rough_whole = rough.topLeftCorner(rows, rows).selfadjointView<Eigen::Lower>();
    EXPECT_TRUE(rough_whole.cast<double>().isApprox(plain, 1e-6)) << rows;

    const Eigen::VectorXd v = noise(rows, 1, 2);
    Eigen::VectorXd dots(a.cols());
    kernels::transposed_product(a.data(), rows, a.cols(), v.data(), dots.data());
    EXPECT_TRUE(dots.isApprox(a.transpose().lazyProduct(v), 1e-13)) << rows;
    const Eigen::VectorXf rough_v = v.cast<float>();
    Eigen::VectorXf rough_dots(rows);
    kernels::transposed_product(rough_whole.data(), rows, rows, rough_v.data(), rough_dots.data());
    EXPECT_TRUE(rough_dots.cast<double>().isApprox(plain.lazyProduct(v), 1e-5)) << rows;

    Eigen::VectorXd sum = v;
    kernels::add_product(a.data(), rows, a.cols(), dots.data(), sum.data());
    EXPECT_TRUE(sum.isApprox(v + a.lazyProduct(dots), 1e-13)) << rows;
    Eigen::VectorXd product = v;
    kernels::add_gram_product(a.data(), rows, a.cols(), v.data(), product.data());
    EXPECT_TRUE(product.isApprox(v + plain.lazyProduct(v), 1e-13)) << rows;
  }
}

INSTANTIATE_TEST_SUITE_P(EachTarget, Kernels, ::testing::ValuesIn(kernel_targets()),
                         [](const auto& target) { return std::string(hwy::TargetName(target.param)); });

}  // namespace
}  // namespace multipfa::stats
