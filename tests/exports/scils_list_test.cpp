#include <gmock/gmock.h>

#include "exported.h"

namespace multipfa::test {
namespace {

class ScilsList : public Exported {
 protected:
  std::vector<std::string> rows() const {
    auto lines = split_at(text_of(report::write_scils_list), '\n');
    std::erase_if(lines, [](const std::string& line) { return line.starts_with('#'); });
    return lines;
  }
};

TEST_F(ScilsList, HasTheLayoutOfAFeatureList) {
  EXPECT_THAT(text_of(report::write_scils_list), ::testing::HasSubstr("untried"));
  EXPECT_THAT(rows(), ::testing::ElementsAre(
                          "m/z;Interval Width (+/- Da);Color;Name",
                          "203.0526;0.001;#d55e00;higher in tumour than control",
                          "842.4168;0.2;#0072b2;lower in tumour than control (may be porcine trypsin)"));
}

TEST_F(ScilsList, ListsAFeatureOnceForAllComparisons) {
  analysis_.comparisons.push_back(analysis_.comparisons[0]);
  analysis_.comparisons[1].class_name = "stroma";
  ASSERT_EQ(rows().size(), 3U);
  EXPECT_THAT(rows()[1],
              ::testing::EndsWith("higher in tumour than control / higher in stroma than control"));
}

TEST_F(ScilsList, TakesTheToleranceForAWindowWithoutBounds) {
  matrix_.windows[2] = {842.4168};
  EXPECT_THAT(rows().at(2), ::testing::StartsWith("842.4168;0.2;"));
}

TEST_F(ScilsList, LetsNoNameStartACell) {
  name_classes("a;=1\n=2", "b,\"@3");
  EXPECT_EQ(rows().at(1), "203.0526;0.001;#d55e00;higher in a =1 =2 than b  @3");
}

}  // namespace
}  // namespace multipfa::test
