#include "multipfa/simulate/trials.h"

#include <gtest/gtest.h>

#include <array>
#include <cmath>

namespace multipfa::simulate {
namespace {

TEST(PaperTrial, OnlyInactiveFeaturesAreCorrelated) {
  Random random{1};
  const Trial trial = draw_paper_trial({4, 0.5, 20000, 2}, random);
  Eigen::Matrix4d expected = Eigen::Matrix4d::Identity();
  expected(2, 3) = expected(3, 2) = 0.5;
  EXPECT_LT((trial.values.transpose() * trial.values / 20000 - expected).cwiseAbs().maxCoeff(), 0.04);
}

TEST(PaperTrial, ClassesFollowTheLogit) {
  Random random{1};
  const Trial trial = draw_paper_trial({3, 0, 20000, 2}, random);
  // Under the right model, each class's score has mean 0.
  std::array<double, 2> scores{};
  for (Eigen::Index i = 0; i < trial.values.rows(); ++i) {
    const double sum = trial.values(i, 0) + trial.values(i, 1);
    for (int c = 0; c < 2; ++c)
      scores[c] +=
          (1 + sum) * ((trial.design.classes[i] == c ? 1 : 0) - std::exp(sum) / (1 + 2 * std::exp(sum)));
  }
  EXPECT_NEAR(scores[0] / 20000, 0, 0.025);
  EXPECT_NEAR(scores[1] / 20000, 0, 0.025);
}

}  // namespace
}  // namespace multipfa::simulate
