#include "multipfa/analysis/analysis.h"

#include <gmock/gmock.h>

#include <random>

#include "support/errors.h"

namespace multipfa::analysis {
namespace {

using io::ErrorKind;
using ::testing::ElementsAre;

/// Independent noise around 100, with `units` rows for each class.
features::FeatureMatrix noise_matrix(const std::vector<std::string>& classes, int units, int columns = 200) {
  features::FeatureMatrix matrix;
  for (const std::string& name : classes) {
    for (int unit = 0; unit < units; ++unit)
      matrix.rows.push_back({name + std::to_string(unit), name, {}});
  }
  for (int j = 0; j < columns; ++j)
    matrix.windows.push_back({500.0 + j});
  std::mt19937 random(1);
  std::normal_distribution<double> noise(100, 1);
  matrix.values = Eigen::MatrixXd::NullaryExpr(static_cast<Eigen::Index>(matrix.rows.size()), columns,
                                               [&] { return noise(random); });
  return matrix;
}

AnalysisOptions without_shuffles() {
  AnalysisOptions options;
  options.test.shuffles = 0;
  return options;
}

std::vector<std::string> titles(const std::vector<std::string>& classes, const AnalysisOptions& options) {
  io::Log log;
  std::vector<std::string> found;
  for (const Comparison& comparison : analyse(noise_matrix(classes, 4), options, log).comparisons)
    found.push_back(comparison.title());
  return found;
}

void add_covariate(features::FeatureMatrix& matrix, const std::string& name,
                   const std::vector<std::string>& cycle) {
  matrix.covariate_names.push_back(name);
  for (std::size_t i = 0; i < matrix.rows.size(); ++i)
    matrix.rows[i].covariates.push_back(cycle[i % cycle.size()]);
}

::testing::AssertionResult is_refused(const features::FeatureMatrix& matrix, const AnalysisOptions& options,
                                      std::initializer_list<std::string_view> phrases,
                                      ErrorKind kind = ErrorKind::Incompatible) {
  io::Log log;
  return test::refuses([&] { analyse(matrix, options, log); }, kind, phrases);
}

TEST(Analysis, ChoosesTheBaseline) {
  AnalysisOptions options = without_shuffles();
  EXPECT_THAT(titles({"tumour", "Normal", "a"}, options), ElementsAre("a vs Normal", "tumour vs Normal"));
  EXPECT_THAT(titles({"z", "control", "healthy"}, options), ElementsAre("control vs z", "healthy vs z"));
  options.baseline = "A";
  EXPECT_THAT(titles({"a", "control"}, options), ElementsAre("control vs a"));
  EXPECT_TRUE(
      is_refused(noise_matrix({"x", "y"}, 4), options, {"'A'", "x and y"}, ErrorKind::IllegalParameter));
}

TEST(Analysis, ComparesAllPairs) {
  AnalysisOptions options = without_shuffles();
  options.all_pairs = true;
  EXPECT_THAT(titles({"a", "control", "d"}, options), ElementsAre("a vs control", "d vs control", "a vs d"));
}

TEST(Analysis, RefusesTooFewClassesOrUnitsAndWarnsOfFew) {
  EXPECT_TRUE(is_refused(noise_matrix({"a"}, 5), {}, {"only the class 'a'"}));
  EXPECT_TRUE(is_refused(noise_matrix({"a", "b"}, 2), {}, {"'a' has 2 units", "Add units."}));
  EXPECT_TRUE(is_refused(noise_matrix({"a", ""}, 3), {}, {"has no class"}));
  for (const int units : {9, 10}) {
    io::Log log;
    analyse(noise_matrix({"a", "b"}, units), without_shuffles(), log);
    EXPECT_EQ(log.has_warning("small_classes"), units == 9);
  }
}

TEST(Analysis, ExplainsUnitsForImagingLabelsWithoutThem) {
  labels::Assignment assignment;
  assignment.groups = noise_matrix({"a", "b"}, 1).rows;
  assignment.unit_source = labels::UnitSource::File;
  EXPECT_TRUE(test::refuses([&] { check_labels(assignment, {}); }, ErrorKind::Incompatible,
                            {"independent observation", "`pixels_as_units`"}));
}

TEST(Analysis, PairsUnitsThatAppearInBothClasses) {
  features::FeatureMatrix matrix = noise_matrix({"a", "b"}, 6);
  for (labels::Group& row : matrix.rows)
    row.unit.erase(0, 1);
  io::Log log;
  AnalysisOptions options = without_shuffles();
  EXPECT_EQ(analyse(matrix, options, log).comparisons[0].result.pairing, stats::Pairing::Paired);
  options.test.method = stats::Method::Published;
  EXPECT_TRUE(is_refused(matrix, options, {"moderated"}));
}

TEST(Analysis, TellsCategoriesFromQuantities) {
  features::FeatureMatrix matrix = noise_matrix({"a", "b"}, 30);
  const std::vector<std::string> eleven = {"1", "2", "3", "4", "5", "6", "7", "8", "9", "10", "11"};
  add_covariate(matrix, "Slide no", eleven);
  add_covariate(matrix, "age",
                {"41", "52", "63", "44", "55", "66", "47", "58", "69", "70", "71", "35", "36"});
  add_covariate(matrix, "grade", {"1", "2", "3"});
  add_covariate(matrix, "dose", {"0.5", "1", "2", "4"});
  add_covariate(matrix, "sex", {"f", "m", "m", "f", "f"});
  const auto categorical = [&](const AnalysisOptions& options) {
    io::Log log;
    std::vector<bool> kinds;
    for (const stats::Covariate& covariate : analyse(matrix, options, log).design.covariates)
      kinds.push_back(covariate.categorical);
    return kinds;
  };
  AnalysisOptions options = without_shuffles();
  EXPECT_THAT(categorical(options), ElementsAre(true, false, true, false, true));
  options.numeric = {"Grade"};
  options.categorical = {"dose"};
  EXPECT_THAT(categorical(options), ElementsAre(true, false, false, true, true));
}

TEST(Analysis, RefusesCovariatesThatCannotBeUsed) {
  features::FeatureMatrix typo = noise_matrix({"a", "b"}, 10);
  add_covariate(typo, "age", {"41", "52", "6O", "44", "55"});
  EXPECT_TRUE(is_refused(typo, {}, {"'age'", "'6O'"}));
  features::FeatureMatrix confounded = noise_matrix({"a", "b"}, 3);
  add_covariate(confounded, "slide", {"s1", "s1", "s1", "s2", "s2", "s2"});
  EXPECT_TRUE(is_refused(confounded, {}, {"slide"}));
}

TEST(Analysis, FindsHugeMarkersWithFourUnitsInEachClass) {
  features::FeatureMatrix matrix = noise_matrix({"a", "b"}, 4, 1579);
  matrix.values.topLeftCorner(4, 10).array() += 30;
  io::Log log;
  EXPECT_THAT(significant_features(analyse(matrix, {}, log)),
              ::testing::IsSupersetOf({0, 1, 2, 3, 4, 5, 6, 7, 8, 9}));
  EXPECT_FALSE(log.has_warning("separated_features"));

  AnalysisOptions published = without_shuffles();
  published.test.method = stats::Method::Published;
  EXPECT_TRUE(std::isnan(analyse(matrix, published, log).comparisons[0].result.tests[0].z));
  EXPECT_TRUE(log.has_warning("separated_features"));
}

TEST(Analysis, TicInventsMarkersOnlyUnderRobustWhichWarns) {
  features::FeatureMatrix matrix = noise_matrix({"a", "b"}, 20);
  matrix.values.leftCols(5) *= 10;
  matrix.values.topLeftCorner(20, 5) *= 2;
  matrix.values.array().colwise() /= matrix.values.rowwise().sum().eval().array();
  io::Log log;
  AnalysisOptions options = without_shuffles();
  const Comparison mended = analyse(matrix, options, log).comparisons[0];
  EXPECT_LT(mended.result.discoveries, 10U);
  EXPECT_EQ(mended.normalization_check.value_or(NormalizationCheck()).holding, mended.result.discoveries);
  EXPECT_THAT(log.warnings(), ::testing::IsEmpty());

  options.test.method = stats::Method::Robust;
  const Comparison comparison = analyse(matrix, options, log).comparisons[0];
  EXPECT_EQ(comparison.result.discoveries, 200U);
  const NormalizationCheck check = comparison.normalization_check.value_or(NormalizationCheck());
  EXPECT_THAT(std::vector(check.holds.begin(), check.holds.begin() + 5), ::testing::Each(true));
  EXPECT_LT(check.holding, 10U);
  EXPECT_TRUE(log.has_warning("normalization_check"));
}

TEST(Analysis, WarnsOfAnUncertainScaleUnlessTheUserChoseIt) {
  features::FeatureMatrix matrix = noise_matrix({"a", "b"}, 10);
  matrix.values.topLeftCorner(10, 110) *= 2;
  for (const std::string normalization : {"tic", "", "none", "standard 1000"}) {
    matrix.normalization = normalization;
    const bool chosen = normalization.size() > 3;
    io::Log log;
    const stats::PairResult result = analyse(matrix, without_shuffles(), log).comparisons[0].result;
    EXPECT_EQ(log.has_warning("uncertain_scale"), !chosen) << normalization;
    EXPECT_TRUE(result.tests[0].significant) << normalization;
  }
}

TEST(Analysis, WarnsOfDiscoveriesAmongTheHumpsOfTheMatrix) {
  const auto warns = [](double first_mz, double width) {
    features::FeatureMatrix matrix = noise_matrix({"a", "b"}, 10);
    for (std::size_t j = 0; j < matrix.windows.size(); ++j) {
      const double mz = first_mz + 13.3 * static_cast<double>(j);
      matrix.windows[j] = {mz, mz - width / 2, mz + width / 2};
    }
    matrix.values.topLeftCorner(10, 3) *= 2;
    io::Log log;
    EXPECT_GE(analyse(matrix, without_shuffles(), log).comparisons[0].result.discoveries, 3U);
    return log.has_warning("matrix_humps");
  };
  EXPECT_TRUE(warns(180, 2.5));
  EXPECT_FALSE(warns(180, 0.1)) << "sharp peaks of metabolites";
  EXPECT_FALSE(warns(2000, 2.5));
}

TEST(Analysis, NamesAUnitThatIsAllZeros) {
  features::FeatureMatrix matrix = noise_matrix({"a", "b"}, 5);
  matrix.values.row(6).setZero();
  EXPECT_TRUE(is_refused(matrix, {}, {"every feature is 0 in 'b1'"}));
}

TEST(Analysis, LeavesTheNormalizationUncheckedOnNegativeValues) {
  features::FeatureMatrix matrix = noise_matrix({"a", "b"}, 10);
  matrix.values.topLeftCorner(10, 5).array() += 10;
  matrix.values *= -1;
  io::Log log;
  const Comparison comparison = analyse(matrix, without_shuffles(), log).comparisons[0];
  EXPECT_GE(comparison.result.discoveries, 5U);
  EXPECT_FALSE(comparison.normalization_check.has_value());
}

}  // namespace
}  // namespace multipfa::analysis
