#include <gmock/gmock.h>

#include "browser.h"
#include "study.h"

namespace multipfa::test {
namespace {

using analysis::QuestionKind;
using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::StartsWith;

/// Three classes of 20 units from spectra. The columns of the rows go with the class.
class QuestionPage : public ::testing::Test {
 protected:
  void SetUp() override {
    study.cohort.classes = {"0", "1", "2"};
    study.cohort.units = 20;
    study.simulate_spectra({"a.imzML"});
  }

  void add_column(const std::string& name, const std::function<std::string(int row, int level)>& value) {
    matrix().covariate_names.push_back(name);
    for (int row = 0; row < std::ssize(matrix().rows); ++row)
      matrix().rows[row].covariates.push_back(value(row, std::stoi(matrix().rows[row].class_name)));
  }

  /// Opens the page, and expects its first row and its heat map to be those of the result.
  void open(QuestionKind kind) {
    study.options.question.kind = kind;
    browser.open(study.report_file());
    const stats::PairResult& result = study.analysis.comparisons.at(0).as_tested();
    ASSERT_GT(result.discoveries, 1U);
    const std::size_t strongest = analysis::strongest_first(result)[0];
    const analysis::Asked asked = study.analysis.asked.value_or(analysis::Asked());
    EXPECT_EQ(browser.texts("#comparison td.higher").at(0), asked.pattern_of(result, strongest));
    EXPECT_THAT(browser.texts("#comparison th"), Contains(asked.effect_name + " (95%)"));
    EXPECT_NEAR(std::log2(std::stod(browser.texts("#comparison td.change").at(0))),
                result.effects[strongest].tested.value_or(stats::TestedFoldChange()).log2_estimate, 0.08);
    EXPECT_EQ(browser.texts("#overview .heat-line").size(), result.discoveries);
    const std::string mz = browser.texts("#overview .heat-line text").at(1);
    browser.evaluate(
        "document.querySelectorAll('#overview .heat-line')[1].dispatchEvent(new Event('click'))");
    EXPECT_THAT(browser.texts(".detail h3").at(0), StartsWith("m/z " + mz));
    browser.evaluate("dispatchEvent(new Event('beforeprint'))");
    EXPECT_EQ(
        browser.evaluate(
            "/NaN|undefined/.test(document.querySelector('main').innerHTML.replace(/base64,[^\"]*/g, ''))"),
        false);
    browser.evaluate("dispatchEvent(new Event('afterprint'))");
    EXPECT_THAT(browser.complaints(), IsEmpty());
  }

  features::FeatureMatrix& matrix() { return study.extraction.matrix; }

  Study study;
  Browser browser;
};

TEST_F(QuestionPage, ShowsAllClassesSideBySideAndAlongATrend) {
  open(QuestionKind::Any);
  EXPECT_EQ(browser.texts(".detail .level").size(), 3U);
  EXPECT_THAT(browser.texts(".detail figcaption").back(),
              HasSubstr("does not tell which of the classes differ"));
  open(QuestionKind::Trend);
  EXPECT_EQ(browser.texts(".detail .course").size(), 1U);
}

TEST_F(QuestionPage, GathersTheValuesOfAQuantityIntoThirds) {
  for (std::size_t row = 0; row < matrix().rows.size(); ++row)
    study.assignment.groups[row].class_name = matrix().rows[row].class_name = std::to_string(20 + row);
  open(QuestionKind::Trend);
  EXPECT_THAT(study.analysis.design.class_names, ::testing::ElementsAre("20 to 39", "40 to 59", "60 to 79"));
  EXPECT_EQ(browser.texts(".detail circle").size(), 60U);
  EXPECT_EQ(browser.evaluate("meanSpectra().intensities.every(values => values.length > 0)"), true);
}

TEST_F(QuestionPage, DrawsALineForEachLevelOfTheSecondFactor) {
  add_column("sex", [](int row, int) { return row % 2 == 0 ? "f" : "m"; });
  matrix().values(Eigen::seq(41, 59, 2), Eigen::seq(0, 150)) *= 3;
  study.options.question.by = "sex";
  open(QuestionKind::Interaction);
  EXPECT_EQ(browser.texts(".detail .course").size(), 2U);
}

TEST_F(QuestionPage, DrawsKaplanMeierCurvesWithTheirNumbersAtRisk) {
  add_column("months",
             [](int row, int level) { return std::to_string((1 + row % 7) * (level == 2 ? 1 : 6)); });
  add_column("event", [](int row, int) { return row % 4 == 0 ? "0" : "1"; });
  study.options.question.time_column = "months";
  study.options.question.event_column = "event";
  open(QuestionKind::Survival);
  EXPECT_EQ(browser.texts(".at-risk .high").at(0), "30");
  EXPECT_THAT(browser.texts(".detail figcaption").back(), HasSubstr("only for this picture"));
  // The first seven units have the times 6 to 42, and the first and fifth leave without an event.
  EXPECT_NEAR(browser.evaluate("kaplanMeier([0, 1, 2, 3, 4, 5, 6]).corners[12][1]").get<double>(),
              5.0 / 6 * 4 / 5 * 3 / 4 / 2, 1e-12);
}

}  // namespace
}  // namespace multipfa::test
