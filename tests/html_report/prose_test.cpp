#include <gmock/gmock.h>

#include "multipfa/io/wording.h"
#include "study.h"

namespace multipfa::test {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

std::string section_of(const std::string& page, const std::string& id) {
  const std::size_t start = page.find("<section id=\"" + id + "\"");
  return page.substr(start, page.find("</section>", start) - start);
}

TEST(ReportProse, StartsWithTheAnswerAndTheGravestWarning) {
  Study study;
  study.simulate_matrix(200);
  study.log.warn("uncertain_scale", "A lesser matter.");
  study.log.warn("class_follows_file", "Mind the <slides> & {{methods}} \xff.");
  const std::string page = study.report();
  const std::size_t found = study.analysis.comparisons[0].result.discoveries;
  ASSERT_GT(found, 1U);
  EXPECT_THAT(section_of(page, "answer"),
              AllOf(HasSubstr(io::concat(found, " features of 200 differ; ")), HasSubstr("Check this before"),
                    HasSubstr("Mind the &lt;slides&gt; &amp; {{methods}} \uFFFD."),
                    HasSubstr("1 further warning"), Not(HasSubstr("A lesser matter"))));
  EXPECT_THAT(section_of(page, "quality"), HasSubstr("A lesser matter"));
}

TEST(ReportProse, SaysWhatNoDiscoveryMeansAndWhatAStudyWouldNeed) {
  Study study;
  study.cohort.markers = 0;
  study.simulate_matrix(200);
  EXPECT_THAT(section_of(study.report(), "answer"),
              AllOf(HasSubstr("none of 200"), HasSubstr("does not prove that the classes are the same"),
                    HasSubstr("could have found most"), HasSubstr("twofold changes takes about")));
}

TEST(ReportProse, SaysAtTheTopAndInTheMethodsWhenTheErrorRateDoesNotHold) {
  const auto expect_caution = [](const std::string& cause, auto spoil) {
    Study study;
    study.simulate_matrix(200);
    spoil(study);
    const std::string page = study.report();
    EXPECT_THAT(section_of(page, "answer"),
                AllOf(HasSubstr("may differ; how many of them are false is unknown"),
                      HasSubstr("Do not publish this result"), Not(HasSubstr("could have found"))));
    EXPECT_THAT(section_of(page, "methods"), HasSubstr("error rate does not hold, because " + cause));
  };
  expect_caution("single pixels", [](Study& study) { study.extraction.matrix.pixels_as_units = true; });
  expect_caution("features were selected by adjusted",
                 [](Study& study) { study.options.test.reject_on = stats::RejectOn::Adjusted; });
  expect_caution("the labels do not lie", [](Study& study) { study.log.warn("misplaced_labels", "Askew."); });
  expect_caution("of a problem", [](Study& study) { study.log.warn("of_another_program", "Who knows."); });
  expect_caution("shuffled labels", [](Study& study) {
    study.alter = [](analysis::Analysis& analysis) {
      analysis.comparisons[0].result.shuffle_check = {.too_liberal = true};
    };
  });
}

TEST(ReportProse, MethodsCallTheDefaultThisProjectsVariant) {
  Study study;
  study.cohort.paired = true;
  study.options.test.shuffles = 20;
  study.preparation.mode = features::Mode::Peptide;
  study.preparation.aggregate = features::Aggregate::Median;
  study.simulate_spectra({"slide.imzML"});
  EXPECT_THAT(
      section_of(study.report(), "methods"),
      AllOf(HasSubstr("MultiPFA 1.2.3"), HasSubstr("windows of 0.4 Da"), HasSubstr("total ion count"),
            HasSubstr("median of its spectra"), HasSubstr("treated as pairs"), HasSubstr("own variant"),
            HasSubstr("up to 10%"), HasSubstr("20 shuffles"), HasSubstr("Thorsten Dickhaus")));
}

TEST(ReportProse, MethodsFollowTheOptions) {
  Study study;
  study.options.test.method = stats::Method::Published;
  study.options.test.pfa = {3, stats::Regression::L2};
  study.options.test.threshold = 0.001;
  study.options.test.null_model = stats::NullModel::Empirical;
  study.simulate_matrix(200);
  EXPECT_THAT(section_of(study.report(), "methods"),
              AllOf(HasSubstr("a matrix of 200 features"), HasSubstr("multinomial logistic"),
                    HasSubstr("3 factors (set by the user; L2"), HasSubstr("at most 0.001."),
                    HasSubstr("empirical null"), Not(HasSubstr("variant")), Not(HasSubstr("shuffle")),
                    Not(HasSubstr("pairs"))));
}

}  // namespace
}  // namespace multipfa::test
