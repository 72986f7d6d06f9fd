#include <algorithm>
#include <numeric>
#include <random>

#include "fixture.h"
#include "multipfa/io/wording.h"

namespace multipfa::labels {
namespace {

using ::testing::HasSubstr;

TEST_F(Labels, LetPatientsShareAFileAndSpanFiles) {
  files.push_back(image_index("b.imzML", 2));
  EXPECT_EQ(assign("file,x,y,class,patient\na,1,1,t,p2\na,2,1,n,p1\nb,1,1,t,p2\nb,2,1,n,p2\nb,9,9,n,p3\n"),
            (Outcome{"t/p2", "n/p1", "-", "t/p2", "n/p2"}));
  EXPECT_EQ(result.group_of, (std::vector<std::vector<std::int32_t>>{{2, 0, -1}, {2, 1}}));
  EXPECT_EQ(result.labelled_spectra, 4U);
  EXPECT_EQ(result.unlabelled_spectra, 1U);
  EXPECT_EQ(result.unmatched_rows, 1U);
  EXPECT_THAT(log.notes(), ::testing::Contains(HasSubstr("No class is given for 1 of 5")));
  EXPECT_THAT(warning("unmatched_label_rows"), HasSubstr("x 1 to 9 and y 1 to 9, and the spectra x 1 to 2"));
}

TEST_F(Labels, FallBackToTheRegionTheFileOrTheSpectrumAsUnit) {
  EXPECT_EQ(assign("x,y,class,region\n1,1,t,r1\n2,1,t,r2\n"), (Outcome{"t/a.imzML:r1", "t/a.imzML:r2", "-"}));
  EXPECT_EQ(result.unit_source, UnitSource::Region);
  EXPECT_TRUE(log.has_warning("regions_as_units"));
  EXPECT_EQ(assign("x,y,class\n1,1,t\n2,1,t\n3,1,n\n"), (Outcome{"t/a.imzML", "t/a.imzML", "n/a.imzML"}));
  EXPECT_EQ(result.unit_source, UnitSource::File);
  options.pixels_as_units = true;
  EXPECT_EQ(assign("x,y,class,unit\n1,1,t,p\n2,1,t,p\n"),
            (Outcome{"t/a.imzML:x1_y1", "t/a.imzML:x2_y1", "-"}));
  EXPECT_EQ(result.unit_source, UnitSource::Pixel);
  options.pixels_as_units = false;
  files = {mzml_index("m.mzML", {"s1", "s2", "s2"})};
  EXPECT_EQ(assign("spectrum,class\nS1,t\ns2,n\n"), (Outcome{"t/s1", "n/s2", "n/s2 (2)"}));
  EXPECT_EQ(assign("file,class\nm.mzML,t\n").front(), "t/m.mzML:s1");
  EXPECT_EQ(result.unit_source, UnitSource::Spectrum);
}

TEST_F(Labels, FindFilesByNameThenStemThenAlias) {
  files = {image_index("a.imzML", 1), mzml_index("a.mzML"), image_index("b.1.imzML", 1),
           image_index("0001.imzML", 1)};
  files[3].aliases = {"c.imzML", "a.imzML"};
  EXPECT_EQ(assign("file,class\nC:\\data\\A.IMZML,1\n/x/a.mzML,2\nb.1.raw,3\nc.imzML,4\n"),
            (Outcome{"1/A.IMZML", "2/a.mzML:scan=1", "3/b.1.raw", "4/c.imzML"}));
  EXPECT_TRUE(refused("file,class\na,1\n", ErrorKind::Incompatible, {"'a' fits both", "a.mzML"}));
}

TEST_F(Labels, NameUnitsInAJobForOneFileAsInTheWholeRun) {
  const std::vector cohort = {image_index("s1/data.imzML", 1), image_index("s2/data.imzML", 1),
                              mzml_index("m.mzML")};
  const std::string table = "file,class\ns1/data.imzML,t\ns2/data.imzML,T\nm,T\n";
  files = cohort;
  const Outcome whole = assign(table);
  EXPECT_EQ(whole, (Outcome{"T/s1/data.imzML", "T/s2/data.imzML", "T/m:scan=1"}));
  for (std::size_t file = 0; file < cohort.size(); ++file) {
    files = {cohort[file]};
    EXPECT_EQ(assign(table), Outcome{whole[file]});
    EXPECT_EQ(result.unmatched_rows, 2U);
  }
}

TEST_F(Labels, NeverLayOneFilesPixelsOnAnother) {
  files = {image_index("s1.imzML", 1), image_index("s10.imzML", 1)};
  EXPECT_TRUE(refused("x,y,class\n1,1,t\n", ErrorKind::Incompatible, {"line 2", "fits both", "'file'"}));
  also("s1_labels.csv", "x,y,class\n1,1,t\n");
  also("s10.csv", "x,y,class\n1,1,n\n");
  EXPECT_EQ(assign_all(paths), (Outcome{"t/s1.imzML", "n/s10.imzML"}));
  files.pop_back();
  EXPECT_EQ(assign_all(paths), Outcome{"t/s1.imzML"});
}

TEST_F(Labels, AreRefusedWhereTheyContradictEachOther) {
  EXPECT_EQ(assign("x,y,class\n1,1,t\n1,1,t\n").front(), "t/a.imzML");
  EXPECT_TRUE(
      refused("x,y,class\n1,1,t\n1,1,n\n", ErrorKind::Incompatible, {"line 3", "x1_y1", "'t'", "'n'"}));
  EXPECT_TRUE(
      refused("file,class,unit\na,t,p\na.imzML,t,q\n", ErrorKind::Incompatible, {"unit", "'p'", "'q'"}));
  also("files.csv", "file,class\na,n\n");
  EXPECT_TRUE(refused("x,y,class\n1,1,t\n", ErrorKind::Incompatible, {"contradict"}));
}

TEST_F(Labels, ShowBothSidesWhereNothingMatches) {
  EXPECT_TRUE(refused("x,y,class\n412,187,t\n415,190,n\n", ErrorKind::Incompatible,
                      {"labels.txt", "x 412 to 415 and y 187 to 190", "x 1 to 3 and y 1 to 1"}));
  EXPECT_TRUE(refused("file,class\nb.imzML,t\n", ErrorKind::Incompatible, {"'b.imzML'", "'a.imzML'"}));
  files = {mzml_index("m.mzML")};
  EXPECT_TRUE(refused("spectrum,class\n1,t\n", ErrorKind::Incompatible, {"'1'", "'scan=1'"}));
  EXPECT_TRUE(refused("x,y,class\n1,1,t\n", ErrorKind::Incompatible, {"mzML has no pixels"}));
}

TEST_F(Labels, NeedZOnlyForSeveralPlanes) {
  EXPECT_EQ(assign("x,y,z,class\n1,1,0,t\n").front(), "t/a.imzML");
  files[0].pixels = {{1, 1, 1}, {1, 1, 2}, {1, 1, 3}};
  EXPECT_EQ(assign("x,y,z,class,unit\n1,1,2,t,p\n1,1,4,n,p\n"), (Outcome{"-", "t/p", "-"}));
  EXPECT_TRUE(refused("x,y,class\n1,1,t\n", ErrorKind::Incompatible, {"several planes"}));
}

TEST_F(Labels, MergeSpellingsWithAWarning) {
  EXPECT_EQ(assign("x,y,class,unit\n1,1,tumor a,P1\n2,1,Tumor  A,p 1\n3,1,tumor a,P1\n"),
            Outcome(3, "tumor a/P1"));
  EXPECT_THAT(warning("merged_spellings"), HasSubstr("'Tumor  A' as 'tumor a'"));
  EXPECT_THAT(warning("merged_spellings"), HasSubstr("'p 1' as 'P1'"));
}

TEST_F(Labels, LeaveOutExcludedAndMissingClasses) {
  options.exclude = {"qc", "blnk"};
  EXPECT_EQ(assign("x,y,class,unit\n1,1,t,p\n2,1,QC,\n3,1,NA,\n"), (Outcome{"t/p", "-", "-"}));
  EXPECT_EQ(result.excluded_spectra, 1U);
  EXPECT_EQ(result.unlabelled_spectra, 1U);
  EXPECT_THAT(warning("unknown_excluded_class"), HasSubstr("'blnk'"));
}

TEST_F(Labels, GiveEachRowOneValueOfACovariate) {
  options.covariates = {"Age", "slide"};
  also("files.csv", "file;slide\na;007\n");
  assign("x;y;class;unit;age\n1;1;t;p;61,50\n2;1;t;p;61,5\n3;1;n;p;-3\n");
  EXPECT_EQ(result.groups.at(0).covariates, (std::vector<std::string>{"-3", "007"}));
  EXPECT_EQ(result.groups.at(1).covariates, (std::vector<std::string>{"61.5", "007"}));
  EXPECT_TRUE(refused("x,y,class,unit,age\n1,1,t,p,1\n2,1,t,p,2\n", ErrorKind::Incompatible,
                      {"'Age'", "both", "'p'"}));
  EXPECT_TRUE(refused("x,y,class,unit,age\n1,1,t,p,NA\n", ErrorKind::Incompatible, {"'Age'", "no value"}));
  EXPECT_TRUE(refused("x,y,class\n1,1,t\n", ErrorKind::IllegalParameter, {"`covariates`", "'Age'"}));
}

TEST_F(Labels, StopAtTheLimitOnClasses) {
  std::string table = "x,y,class\n";
  for (int x = 1; x <= 100; ++x)
    table += io::concat(x, ",1,c", x, '\n');
  EXPECT_EQ(assign(table).back(), "c3/a.imzML");
  EXPECT_TRUE(refused(table + "0,0,more\n", ErrorKind::Incompatible, {"101 classes", "limit"}));
}

TEST_F(Labels, DoNotDependOnTheOrderOfRowsOrFiles) {
  std::mt19937 random(2);
  files = {image_index("a.imzML", 5, 4), image_index("b.imzML", 5, 4)};
  std::vector<std::string> rows;
  rows.reserve(40);
  for (int row = 0; row < 40; ++row)
    rows.push_back(io::concat("ab"[row / 20], ',', row % 5 + 1, ',', row % 20 / 5 + 1, ',',
                              "tTnN"[random() % 4], ',', "pP"[random() % 2], random() % 6, '\n'));
  const auto table = [&] {
    return std::accumulate(rows.begin(), rows.end(), std::string("file,x,y,class,unit\n"));
  };
  const Outcome outcome = assign(table());
  const auto group_of = result.group_of;
  for (int round = 0; round < 10; ++round) {
    std::shuffle(rows.begin(), rows.end(), random);
    EXPECT_EQ(assign(table()), outcome);
  }
  std::swap(files[0], files[1]);
  assign(table());
  EXPECT_EQ(result.group_of, (std::vector{group_of[1], group_of[0]}));
}

TEST(NoLabels, MakeEachSpectrumARow) {
  const auto image = image_index("b.imzML", 2);
  const auto run = mzml_index("a.mzML");
  const Assignment assignment = assign_without_labels({&image, &run});
  EXPECT_EQ(assignment.group_of, (std::vector<std::vector<std::int32_t>>{{1, 2}, {0}}));
  EXPECT_EQ(assignment.groups.at(0).unit, "a.mzML:scan=1");
  EXPECT_EQ(assignment.groups.at(2).unit, "b.imzML:x2_y1");
  EXPECT_EQ(assignment.groups.at(2).class_name, "");
  const auto namesake = image_index("other/b.imzML", 2);
  EXPECT_TRUE(test::refuses(
      [&] {
        assign_without_labels({&image, &namesake});
      },
      ErrorKind::Incompatible, {"same name"}));
}

}  // namespace
}  // namespace multipfa::labels
