#include "fixture.h"

namespace multipfa::labels {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

/// Its pixels form an L: three in the first line, and one below the first.
class Placing : public Labels {
 protected:
  Placing() {
    files = {image_index("a.imzML", 3, 2)};
    files[0].pixels.resize(files[0].size = 4);
  }

  static std::string spots(const std::vector<std::string>& names) {
    std::string text = "spot,class,unit\n";
    for (std::size_t i = 0; i < names.size(); ++i)
      text += names[i] + ",c" + std::to_string(i) + ",p\n";
    return text;
  }
};

TEST_F(Placing, BrukerSpotsFromAnotherOriginArePlacedByShape) {
  EXPECT_THAT(assign(spots({"R00X412Y188", "R00X412Y187", "R00X413Y187", "R00X414Y187"})),
              ElementsAre("c1/p", "c2/p", "c3/p", "c0/p"));
  EXPECT_THAT(assign(spots({"R01X9Y9", "R00X3Y2", "R00X2Y3", "R00X2Y2", "R00X4Y2"})),
              ElementsAre("c3/p", "c1/p", "c4/p", "c2/p"));
}

TEST_F(Placing, SpotsThatFitTwiceNeedTheTransform) {
  const std::string two = spots({"R00X412Y187", "R00X413Y187"});
  EXPECT_TRUE(refused(two, ErrorKind::Incompatible, {"more than one way", "`transform` 1 0 -411 0 1 -186"}));
  options.transform = {1, 0, -410, 0, 1, -186};
  EXPECT_THAT(assign(two), ElementsAre("-", "c0/p", "c1/p", "-"));
}

TEST_F(Placing, TheMirrorThatFitsIsNamedAndItsTransformMendsIt) {
  const char* mirrored = "x,y,class,unit\n1,1,a,p\n2,1,b,p\n3,1,c,p\n3,2,d,p\n";
  assign(mirrored);
  EXPECT_THAT(warning("misplaced_labels"), HasSubstr("mirrored left to right (`transform` -1 0 4 0 1 0)"));
  EXPECT_TRUE(result.misplaced);
  options.transform = {-1, 0, 4, 0, 1, 0};
  EXPECT_THAT(assign(mirrored), ElementsAre("c/p", "b/p", "a/p", "d/p"));
  EXPECT_FALSE(result.misplaced);
}

TEST_F(Placing, QuPathsCoresGiveTheUnitAndItsAnnotationsTheClass) {
  options.transform = {1, 0, 0, 0, 1, 0};
  EXPECT_THAT(assign(R"([
    {"geometry":{"type":"Polygon","coordinates":[[[0,0],[9,0],[9,1.5],[0,1.5]]]},
     "properties":{"objectType":"tmaCore","name":"A-1","metadata":{"Case ID":"p7"}}},
    {"geometry":{"type":"Polygon","coordinates":[[[1.5,0],[9,0],[9,9],[1.5,9]]]},
     "properties":{"objectType":"annotation","classification":{"name":"Tumor"}}}])"),
              ElementsAre("-", "Tumor/p7", "Tumor/p7", "-"));
}

TEST_F(Placing, ARegionThatStandsInForItsPatientYieldsToATable) {
  const char* found = "file,x,y,region,unit\na.imzML,1,1,1,a.imzML:1\n";
  also("regions.csv", "region,class,unit\n1,tumour,p7\n");
  EXPECT_THAT(assign(found), ElementsAre("tumour/p7", "-", "-", "-"));
}

}  // namespace
}  // namespace multipfa::labels
