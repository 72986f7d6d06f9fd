#include <gtest/gtest.h>

#include <random>
#include <span>

#include "multipfa/stats/compare.h"
#include "multipfa/stats/question.h"

namespace multipfa::stats {
namespace {

/// 200 + 200 units. The first feature is tall and rises threefold.
class Spills : public ::testing::Test {
 protected:
  Spills() {
    options_.shuffles = 0;
    design_.class_names = {"case", "control"};
    for (Eigen::Index unit = 0; unit < values_.rows(); ++unit) {
      design_.classes.push_back(static_cast<int>(unit % 2));
      for (double& value : values_.row(unit))
        value = std::exp(0.25 * noise());
      values_(unit, 0) *= unit % 2 == 0 ? 3 : 1;
    }
  }

  double noise() { return normal_(random_); }
  PairResult compare() const { return compare_classes(values_, design_, {{0, 1}}, options_).front(); }

  Eigen::MatrixXd values_{400, 100};
  Design design_;
  TestOptions options_;

 private:
  std::mt19937 random_{1};
  std::normal_distribution<double> normal_;
};

TEST_F(Spills, AKnownErrorKeepsAMarkersTailOffTheListAndWidensTheInterval) {
  values_.col(1) += 0.1 * values_.col(0);
  ASSERT_GT(compare().tests[1].z, 5);
  options_.spills = {{1, 0, 0.1 * values_.col(0).mean() / values_.col(1).mean()}};
  const PairResult result = compare();
  EXPECT_NEAR(result.tests[1].z, 1, 0.4);
  EXPECT_LT(result.effects[1].tested.value_or(TestedFoldChange()).log2_low, 0);
  EXPECT_GT(result.tests[0].z, 15);
}

TEST_F(Spills, ABoundCountsOnlyWhereTheTwoVaryTogether) {
  values_.col(1) = 0.2 * values_.col(1) + 0.3 * values_.col(0);
  for (Eigen::Index unit = 0; unit < values_.rows(); unit += 2)
    values_(unit, 2) *= 3;
  values_.col(3) = values_.col(3).cwiseQuotient(values_.col(0));
  options_.spills = {
      {1, 0, 2, Spill::Kind::Bound}, {2, 0, 2, Spill::Kind::Bound}, {3, 0, 2, Spill::Kind::Bound}};
  const PairResult result = compare();
  EXPECT_LT(result.tests[1].z, 2);
  EXPECT_GT(result.tests[2].z, 6) << "a neighbour that is a marker of its own";
  EXPECT_LT(result.tests[3].z, -10) << "one that goes the other way";
}

TEST_F(Spills, AmongSeveralClassesABoundCountsOnlyWhereTheSameClassStandsApart) {
  design_.class_names.emplace_back("third");
  for (Eigen::Index unit = 1; unit < values_.rows(); unit += 4)
    design_.classes[unit] = 2;
  for (Eigen::Index unit = 0; unit < values_.rows(); ++unit) {
    const double shared = std::exp(0.5 * noise());
    values_.row(unit).head(3).setConstant(shared * (unit % 2 == 0 ? 3 : 1));
    values_(unit, 1) *= std::exp(0.1 * noise());
    values_(unit, 2) *= std::exp(0.1 * noise()) / (unit % 2 == 0 ? 9 : 1);
  }
  options_.spills = {{1, 0, 2, Spill::Kind::Bound}, {2, 0, 2, Spill::Kind::Bound}};
  const PairResult result = ask(values_, design_, any_question(design_), options_);
  EXPECT_FALSE(result.tests[1].significant);
  EXPECT_GT(result.tests[2].z, 8);
}

TEST_F(Spills, AMarkersNoisySatellitesStayOffTheListOfASmallStudy) {
  constexpr Eigen::Index kSatellites = 10;
  values_.conservativeResize(16, Eigen::NoChange);
  design_.classes.resize(16);
  for (Eigen::Index j = 1; j <= kSatellites; ++j) {
    for (Eigen::Index unit = 0; unit < values_.rows(); ++unit)
      values_(unit, j) = 0.03 * values_(unit, 0) * std::exp(0.5 * noise());
  }
  ASSERT_GT(compare().discoveries, 8U);
  for (std::size_t j = 1; j <= kSatellites; ++j)
    options_.spills.push_back({j, 0, 5, Spill::Kind::Bound});
  const PairResult result = compare();
  EXPECT_TRUE(result.tests[0].significant);
  EXPECT_LE(result.discoveries, 3U);
}

TEST_F(Spills, TwoThatGoTogetherDoNotExplainEachOtherAway) {
  for (Eigen::Index unit = 0; unit < values_.rows(); ++unit)
    values_(unit, 1) = values_(unit, 0) * std::exp(0.1 * noise());
  options_.spills = {{1, 0, 0.4, Spill::Kind::Bound}, {0, 1, 0.4, Spill::Kind::Bound}};
  const PairResult result = compare();
  EXPECT_GT(std::min(result.tests[0].z, result.tests[1].z), 15);
}

TEST_F(Spills, ABiasShrinksEveryZByItsShareOfTheError) {
  const double z = compare().tests[5].z;
  // The error of 200 + 200 units is a tenth of the spread.
  options_.bias = 0.1;
  EXPECT_NEAR(compare().tests[5].z / z, std::sqrt(0.5), 0.03);
}

TEST_F(Spills, WithABiasTheBoundNeverRulesOutThatOneRowIsFalse) {
  for (Eigen::Index unit = 0; unit < values_.rows(); unit += 2)
    values_.row(unit).segment(1, 4) *= 3;
  options_.shuffles = 40;
  options_.alpha = 1e-6;
  const auto bound = [&] { return compare().shuffle_check.value_or(ShuffleCheck()).fdp_bound; };
  EXPECT_LT(bound(), 0.1);
  options_.bias = 0.035;
  EXPECT_DOUBLE_EQ(bound(), 0.2);
}

TEST_F(Spills, WithABiasTheBoundIsAtMostTheWholeList) {
  values_ = values_.rightCols(99).eval();
  options_.shuffles = 100;
  options_.threshold = 0.1;
  options_.bias = 0.035;
  const PairResult result = compare();
  ASSERT_GT(result.discoveries, 1U);
  EXPECT_DOUBLE_EQ(result.shuffle_check.value_or(ShuffleCheck()).fdp_bound, 1);
}

TEST_F(Spills, ABiasAddsATwentiethOfTheListToWhatChanceGives) {
  for (Eigen::Index unit = 0; unit < values_.rows(); unit += 2)
    values_.row(unit).segment(1, 39) *= 3;
  options_.shuffles = 100;
  options_.keep_scale = true;
  const auto bound = [&](double bias) {
    options_.bias = bias;
    return compare().shuffle_check.value_or(ShuffleCheck()).fdp_bound;
  };
  const double by_chance = bound(0);
  EXPECT_GE(by_chance, 0.1);
  EXPECT_NEAR(bound(1e-9), by_chance + 0.05, 1e-9);
}

TEST_F(Spills, AValueBelowZeroIsAMeasurementAndOnlyZeroIsNotDetected) {
  for (Eigen::Index unit = 0; unit < values_.rows(); ++unit) {
    // The same mean in both classes, and more noise in one.
    values_(unit, 1) = 1 + (unit % 2 == 0 ? 2 : 0.2) * noise();
    values_(unit, 2) *= unit % 4 == 0 ? 0 : 1;
  }
  const PairResult result = compare();
  EXPECT_FALSE(result.effects[1].tested.value_or(TestedFoldChange{.among_detected = true}).among_detected);
  EXPECT_EQ(result.effects[1].detected_class, 1);
  EXPECT_EQ(result.effects[2].detected_class, 0.5);
}

TEST_F(Spills, FaintFeaturesThatAreOnlyNoisierInOneClassDoNotLookLowerInIt) {
  constexpr Eigen::Index kFaint = 50;
  for (Eigen::Index unit = 0; unit < values_.rows(); ++unit) {
    for (double& value : values_.row(unit).tail(kFaint))
      value = 1 + (unit % 2 == 0 ? 1.4 : 0.8) * noise();
  }
  const PairResult result = compare();
  double mean = 0;
  for (const FeatureTest& test : std::span(result.tests).last(kFaint))
    mean += test.z / kFaint;
  EXPECT_GT(mean, -1);
}

}  // namespace
}  // namespace multipfa::stats
