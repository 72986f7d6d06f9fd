#include <gmock/gmock.h>

#include "studies.h"

namespace multipfa::stats {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

std::string refusal(const Design& design, const TestOptions& options = {}, ClassPair pair = {0, 1}) {
  try {
    check_design(design, {pair}, options);
  } catch (const DesignError& error) {
    return error.what();
  }
  return "accepted";
}

TEST(CheckDesign, RefusesSmallOrMissingClasses) {
  EXPECT_EQ(refusal(independent_design({3, 3})), "accepted");
  EXPECT_THAT(refusal(independent_design({5, 2})), HasSubstr("'b' has 2"));
  EXPECT_THAT(refusal(independent_design({5})), HasSubstr("two classes"));
  EXPECT_THAT(refusal(independent_design({5, 5}), {}, {0, 2}), HasSubstr("two different classes"));
}

TEST(CheckDesign, NamesTheCovariateThatDeterminesTheClass) {
  Design design = independent_design({4, 4});
  design.covariates = {{"age", false, {61, 50, 72, 45, 58, 66, 49, 70}},
                       {"slide", true, {1, 1, 2, 2, 3, 3, 4, 4}}};
  EXPECT_THAT(refusal(design), AllOf(HasSubstr("'slide' determines"), Not(HasSubstr("age"))));
  design.covariates[1] = {"dose", false, {5, 5, 5, 5, 20, 20, 20, 20}};
  EXPECT_THAT(refusal(design), HasSubstr("'dose' determines"));
  design.covariates[1] = {"year", false, {62, 51, 73, 46, 58, 66, 49, 70}};
  EXPECT_THAT(refusal(design), HasSubstr("'age' and 'year'"));
}

TEST(CheckDesign, NamesACovariateThatSplitsEveryPair) {
  Design design = paired_design(4);
  design.covariates = {{"slide", true, {1, 1, 1, 1, 2, 2, 2, 2}}};
  EXPECT_THAT(refusal(design), HasSubstr("'slide' determines"));
}

TEST(CheckDesign, RefusesCovariatesThatUseUpTheUnits) {
  Design design = independent_design({3, 3});
  design.covariates = {{"slide", true, {1, 2, 3, 1, 2, 4}}};
  EXPECT_THAT(refusal(design), AllOf(HasSubstr("too few units"), HasSubstr("'slide'")));
}

TEST(CheckDesign, PublishedPointsToRobustForPairsAndCovariates) {
  EXPECT_THAT(refusal(paired_design(1, 5, 5), unshuffled(Method::Published)), HasSubstr("moderated"));
  Design design = independent_design({3, 3});
  design.covariates = {{"age", false, {1, 5, 3, 4, 2, 6}}};
  EXPECT_THAT(refusal(design, unshuffled(Method::Published)),
              AllOf(HasSubstr("moderated"), HasSubstr("'age'")));
}

TEST(CheckDesign, FactorsMustBeFewerThanTheDegreesOfFreedom) {
  TestOptions options;
  options.pfa.factors = 4;
  EXPECT_EQ(refusal(independent_design({3, 4}), options), "accepted");
  EXPECT_THAT(refusal(independent_design({3, 3}), options), HasSubstr("at most 3"));
  EXPECT_THAT(refusal(paired_design(5), options), HasSubstr("at most 3"));
}

TEST(CheckDesign, RefusesWhatIsNotANumber) {
  const Design design = independent_design({3, 3});
  TestOptions options;
  options.alpha = kMissing;
  EXPECT_THAT(refusal(design, options), HasSubstr("alpha"));
  Eigen::MatrixXd values = noise(6, 300);
  values(2, 200) = HUGE_VAL;
  EXPECT_THAT([&] { compare_two(values, design); },
              ::testing::ThrowsMessage<DesignError>(HasSubstr("feature 201")));
  EXPECT_THROW(compare_two(noise(7, 3), design), DesignError);
}

TEST(CheckDesign, RefusesAUnitTwiceInOneClass) {
  Design design = paired_design(4);
  design.units[1] = 0;
  EXPECT_THAT(refusal(design), HasSubstr("two rows in the class 'a'"));
}

}  // namespace
}  // namespace multipfa::stats
