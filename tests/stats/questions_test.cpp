#include <gmock/gmock.h>
#include <omp.h>

#include "checks/shuffle_plan.h"
#include "expected_values.h"
#include "multipfa/io/wording.h"
#include "multipfa/stats/question.h"
#include "numerics/chi_squared.h"
#include "numerics/distributions.h"
#include "studies.h"

namespace multipfa::stats {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

Eigen::MatrixXd skewed_study(const Design& design, Eigen::Index features, std::uint64_t seed = 1) {
  const Eigen::Index rows = std::ssize(design.classes);
  const Eigen::MatrixXd logs =
      design.units.empty() ? noise(rows, features, seed) : patient_noise(design, features, 2, seed);
  return (0.25 * logs).array().exp();
}

/// Multiplies the first features of each class by 2 to the power of its entry.
void plant_by_class(Eigen::MatrixXd& values, const Design& design, Eigen::Index features,
                    const std::vector<double>& log2) {
  for (Eigen::Index row = 0; row < values.rows(); ++row)
    values.row(row).head(features) *= std::exp2(log2[design.classes[row]]);
}

Question cells_question(const Design& design, int first_levels = 2) {
  Factor first{std::vector<std::string>(first_levels, "a"), {}};
  Factor second{{"x", "y"}, {}};
  for (const int cell : design.classes) {
    first.levels.push_back(cell % first_levels);
    second.levels.push_back(cell / first_levels);
  }
  return interaction_question(design, first, second);
}

Question steps_question(const Design& design) {
  return trend_question(design, {design.classes.begin(), design.classes.end()});
}

PairResult answer_of(const Eigen::MatrixXd& values, const Design& design, const Question& question) {
  return ask(values, design, question, unshuffled(Method::Moderated));
}

/// The mean effect of the first features, and the share of their intervals that hold the truth.
void expect_effects(const PairResult& result, std::size_t count, double truth) {
  double mean = 0;
  double held = 0;
  for (std::size_t j = 0; j < count; ++j) {
    const TestedFoldChange effect = result.effects[j].tested.value_or(TestedFoldChange());
    mean += effect.log2_estimate / static_cast<double>(count);
    held += effect.log2_low <= truth && truth <= effect.log2_high ? 1 / static_cast<double>(count) : 0;
  }
  EXPECT_NEAR(mean, truth, 0.05 * std::abs(truth));
  EXPECT_GE(held, 0.9);
  EXPECT_GE(found_among_first(result, count), 0.95 * static_cast<double>(count));
  EXPECT_LE(static_cast<double>(result.discoveries), 1.25 * static_cast<double>(count));
}

TEST(Questions, APairIsOneOfThem) {
  const Design design = paired_design(6, 3, 2);
  const Eigen::MatrixXd values = skewed_study(design, 80);
  const PairResult asked = ask(values, design, pair_question(design, {0, 1}), {});
  const PairResult compared = compare_two(values, design, {});
  for (std::size_t j = 0; j < asked.tests.size(); ++j)
    EXPECT_EQ(asked.tests[j].fdp, compared.tests[j].fdp);
}

/// Only the trend lets the values lower the degrees of freedom of two classes.
TEST(Questions, ATrendOverTwoClassesHasTheZOfTheirPair) {
  for (const Design& design : {independent_design({9, 9}), paired_design(8)}) {
    const Eigen::MatrixXd values = skewed_study(design, 80);
    const PairResult trend = answer_of(values, design, steps_question(design));
    const PairResult pair = answer_of(values, design, pair_question(design, {1, 0}));
    for (std::size_t j = 0; j < trend.tests.size(); ++j)
      EXPECT_NEAR(trend.tests[j].z, pair.tests[j].z, design.units.empty() ? 0.01 : 1e-6);
  }
}

TEST(Questions, TheNoiseOfASmallClassDoesNotPassForFactors) {
  constexpr int kStudies = 30;
  const Design design = independent_design({12, 44, 44});
  const Design two = independent_design({12, 88});
  std::array<int, 2> lists{};
  for (int seed = 1; seed <= kStudies; ++seed) {
    Eigen::MatrixXd logs =
        0.02 * noise(100, 3, seed) * noise(3, 600, 1000) + 0.01 * noise(100, 600, seed + 100);
    logs.topRows(12) += 0.1 * noise(12, 600, seed + 200);
    const Eigen::MatrixXd values = logs.array().exp();
    lists[0] += answer_of(values, design, any_question(design)).discoveries > 0 ? 1 : 0;
    lists[1] += answer_of(values, two, pair_question(two, {1, 0})).discoveries > 0 ? 1 : 0;
  }
  EXPECT_THAT(lists, ::testing::Each(::testing::Le(kStudies / 5)));
}

TEST(Questions, ASmallClassWithNoiseOfItsOwnGivesNoListAmongStronglyCorrelatedFeatures) {
  constexpr int kStudies = 60;
  const Design design = independent_design({13, 13, 25, 49});
  int lists = 0;
  for (int seed = 1; seed <= kStudies; ++seed) {
    Eigen::MatrixXd logs =
        0.02 * noise(100, 20, seed) * noise(20, 1000, 1000) + 0.01 * noise(100, 1000, seed + 100);
    logs.topRows(13) += 0.12 * noise(13, 1000, seed + 200);
    lists += answer_of(logs.array().exp(), design, any_question(design)).discoveries > 0 ? 1 : 0;
  }
  EXPECT_LE(lists, 0.13 * kStudies);
}

TEST(Questions, ATrendHasItsChangeForEachStep) {
  const Design design = independent_design({5, 5, 5, 5});
  Eigen::MatrixXd values = skewed_study(design, 500);
  plant_by_class(values, design, 100, {0, -0.7, -1.4, -2.1});
  values.array().colwise() /= values.rowwise().sum().eval().array();
  expect_effects(answer_of(values, design, steps_question(design)), 100, -0.7);
  std::vector<double> years;
  std::ranges::transform(design.classes, std::back_inserter(years),
                         [](int step) { return 1990 + 10 * step; });
  expect_effects(answer_of(values, design, trend_question(design, years)), 100, -0.07);
}

TEST(Questions, AnyDifferenceTellsWhichClassesStandApart) {
  const Design design = independent_design({8, 6, 10, 8, 8});
  Eigen::MatrixXd values = skewed_study(design, 500);
  plant_by_class(values, design, 100, {0, 1.5, 0, 0, -1.5});
  values.array().colwise() /= values.rowwise().sum().eval().array();
  const Question question = any_question(design);
  const PairResult result = answer_of(values, design, question);
  expect_effects(result, 100, 3);
  EXPECT_GE(std::ranges::count(result.patterns, std::vector<std::int8_t>{0, 1, 0, 0, -1}, &Pattern::apart),
            85);
  EXPECT_THAT(Eigen::VectorXd(question.contrasts.row(static_cast<Eigen::Index>(result.patterns[0].contrast))),
              ElementsAre(-1, 0, 0, 1));
  EXPECT_TRUE(result.patterns[0].is_reversed);
  EXPECT_TRUE(std::ranges::all_of(result.tests, [](const FeatureTest& test) { return test.z >= 0; }));
}

TEST(Questions, AnInteractionIsARatioOfFoldChangesAlsoInPairs) {
  Design design = independent_design({8, 8, 8, 8});
  for (const bool paired : {false, true}) {
    for (int row = 0; paired && row < 32; ++row)
      design.units.push_back(row % 8 + row / 16 * 8);
    Eigen::MatrixXd values = skewed_study(design, 500);
    plant_by_class(values, design, 250, {0, 1, -1, 0});
    plant_by_class(values, design, 100, {0, 0, 0, 1.5});
    expect_effects(answer_of(values, design, cells_question(design)), 100, 1.5);
  }
}

TEST(Questions, MainEffectsAreNoInteractionEvenInHundreds) {
  for (const int levels : {2, 3}) {
    const Design design = independent_design(std::vector<int>(2UL * levels, 60));
    Eigen::MatrixXd values = skewed_study(design, 200);
    plant_by_class(values, design, 100,
                   levels == 2 ? std::vector<double>{0, 3, 3, 6} : std::vector<double>{0, 3, 1, 3, 6, 4});
    const PairResult result = answer_of(values, design, cells_question(design, levels));
    EXPECT_LE(std::count_if(result.tests.begin(), result.tests.begin() + 100,
                            [](const FeatureTest& test) { return test.p < 0.05; }),
              12);
  }
}

TEST(Questions, HazardRatiosAreThoseOfR) {
  Design design = independent_design({60});
  const Eigen::MatrixXd logs = waves(60, 10);
  Survival survival;
  std::vector<Covariate> covariates = {{"age", false, {}}, {"slide", true, {}}};
  for (int i = 0; i < 60; ++i) {
    survival.times.push_back(std::ceil(6 * std::exp(-0.6 * logs(i, 0) + 0.7 * logs(i, 9))));
    survival.events.push_back(i % 3 != 0 && i % 5 != 4);
    covariates[0].values.push_back(i * i % 31);
    covariates[1].values.push_back(i % 5);
  }
  for (const char* name : {"alone", "adjusted"}) {
    const PairResult result =
        answer_of((logs * std::numbers::ln2).array().exp(), design, survival_question(design, survival));
    for (int j = 0; j < 3; ++j) {
      const TestedFoldChange ratio = result.effects[j].tested.value_or(TestedFoldChange());
      for (const auto& [part, value] :
           {std::pair{"estimate", ratio.log2_estimate}, {"low", ratio.log2_low}, {"high", ratio.log2_high}})
        EXPECT_NEAR(value, expected(io::concat(name, ' ', j, ' ', part), "expected_hazards.tsv"), 1e-5)
            << name << j;
    }
    EXPECT_GT(result.tests[0].z, 2);
    EXPECT_LT(result.tests[9].z, -2);
    design.covariates = covariates;
  }
}

TEST(Questions, NoncentralTailsAreThoseOfSciPy) {
  for (const auto& [df, shift, cut] :
       {std::array<double, 3>{2, 0, 14}, {2, 9, 20}, {3, 0.5, 3.5}, {7, 30, 90}, {7, 400, 380}}) {
    const double tail = noncentral_tail_sum(Eigen::VectorXd::Constant(1, std::sqrt(shift) / 2),
                                            Eigen::VectorXd::Constant(1, 2), df, cut / 4);
    EXPECT_NEAR(tail / expected(io::concat("noncentral ", df, ' ', shift, ' ', cut)), 1, 0.05)
        << df << ' ' << cut;
  }
}

TEST(Questions, TheQuickFOfShufflesIsNearTheExactOne) {
  for (const double f : {0.05, 0.9, 1.01, 3.0, 40.0}) {
    for (const auto& [parts, df] : {std::pair{2.0, 6.0}, {2.6, 30.0}, {7.0, 500.0}})
      EXPECT_NEAR(two_sided_p(f_score(f, parts, df, Precision::Rough)) /
                      two_sided_p(f_score(f, parts, df, Precision::Fine)),
                  1, 0.12);
  }
}

TEST(Questions, ShufflesKeepUnitsWholeAndNeverRepeat) {
  const Design nine = independent_design({3, 3, 3});
  // 9! / (3!^3 3!) ways to form three groups, less the real one.
  EXPECT_EQ(possible_shuffles(lay_out(any_question(nine)), 250, 1), 250);
  EXPECT_LE(possible_shuffles(lay_out(any_question(nine)), 1000, 1), 279);
  const Design design = paired_design(5, 3, 2);
  const Layout layout = lay_out(steps_question(design));
  for (const Shuffle& shuffle : draw_shuffles(layout, 30, 1)) {
    for (const Rows& unit : positions_by_unit(layout)) {
      EXPECT_EQ(layout.units[shuffle[unit.front()]], layout.units[shuffle[unit.back()]]);
      EXPECT_EQ(std::ranges::count(layout.units, layout.units[shuffle[unit.front()]]), std::ssize(unit));
    }
  }
}

TEST(Questions, ThreadsChangeNoResult) {
  const Design design = independent_design({5, 6, 7});
  Eigen::MatrixXd values = skewed_study(design, 400);
  plant_by_class(values, design, 40, {0, 1, 0});
  values = (values.array() < 0.7).select(0, values);
  const auto with_threads = [&](int threads) {
    const int usual = omp_get_max_threads();
    omp_set_num_threads(threads);
    const PairResult result = ask(values, design, any_question(design), {});
    omp_set_num_threads(usual);
    return std::tuple(result.fdp, result.discoveries,
                      result.shuffle_check.value_or(ShuffleCheck()).fdp_bound);
  };
  EXPECT_EQ(with_threads(1), with_threads(3));
}

TEST(Questions, AreRefusedWhereTheDesignCannotAnswer) {
  const auto refused = [](const auto& step, const char* phrase) {
    EXPECT_THAT(step, ThrowsMessage<DesignError>(HasSubstr(phrase)));
  };
  Design design = independent_design({4, 4, 4});
  refused([&] { cells_question(design); }, "'a' with 'y' has none");
  refused([&] { check_question(any_question(design), unshuffled(Method::Published)); },
          "published method only compares pairs");
  Survival survival{{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}, std::vector<bool>(12)};
  std::fill_n(survival.events.begin(), 4, true);
  refused([&] { survival_question(design, survival); }, "too few events: 4 of 12");
  survival.events.flip();
  design.covariates = {{"follow-up", false, survival.times}};
  refused([&] { survival_question(design, survival); }, "the covariates alone predict");
  design.covariates.push_back({"slide", true, {0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1}});
  refused([&] { check_question(any_question(design), {}); }, "the covariate 'slide' would also explain");
  EXPECT_NO_THROW(check_question(steps_question(design), {}));
}

}  // namespace
}  // namespace multipfa::stats
