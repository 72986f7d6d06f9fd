#include <gmock/gmock.h>

#include "workspace.h"

namespace multipfa::test {
namespace {

class InputsStayAsTheyAre : public Workspace {
 protected:
  void SetUp() override {
    run("MultiPFASimulator -out a.imzML -out_labels labels.tsv -cohort:units 3 -cohort:pixels 1 "
        "-spectra:centroid\nMultiPFA -write_ini plain.ini");
    for (const char* name : {"plate/0_A1/1/1SLin/fid", "plate/0_A1/1/1SLin/acqu", "map.csv"})
      write(name, "measured");
    before_ = sums();
  }

  void TearDown() override { EXPECT_EQ(sums(), before_); }

  const std::string job = "MultiPFA -in a.imzML -in_labels labels.tsv -out out.tsv ";

 private:
  std::string sums() const { return run("cksum a.imzML a.ibd labels.tsv map.csv plain.ini plate/*/*/*/*"); }

  std::string before_;
};

TEST_F(InputsStayAsTheyAre, WhateverTheLogOrANewIniIsCalled) {
  run("ln -s labels.tsv soft.txt; ln a.ibd hard.txt");
  for (const std::string option : {"-log ", "-write_ini "}) {
    for (const std::string name : {"labels.tsv", "./a.imzML", "a.ibd", "soft.txt", "hard.txt"})
      EXPECT_TRUE(fails((job + option) += name, 6, {option, name, "input"}));
  }
  EXPECT_TRUE(fails(job + "-ini plain.ini -log plain.ini", 6, {"-log", "plain.ini"}));
  EXPECT_TRUE(fails(job + "-log out.tsv", 6, {"-log", "-out"}));
  EXPECT_TRUE(fails("MultiPFALabels -in a.imzML -in_map map.csv -out x.tsv -log map.csv", 6, {"map.csv"}));
}

TEST_F(InputsStayAsTheyAre, WhereAnIniFileNamesThemOrTheLog) {
  run(R"(sed 's/name="log" value=""/name="log" value="labels.tsv"/' plain.ini >logs.ini
         sed 's/name="in_masses" value=""/name="in_masses" value="map.csv"/' plain.ini >masses.ini)");
  EXPECT_TRUE(fails(job + "-ini logs.ini", 6, {"-log", "labels.tsv"}));
  EXPECT_TRUE(fails(job + "-ini masses.ini -log map.csv", 6, {"-log", "map.csv"}));
}

TEST_F(InputsStayAsTheyAre, WithinAFolderOfSpectra) {
  for (const std::string option : {"-log", "-write_ini", "-out_labels"})
    EXPECT_TRUE(fails("MultiPFAMatrix -in plate -out m.tsv " + option + " plate/0_A1/1/1SLin/acqu", 6,
                      {option, "raw data"}));
}

TEST_F(InputsStayAsTheyAre, AndOtherNamesWorkAgainAndAgain) {
  run(job + "-log run.log\n" + job + "-log run.log\n" +
      "cp plain.ini own.ini; MultiPFA -ini own.ini -write_ini own.ini");
  EXPECT_TRUE(exists("out.tsv"));
  EXPECT_THAT(read("own.ini"), ::testing::HasSubstr("in_labels"));
}

TEST_F(InputsStayAsTheyAre, AndSoDoesADeviceThatTakesTheLog) {
  // Through a link, so that a failure deletes only that.
  run("ln -s /dev/zero sink\n" + job + "-log sink");
  EXPECT_TRUE(exists("sink"));
}

}  // namespace
}  // namespace multipfa::test
