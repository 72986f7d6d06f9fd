#include <gmock/gmock.h>

#include <set>

#include "workspace.h"

namespace multipfa::test {
namespace {

using ::testing::HasSubstr;

class Molecules : public Workspace {
 protected:
  void SetUp() override {
    run("MultiPFASimulator -out a.imzML b.imzML -out_labels labels.tsv -out_truth truth.tsv -cohort:classes "
        "control case "
        "-cohort:units 8 -cohort:pixels 3 -cohort:file_per_class -spectra:drift_ppm -60 60 -spectra:baseline "
        "1 3");
  }

  const std::string spectra_ = " -in a.imzML b.imzML -in_labels labels.tsv ";
};

TEST_F(Molecules, AreCountedAlikeEverywhereAndHaveTheirMeasuredMass) {
  const std::string printed =
      run("MultiPFA" + spectra_ + "-out features.tsv -out_molecules molecules.tsv -out_summary summary.json");
  const Table molecules = table("molecules.tsv");
  std::set<std::string> ids;
  for (const Table::Row& row : table("features.tsv").rows)
    ids.insert(row.at("molecule"));
  EXPECT_EQ(ids.size(), molecules.rows.size());
  EXPECT_EQ(json("summary.json")["pairs"][0]["discoveries"], ids.size());
  EXPECT_THAT(printed, HasSubstr(": " + std::to_string(ids.size()) + " molecules"));
  for (const Table::Row& marker : table("truth.tsv").rows) {
    const auto is_it = [&](const Table::Row& row) {
      return std::abs(number(row, "mz") - number(marker, "monoisotopic_mz")) < 0.02;
    };
    EXPECT_EQ(std::ranges::count_if(molecules.rows, is_it), 1) << marker.at("mz");
  }
}

TEST_F(Molecules, AreOneRowEachAtTheirOwnMassWhereIsotopesTouch) {
  run("MultiPFASimulator -out wide.imzML -out_labels wide.tsv -out_truth wide_truth.tsv -cohort:classes "
      "control "
      "case -cohort:pixels 4 -spectra:points 6000\n"
      "MultiPFA -in wide.imzML -in_labels wide.tsv -out_molecules molecules.tsv");
  const Table molecules = table("molecules.tsv");
  for (const Table::Row& marker : table("wide_truth.tsv").rows) {
    const auto rows_within = [&](double daltons) {
      return std::ranges::count_if(molecules.rows, [&](const Table::Row& row) {
        return std::abs(number(row, "mz") - number(marker, "monoisotopic_mz")) < daltons;
      });
    };
    EXPECT_EQ(rows_within(0.15), 1) << marker.at("mz");
    EXPECT_EQ(rows_within(3), 1) << marker.at("mz");
  }
}

TEST_F(Molecules, ComeFromAStoredMatrixAsFromTheSpectra) {
  run("MultiPFA" + spectra_ +
      "-out_matrix matrix.tsv -out_molecules first.tsv\nMultiPFA -in_matrix matrix.tsv -out_molecules "
      "second.tsv");
  EXPECT_EQ(read("first.tsv"), read("second.tsv"));
}

TEST_F(Molecules, MatricesFromOtherStepsAreNotMerged) {
  run("MultiPFAMatrix -in a.imzML -in_labels labels.tsv -out a.tsv -mz:min 600 -mz:max 2000\n"
      "MultiPFAMatrix -in b.imzML -in_labels labels.tsv -out b.tsv -mz:min 600 -mz:max 2000 "
      "-cleanup:baseline off");
  EXPECT_TRUE(fails("MultiPFA -in_matrix a.tsv b.tsv -out x.tsv", 11, {"b.tsv", "steps"}));
}

TEST_F(Molecules, ListedMassesKeepTheirNamesAndEmptyOnesAreNamed) {
  write("masses.csv", "mz,name\n842.51,trypsin | pig\n1045.564,another\n1500.25,nothing\n");
  run("MultiPFA" + spectra_ +
      "-in_masses masses.csv -out_matrix matrix.tsv -out_summary summary.json\n"
      "MultiPFA -in_matrix matrix.tsv -out_all all.tsv");
  EXPECT_EQ(table("all.tsv").rows.at(0).at("name"), "trypsin | pig");
  EXPECT_THAT(read("summary.json"), HasSubstr("listed masses nothing (1500.25)."));
}

TEST_F(Molecules, AWindowsFileNamesTheOptionsThatItOverrules) {
  run("MultiPFAMatrix" + spectra_ + "-mz:max 2000 -out_windows windows.tsv");
  const std::string job = "MultiPFAMatrix" + spectra_ + "-in_windows windows.tsv -out_summary summary.json ";
  run(job + "-mz:max 2000");
  EXPECT_FALSE(warned("summary.json", "ignored_options"));
  run(job + "-mz:max 1500 -resample:width 0.3 -cleanup:align off");
  EXPECT_THAT(read("summary.json"), HasSubstr("no effect: -mz:max, -resample:width and -cleanup:align"));
}

TEST_F(Molecules, TheInternalStandardIsOneInEveryUnit) {
  run("MultiPFAMatrix" + spectra_ + "-normalize:method standard -normalize:mz 842.51 -out matrix.tsv");
  const Table matrix = table("matrix.tsv");
  const auto heading =
      std::ranges::find_if(matrix.header, [](const std::string& name) { return name.starts_with("842.4"); });
  ASSERT_NE(heading, matrix.header.end());
  for (const Table::Row& row : matrix.rows)
    EXPECT_NEAR(number(row, *heading), 1, 1e-12);
}

}  // namespace
}  // namespace multipfa::test
