// Studies as laboratories store them, and the mistakes that their tables have.

#include <gmock/gmock.h>

#include <random>

#include "multipfa/io/wording.h"
#include "multipfa/io/zip_archive.h"
#include "spot_formats.h"
#include "workspace.h"

namespace multipfa::test {
namespace {

using namespace spectra::example;
using ::testing::HasSubstr;

/// Six patients in each of two classes, with three replicates in an mzML.
class LabelTables : public Workspace {
 protected:
  void SetUp() override {
    run("MultiPFASimulator -out a.mzML -out_labels true.tsv -cohort:classes control case -cohort:units 6 "
        "-cohort:pixels 3 "
        "-cohort:markers 0 -spectra:centroid -spectra:jitter 5");
  }

  std::size_t units(const std::string& labels) {
    run("MultiPFA -in a.mzML -out_matrix matrix.tsv -out_summary summary.json -in_labels " + labels);
    return table("matrix.tsv").rows.size();
  }
};

TEST_F(LabelTables, AnUnknownColumnThatGroupsReplicatesIsTheUnit) {
  run("sed '1s/unit/insect/' true.tsv >insect.tsv; sed '1s/unit/Patient No/' true.tsv >number.tsv");
  EXPECT_EQ(units("insect.tsv"), 12U);
  EXPECT_TRUE(warned("summary.json", "unit_guessed"));
  EXPECT_EQ(units("number.tsv"), 12U);
  run(R"(awk '{ print $0 "\t" (NR > 1 ? $4 : "cage") }' insect.tsv >two.tsv)");
  EXPECT_TRUE(fails("MultiPFA -in a.mzML -in_labels two.tsv -out x.tsv", 11,
                    {"two.tsv", "cage", "-labels:unit_column"}));
}

TEST_F(LabelTables, ReplicatesThatNoColumnTellsVoidTheErrorRate) {
  units("true.tsv");
  EXPECT_EQ(json("summary.json")["error_rate_holds"], "for each pair");
  run("cut -f 1-3 true.tsv >bare.tsv");
  EXPECT_EQ(units("bare.tsv"), 36U);
  EXPECT_TRUE(warned("summary.json", "units_not_independent"));
  EXPECT_NE(json("summary.json")["error_rate_holds"], "for each pair");
}

TEST_F(LabelTables, NearDuplicateNamesAreOne) {
  run("sed '2s/patient_01/patient-1/; s/case/tumour/; 5s/tumour/tumor/' true.tsv >slips.tsv");
  EXPECT_EQ(units("slips.tsv"), 12U);
  EXPECT_TRUE(warned("summary.json", "merged_spellings"));
}

TEST_F(LabelTables, AClinicalWorkbookJoinsOnTheUnitFromAnySheetWithItsDates) {
  run("cut -f 1,2,4 true.tsv >units.tsv");
  std::vector<std::string> sheets(2, sheet_row({"patient", "class", "platelets", "taken"}));
  for (int i = 1; i <= 12; ++i)
    sheets[i / 7] += io::concat("<row><c t='str'><v>patient_", i, "_x000D_</v></c><c t='str'><v>",
                                i % 2 == 0 ? "case" : "control", "</v></c><c><v>", 150 + i * i,
                                "</v></c><c s='1'><v>", 45352 + i / 7, "</v></c></row>");
  write("clinical.xlsx",
        workbook_file({{"about", sheet_row({"Study 7"})}, {"one", sheets[0]}, {"two", sheets[1]}},
                      "<cellXfs><xf numFmtId='0'/><xf numFmtId='14'/></cellXfs>"));
  EXPECT_EQ(units("units.tsv clinical.xlsx -labels:covariates platelets taken"), 12U);
  EXPECT_EQ(table("matrix.tsv").rows.at(0).at("taken").substr(0, 9), "2024-03-0");
  EXPECT_THAT(read("summary.json"),
              ::testing::AllOf(HasSubstr("'platelets' as a quantity"), HasSubstr("'taken' as 2 categories")));
}

TEST_F(LabelTables, ThoseOfAMatrixMayBeOnALaterSheetToo) {
  std::string rows = sheet_row({"patient", "diagnosis"});
  for (int i = 1; i <= 12; ++i)
    rows += sheet_row({io::concat(i < 10 ? "patient_0" : "patient_", i), i <= 4 ? "AD" : "healthy"});
  write("clinical.xlsx", workbook_file({{"about", sheet_row({"Study 7"})}, {"patients", rows}}));
  run("MultiPFAMatrix -in a.mzML -in_labels true.tsv -out m.tsv; cut -f 1,3- m.tsv >bare.tsv\n"
      "MultiPFA -in_matrix bare.tsv -in_labels clinical.xlsx -out_summary summary.json");
  EXPECT_EQ(json("summary.json")["units_per_class"]["AD"], 4);
  EXPECT_TRUE(fails("MultiPFA -in_matrix clinical.xlsx -out x.tsv", 10, {"first sheet"}));
}

TEST_F(LabelTables, InSdrfTheIndividualIsTheUnit) {
  run(R"(awk -F '\t' -v OFS='\t' 'NR == 1 { print "source name", "characteristics[individual]", "comment[data file]", "spectrum", "factor value[disease]"; next }
         { print "s" NR, $4, $1, $2, $3 }' true.tsv >sdrf.tsv)");
  EXPECT_EQ(units("sdrf.tsv"), 12U);
}

TEST_F(LabelTables, TheBaselineIsAControlOrTheLowestDoseAndNeverAQc) {
  for (const auto& [names, baseline] : {std::pair{"s/control/0/; s/case/30/", "0"},
                                        {"s/control/HC/; s/case/QC/", "HC"},
                                        {"s/control/5 mg/; s/case/30 mg/", "5 mg"},
                                        {"s/control/adenoma/; s/case/blank/", "adenoma"}}) {
    run(io::concat("sed '", names, "' true.tsv >named.tsv"));
    units("named.tsv");
    EXPECT_EQ(json("summary.json")["baseline"], baseline);
  }
}

TEST_F(LabelTables, TablesAreWrittenAsTheirNamesSay) {
  const std::string job = "MultiPFAMatrix -in a.mzML -in_labels true.tsv -out ";
  run(job + "m.tsv\n" + job + "m.csv\n" + job + "m.xlsx");
  EXPECT_THAT(read("m.csv"), ::testing::StartsWith("unit,class,"));
  EXPECT_THAT(read("m.xlsx"), ::testing::StartsWith("PK"));
  for (const char* name : {"m.csv", "m.xlsx"}) {
    run(io::concat("MultiPFA -out_matrix again.tsv -in_matrix ", name));
    EXPECT_EQ(read("again.tsv"), read("m.tsv")) << name;
  }
  EXPECT_TRUE(fails(job + "/dev/full", 5, {"No space left"}));
}

using Designs = Workspace;

TEST_F(Designs, ANumberDraggedDownThePixelsIsNoUnit) {
  run("MultiPFASimulator -out a.imzML -out_labels true.tsv -cohort:units 4 -spectra:points 4000\n"
      R"(awk -v OFS='\t' 'NR > 1 { $5 = "p" NR } 1' true.tsv >dragged.tsv
         MultiPFA -in a.imzML -in_labels dragged.tsv -out_summary summary.json)");
  EXPECT_TRUE(warned("summary.json", "single_pixel_units"));
  EXPECT_NE(json("summary.json")["error_rate_holds"], "for each pair");
}

TEST_F(Designs, FilesWithSeveralShotsAreTheUnits) {
  run("MultiPFASimulator -out a.mzML -cohort:classes a -cohort:units 1 -cohort:pixels 4 -spectra:centroid\n"
      "echo file,class >labels.csv; for i in 1 2 3 4 5 6; do cp a.mzML p$i.mzML; echo p$i.mzML,c$((i % 2)) "
      ">>labels.csv; done\n"
      "MultiPFAMatrix -in p?.mzML -in_labels labels.csv -out matrix.tsv");
  EXPECT_EQ(table("matrix.tsv").rows.size(), 6U);
}

TEST_F(Designs, BrukerFoldersGiveTheLabelsAndTheirDates) {
  std::mt19937 random(1);
  Members study;
  for (int spot = 0; spot < 16; ++spot) {
    std::vector<int> counts(3000);
    for (std::size_t i = 0; i < counts.size(); ++i)
      counts[i] = static_cast<int>(random() % 10 +
                                   (i % 100 < 5 ? 500 - 150 * std::abs(static_cast<int>(i % 100) - 2) : 0));
    const std::string folder =
        io::concat("study/", spot < 8 ? "ill" : "well", "/rat", spot / 2 % 4, "/0_A", spot % 2, "/1/1SLin");
    std::ranges::copy(flex_spectrum(folder, counts, spot < 8 ? "##$AQ_DATE= <2024-05-05>\n" : ""),
                      std::back_inserter(study));
  }
  write("study.zip", io::zipped(study));
  run("MultiPFAMatrix -in study.zip -out_labels labels.xlsx\n"
      "MultiPFA -in study.zip -in_labels labels.xlsx -out_matrix matrix.tsv -out_summary summary.json");
  EXPECT_EQ(table("matrix.tsv").rows.size(), 8U);
  EXPECT_EQ(table("matrix.tsv").rows.at(0).at("unit"), "ill/rat0");
  EXPECT_TRUE(warned("summary.json", "class_follows_date"));
  write("vague.csv", "file,class\nrat1,ill\n");
  EXPECT_TRUE(
      fails("MultiPFAMatrix -in study.zip -in_labels vague.csv -out x.tsv", 11, {"vague.csv", "fits both"}));
}

TEST_F(Designs, TheOlderBrukerLayoutDraftsTheSameClassesAndUnits) {
  for (const std::string below : {"/1/1SLin", "_1SLin"}) {
    Members study = flex_spectrum("study/Calibration/0_A1" + below, {1, 2});
    for (const char* spot : {"ill/17/0_H1", "ill/17/0_H2", "well/18/0_H3"})
      std::ranges::copy(flex_spectrum(io::concat("study/", spot, below), {1, 2}), std::back_inserter(study));
    write("study.zip", io::zipped(study));
    run("MultiPFAMatrix -in study.zip -out_labels labels.tsv");
    EXPECT_EQ(run("cut -f 2,3 labels.tsv"), "class\tunit\nill\till/17\nill\till/17\nwell\twell/18\n")
        << below;
    EXPECT_THAT(table("labels.tsv").rows.at(0).at("file"), ::testing::StartsWith("ill/17/0_H1"));
  }
}

/// The same matrix in other forms must give the same list.
class ForeignMatrices : public Workspace {
 protected:
  void SetUp() override {
    run("MultiPFASimulator -out_matrix plain.tsv -cohort:classes control case -cohort:units 8 "
        "-cohort:features 60\n"
        "MultiPFA -in_matrix plain.tsv -out_all expected.tsv");
  }

  void expect_same(const std::string& input) {
    run("MultiPFA -out_all found.tsv -out_summary summary.json -in_matrix " + input);
    expect_same_tables("expected.tsv", "found.tsv", 1e-5);
  }

  const std::string turn_ =
      R"(awk -F '\t' '{ for (i = 1; i <= NF; i++) row[i] = row[i] (NR > 1 ? "," : "") $i } END { for (i = 1; i <= NF; i++) print row[i] }')";
};

TEST_F(ForeignMatrices, FromRAndWithSamplesInColumns) {
  run(R"(sed '1s/^unit\t//; s/\t/ /g' plain.tsv >r.txt; sed '1s/unit\tclass/Sample\tLabel/' plain.tsv | )" +
      turn_ + " >turned.csv");
  expect_same("r.txt");
  expect_same("turned.csv");
}

TEST_F(ForeignMatrices, WithTheLabelsInAnotherFile) {
  run("cut -f 1,2 plain.tsv | sed '1s/unit/id/' >labels.tsv; cut -f 1,3- plain.tsv >bare.tsv; sed "
      "'1s/unit/mz/' bare.tsv | " +
      turn_ + " >turned.csv");
  expect_same("bare.tsv -in_labels labels.tsv");
  expect_same("turned.csv -in_labels labels.tsv");
}

TEST_F(ForeignMatrices, OfLogarithms) {
  run(R"(awk -v OFS='\t' 'NR > 1 { for (i = 3; i <= NF; i++) $i = sprintf("%.12f", log($i) / log(2)) } 1' plain.tsv >log.tsv)");
  expect_same("log.tsv -matrix:scale log2");
  expect_same("log.tsv");
  EXPECT_TRUE(warned("summary.json", "log_values"));
}

TEST_F(ForeignMatrices, WithGapsGroupedThousandsOrPixels) {
  write("gaps.tsv",
        "unit\tclass\tx\ty\t950\t1,"
        "025\na\tA\t1\t1\t1\tNA\nb\tA\t2\t1\t\t2\nc\tA\t3\t1\t3\t\nd\tB\t4\t1\t4\t5\ne\tB\t5\t1\t5\t6\nf\tB\t"
        "6\t1\t6\t8\n");
  run("MultiPFA -in_matrix gaps.tsv -out_matrix matrix.tsv -out_summary summary.json");
  EXPECT_EQ(table("matrix.tsv").rows.at(0).at("1025"), "0");
  EXPECT_TRUE(warned("summary.json", "missing_cells"));
  EXPECT_TRUE(warned("summary.json", "single_pixel_units"));
}

}  // namespace
}  // namespace multipfa::test
