#include <gmock/gmock.h>

#include "workspace.h"

namespace multipfa::test {
namespace {

using ::testing::HasSubstr;

class Slides : public Workspace {
 protected:
  void SetUp() override {
    run("MultiPFASimulator -out a.imzML -out_map map.xlsx -out_clinical patients.csv -out_labels true.tsv "
        "-cohort:units 8 -cohort:pixels 21 -cohort:markers 4 -mz:min 900 -mz:max 1300 -spectra:points 4000");
  }
};

TEST_F(Slides, TwoCommandsGiveTheListOfTheTrueLabels) {
  run("MultiPFALabels -in a.imzML -in_map map.xlsx -out labels.tsv\n"
      "MultiPFA -in a.imzML -in_labels labels.tsv patients.csv -out_molecules found.tsv -out_summary "
      "summary.json\n"
      "MultiPFA -in a.imzML -in_labels true.tsv -out_molecules wanted.tsv");
  EXPECT_THAT(table("labels.tsv").header,
              ::testing::ElementsAre("file", "x", "y", "region", "unit", "slide", "segment", "outline"));
  ASSERT_GE(table("wanted.tsv").rows.size(), 6U);
  EXPECT_NEAR(table("found.tsv").rows.size(), table("wanted.tsv").rows.size(), 1);
  EXPECT_NEAR(number(table("found.tsv").rows.at(0), "mz"), number(table("wanted.tsv").rows[0], "mz"), 0.01);
  EXPECT_FALSE(warned("summary.json", "misplaced_labels"));
}

TEST_F(Slides, MirroredLabelsFallOffTheTissueAndTheNamedTransformMendsThem) {
  run(R"(width=$(sed -n 's/.*max count of pixels x" value="\([0-9]*\).*/\1/p' a.imzML)
         awk -v width=$width 'BEGIN { OFS = "\t" } NR > 1 { $2 = width + 1 - $2 } 1' true.tsv >mirrored.tsv
         MultiPFAMatrix -in a.imzML -in_labels mirrored.tsv -out wrong.tsv >printed
         MultiPFAMatrix -in a.imzML -in_labels mirrored.tsv -out mended.tsv $(grep -o -e '-labels:transform[^)]*' printed)
         MultiPFAMatrix -in a.imzML -in_labels true.tsv -out right.tsv)");
  EXPECT_THAT(read("printed"), HasSubstr("mirrored left to right"));
  EXPECT_EQ(read("mended.tsv"), read("right.tsv"));
}

TEST_F(Slides, AMapThatFitsSeveralWaysStopsWithOnlyThePage) {
  run("for row in 1 2 3 4 5; do seq -s , -f p$row%g 6; done >full.csv");
  const Outcome outcome =
      shell("MultiPFALabels -in a.imzML -in_map full.csv -out labels.tsv -out_report page.html");
  EXPECT_EQ(outcome.code, 11);
  EXPECT_THAT(outcome.errors,
              ::testing::AllOf(HasSubstr("4 ways"), HasSubstr("-map:orientation rotate_180")));
  EXPECT_FALSE(exists("labels.tsv"));
  EXPECT_TRUE(exists("page.html"));
  run("MultiPFALabels -in a.imzML -in_map full.csv -out labels.tsv -map:orientation rotate_180");
}

TEST_F(Slides, EveryChoiceThatIsOfferedForAMapWorks) {
  const std::string tool = "MultiPFALabels -in a.imzML -in_map long.csv -out labels.tsv ";
  run("for row in 1 2 3 4 5; do seq -s , -f p$row%g 7; done >long.csv");
  write("choices.txt", shell(tool).errors);
  ASSERT_THAT(read("choices.txt"), HasSubstr("-map:first_core"));
  run("sed -n 's/^ *\\(-map:orientation.*\\): .*/\\1/p' choices.txt | while read -r choice; do " + tool +
      "$choice; done");
  EXPECT_TRUE(exists("labels.tsv"));
}

TEST_F(Slides, TheIniOfOneSlideStillWorks) {
  write("old.ini", R"(<?xml version="1.0" encoding="ISO-8859-1"?>
    <PARAMETERS version="1.7.0"><NODE name="MultiPFALabels"><ITEM name="version" value="1.1.0" type="string"/><NODE name="1">
      <ITEM name="in" value="a.imzML" type="input-file" description="The imzML of one slide." required="true" />
      <ITEM name="in_ibd" value="" type="input-file" />
      <ITEM name="in_map" value="map.xlsx" type="input-file"></ITEM>
      <ITEMLIST name="in_regions" type="input-file"></ITEMLIST>
      <ITEM name="in_landmarks" value="" type="input-file" />
      <ITEM name="out" value="stored.tsv" type="output-file" />
    </NODE></NODE></PARAMETERS>)");
  EXPECT_THAT(run("MultiPFALabels -ini old.ini 2>&1"),
              ::testing::Not(::testing::ContainsRegex("[Ww]arning")));
  run("MultiPFALabels -in a.imzML -in_map map.xlsx -out labels.tsv");
  EXPECT_TRUE(read("stored.tsv") == read("labels.tsv"));
}

TEST_F(Slides, BadInputWritesNothing) {
  write("small.csv", "a,b\nc,d\n");
  write("line.csv", "image_x,image_y,x,y\n0,0,1,1\n10,10,2,2\n50,50,6,6\n");
  write("good.csv", "image_x,image_y,x,y\n0,0,1,1\n100,0,11,1\n0,100,1,11\n");
  write("mask.png", "\x89PNG\r\n");
  const std::string tool = "MultiPFALabels -in a.imzML -out labels.tsv -out_report page.html ";
  EXPECT_TRUE(fails(tool + "-in_map small.csv", 11, {"small.csv", "does not fit"}));
  EXPECT_TRUE(fails(tool + "-in_regions mask.png -in_landmarks line.csv", 11, {"line.csv", "collinear"}));
  EXPECT_TRUE(fails(tool + "-in_regions mask.png -in_landmarks good.csv", 3, {"mask.png", "damaged"}));
  EXPECT_FALSE(exists("labels.tsv") || exists("page.html"));
}

}  // namespace
}  // namespace multipfa::test
