#include <gtest/gtest.h>

#include "expected_values.h"
#include "multipfa/stats/question.h"
#include "studies.h"

namespace multipfa::stats {
namespace {

TEST(ModeratedZ, IsThatOfNumPy) {
  const Design design = independent_design({10, 12, 14});
  Eigen::MatrixXd values = waves(36, 60);
  for (int j = 0; j < 60; ++j) {
    for (int i = 0; i < 36; ++i)
      values(i, j) = std::exp(0.15 * values(i, j) * (1 + j % 4) + j % 7 + (j < 12 && i < 10 ? 0.8 : 0));
  }
  values.array().colwise() /= values.rowwise().sum().eval().array();
  Eigen::MatrixXd gapped = values;
  gapped(Eigen::seq(1, 35, 4), Eigen::seq(1, 59, 20)).setZero();
  gapped.col(30).array() -= 1.1 * values.col(30).mean();

  const auto expect_z = [&](const std::string& name, const Eigen::MatrixXd& matrix, const Question& question,
                            bool rescale) {
    TestOptions options = unshuffled(Method::Moderated);
    options.keep_scale = !rescale;
    const PairResult result = ask(matrix, design, question, options);
    for (const int j : {1, 2, 7, 21, 30, 41, 59})
      EXPECT_NEAR(result.tests[j].z, expected("moderated " + name + ' ' + std::to_string(j)), 2e-4)
          << name << j;
  };
  expect_z("pair", values, pair_question(design, {0, 2}), true);
  expect_z("gapped pair", gapped, pair_question(design, {0, 2}), false);
  expect_z("trend", values, trend_question(design, {design.classes.begin(), design.classes.end()}), true);
  expect_z("any", values, any_question(design), false);
}

}  // namespace
}  // namespace multipfa::stats
