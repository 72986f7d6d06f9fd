#include <set>

#include "example_workbook.h"
#include "fixture.h"
#include "multipfa/spectra/spectrum_file.h"

namespace multipfa::labels {
namespace {

TEST_F(Labels, ComeFromGalaxyTablesWithAnyHeaderOrNone) {
  for (const std::string header : {"", "x\ty\tannotation\n", "X\tY\tDiagnosis\n", "col\trow\twhat\n",
                                   "My study\n", "File:\tstudy.xlsx\n\nx\ty\tclass\n"})
    EXPECT_EQ(assign(header + "1\t1\tt\n3.0\t1\tn\n"), (Outcome{"t/a.imzML", "-", "n/a.imzML"})) << header;
  EXPECT_EQ(assign("col\trow\tSample\tTissue\n1\t1\tp\tt\n").front(), "t/p");
  EXPECT_TRUE(refused("1\t1\tp\tt\n", ErrorKind::Parse, {"number 3", "number 4", "`class_column`"}));
  options.class_column = "4";
  options.unit_column = "3";
  EXPECT_EQ(assign("1\t1\tp\tt\n").front(), "t/p");
}

TEST_F(Labels, ComeFromTablesOfFilesWithAnyHeaderOrNone) {
  for (const char* table : {"a.imzML,t\n", "File Name,Group\na.imzML,t\n", "Datei;Diagnose\na.imzML;t\n"})
    EXPECT_EQ(assign(table).front(), "t/a.imzML") << table;
  EXPECT_EQ(assign("sample,class\na,t\n").front(), "t/a");
  EXPECT_EQ(assign("file,sample,Patient_ID,class,tissue\na,s,p,t,liver\n").front(), "t/p");
}

TEST_F(Labels, AreRefusedWhereATableIsUnclear) {
  EXPECT_TRUE(
      refused("file,group,tissue\na,t,u\n", ErrorKind::Parse, {"'group'", "'tissue'", "`class_column`"}));
  EXPECT_TRUE(refused("file,class,unit\na,t,\n", ErrorKind::Parse, {"line 2", "no unit"}));
  EXPECT_TRUE(refused("file,class\na,t,u\n", ErrorKind::Parse, {"line 2", "3 cells"}));
  EXPECT_TRUE(refused("file,x,y,class\na,1,1,t\na,,,t\n", ErrorKind::Parse, {"line 3", "empty cells"}));
  EXPECT_TRUE(refused("x,y,class\n1.5,1,t\n", ErrorKind::Parse, {"line 2", "whole numbers"}));
  EXPECT_TRUE(refused("x,y,class\n1e30,1,t\n", ErrorKind::Parse, {"line 2", "whole numbers"}));
  EXPECT_TRUE(refused("file,unit\na,p\n", ErrorKind::Parse, {"no class"}));
  EXPECT_TRUE(refused("file,class\n", ErrorKind::Empty, {"labels nothing"}));
  EXPECT_TRUE(refused("Dear colleague\n", ErrorKind::Parse, {"no known form"}));
  EXPECT_TRUE(refused("unit,class,500.1\np,t,3\n", ErrorKind::Parse, {"`matrix_paths`"}));
}

TEST_F(Labels, ComeFromAWorkbook) {
  const std::string sheet = test::sheet_xml({{"Cohort"}, {}, {"File", "Class", "Patient"}, {"a", "t", "7"}});
  EXPECT_EQ(assign_all({test::write_zip(scratch / "book", test::workbook_members(sheet))}),
            Outcome(3, "t/7"));
  const auto cover =
      test::write_zip(scratch / "cover", test::workbook_members(test::sheet_xml({{"Cohort"}})));
  EXPECT_TRUE(test::refuses([&] { assign_all({cover}); }, ErrorKind::Parse, {"first sheet"}));
}

TEST_F(Labels, ComeFromAnOpenMsDesignInBothForms) {
  files = {mzml_index("a.mzML"), mzml_index("b.mzML"), mzml_index("c.mzML")};
  const std::string start = "Fraction_Group\tFraction\tSpectra_Filepath\tLabel\tSample";
  const Outcome expected = {"control/7", "control/7", "treated/8"};
  EXPECT_EQ(assign(start + "\tMSstats_Condition\tMSstats_BioReplicate\n1\t1\td/a.mzML\t1\t1\tcontrol\t7\n"
                           "1\t2\tb.mzML\t1\t1\tcontrol\t7\n2\t1\tc.mzML\t1\t2\ttreated\t8\n"),
            expected);
  const std::string file_table = start + "\n1\t1\ta.mzML\t1\t1\n1\t2\tb.mzML\t1\t1\n2\t1\tc.mzML\t1\t2\n\n";
  EXPECT_EQ(
      assign(file_table + "Sample\tMSstats_Condition\tMSstats_BioReplicate\n2\ttreated\t8\n1\tcontrol\t7\n"),
      expected);
  EXPECT_EQ(assign(file_table + "Sample\tDiet\n1\tfat\n2\tlean\n"), (Outcome{"fat/1", "fat/1", "lean/2"}));
  EXPECT_EQ(assign("Fraction_Group\tFraction\tSpectra_Filepath\tDiet\n4\t1\ta.mzML\tfat\n").front(), "fat/4");
}

TEST_F(Labels, ComeFromSdrf) {
  files = {mzml_index("a.mzML"), mzml_index("b.mzML"), mzml_index("c.mzML")};
  options.covariates = {"sex"};
  EXPECT_EQ(assign("#version=1.1\nsource name\tcharacteristics[sex]\tcharacteristics[biological replicate]\t"
                   "assay name\tcomment[data file]\tfactor value[disease]\n"
                   "s1\tmale\t1\tr1\ta.raw\tnormal\ns2\tfemale\t1\tr2\tb.d\tcancer\ns3\tpooled\t1\tr3\tc."
                   "raw\tNot Available\n"),
            (Outcome{"normal/s1", "cancer/s2", "-"}));
  EXPECT_EQ(result.groups.at(0).covariates.at(0), "female");
  options.covariates.clear();
  const std::string two =
      "source name\tcomment[data file]\tfactor value[disease]\tfactor value[time]\ns\ta.raw\tt\t3 h\n";
  EXPECT_TRUE(refused(two, ErrorKind::Parse, {"factor value[time]", "`class_column`"}));
  options.class_column = "time";
  EXPECT_EQ(assign(two).front(), "3 h/s");
}

using SharedDataLabels = Labels;

TEST_F(SharedDataLabels, ComeFromBothRealGalaxyTables) {
  SKIP_WITHOUT_SHARED();
  const auto folder = test::shared_path("data/studies/tma");
  files = {spectra::open_cohort({folder / "Combat_40pixel.imzML"}, {}, log).front()->index()};
  for (const auto& [name, distinct_units] :
       {std::pair("annotation_40pixel.tabular", 10U), {"annotation_40pixel_groupcomparison.tabular", 5U}}) {
    assign_all({folder / name});
    std::set<std::string> units;
    for (const Group& group : result.groups)
      units.insert(group.unit);
    EXPECT_EQ(result.labelled_spectra, 40U);
    EXPECT_EQ(result.groups.size(), 10U);
    EXPECT_EQ(units.size(), distinct_units);
  }
}

TEST_F(Labels, ComeFromCardinalsPixelTable) {
  files = {image_index("k1.imzML", 2), image_index("k2.imzML", 1)};
  const Outcome expected = {"t/k1", "n/k1", "n/k2"};
  EXPECT_EQ(assign("x,y,run,diagnosis\n1,1,k1,t\n2,1,k1,n\n1,1,k2,n\n"), expected);
  EXPECT_EQ(assign("x,y,run,tic,diagnosis\n1,1,k1,5,t\n2,1,k1,6,n\n1,1,k2,7,n\n"), expected);
  EXPECT_EQ(assign("\"\",run,x,y,diagnosis\n1,k1,1,1,t\n2,k1,2,1,n\n3,k2,1,1,n\n"), expected);
}

TEST_F(Labels, TakeRunsThatNameNoFileForBatches) {
  options.covariates = {"run"};
  EXPECT_EQ(assign("x,y,run,class,unit\n1,1,may,t,p\n2,1,june,n,q\n"), (Outcome{"t/p", "n/q", "-"}));
  EXPECT_THAT(result.groups.front().covariates, ::testing::ElementsAre("june"));
}

TEST_F(Labels, TakeTheClassFromAClinicalTableUnlessAnotherFileGivesOne) {
  also("clinical.csv", "patient,diagnosis\np,AD\nq,healthy\n");
  EXPECT_EQ(assign("x,y,patient\n1,1,p\n2,1,q\n"), (Outcome{"AD/p", "healthy/q", "-"}));
  EXPECT_EQ(assign("x,y,patient,class\n1,1,p,t\n2,1,q,n\n"), (Outcome{"t/p", "n/q", "-"}));
  also("clinical.csv", "Cohort 2\nPatient ID,age,Diagnosis,sex\np,70,AD,f\nq,60,healthy,m\n");
  paths.pop_back();
  EXPECT_EQ(assign("x,y,patient\n1,1,p\n2,1,q\n"), (Outcome{"AD/p", "healthy/q", "-"}));
}

TEST_F(Labels, TakeAFullStopAfterAClassForASlip) {
  EXPECT_EQ(assign("x,y,class,unit\n1,1,case.,p\n2,1,case,q\n3,1,case,r\n"),
            (Outcome{"case/p", "case/q", "case/r"}));
  EXPECT_TRUE(log.has_warning("merged_spellings"));
}

}  // namespace
}  // namespace multipfa::labels
