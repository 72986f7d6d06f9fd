#include <gmock/gmock.h>

#include "workspace.h"

namespace multipfa::test {
namespace {

class SharedData : public Workspace {
 protected:
  void SetUp() override { SKIP_WITHOUT_SHARED(); }

  nlohmann::json analyse(const std::string& study, const std::string& options) const {
    run("cd $DATA/studies/" + study + "\nMultiPFA -out_summary ~/summary.json -out_report ~/report.html " +
        options);
    EXPECT_FALSE(warned("summary.json", "shuffle_check"));
    return json("summary.json");
  }
};

TEST_F(SharedData, BacterialSpeciesDifferInOverAThirdOfTheTests) {
  const nlohmann::json summary = analyse("species", "-in species.mzML -in_labels labels.tsv");
  ASSERT_EQ(summary["pairs"].size(), 3);
  int discoveries = 0;
  for (const auto& pair : summary["pairs"])
    discoveries += pair["discoveries"].get<int>();
  EXPECT_GT(discoveries, summary["features"].get<int>());
}

TEST_F(SharedData, BreastRunsWithoutItsQualityControls) {
  const nlohmann::json summary =
      analyse("breast", "-in breast.mzML -in_labels labels.tsv -labels:exclude QC_one_donor");
  EXPECT_EQ(summary["spectra"]["used"], 55 + 35 + 64);
  EXPECT_EQ(summary["spectra"]["excluded"], 13);
  EXPECT_EQ(summary["baseline"], "normal");
}

TEST_F(SharedData, TissueMicroarraysRunWithEitherTable) {
  const std::string spectra = "-in Combat_40pixel.imzML -in_labels ";
  EXPECT_EQ(analyse("tma", spectra + "annotation_40pixel.tabular")["spectra"]["used"], 40);
  const nlohmann::json summary = analyse("tma", spectra + "annotation_40pixel_groupcomparison.tabular");
  EXPECT_EQ(summary["pairs"][0]["design"], "paired");
}

TEST_F(SharedData, HippocampusGivesTheSameListFromItsStoreAlone) {
  write("open.py",
        "import anndata\na = anndata.read_h5ad('a.h5ad')\nprint(a.obs.file.nunique(), *a.shape)\n");
  const std::string outputs = " -out_molecules $n.tsv -out_report $n.html -out_summary $n.json\n";
  run("tar xf $DATA/studies/hippocampus/imzml.tar.xz\nn=first\n"
      "MultiPFA -in *.imzML -in_labels $DATA/studies/hippocampus/labels.tsv -labels:class_column genotype "
      "-labels:unit_column mouse -out_pixels a.h5ad -out_matrix first_matrix.tsv" +
      outputs + "rm *.imzML *.ibd\nn=second\nMultiPFA -in a.h5ad -out_matrix second_matrix.tsv" + outputs);
  expect_same_tables("first_matrix.tsv", "second_matrix.tsv", 1e-6);
  EXPECT_EQ(run("cut -f 1-4 second.tsv"), run("cut -f 1-4 first.tsv"));
  const nlohmann::json summary = json("first.json");
  EXPECT_THAT(json("second.json")["warnings"].get<std::vector<nlohmann::json>>(),
              ::testing::UnorderedElementsAreArray(summary["warnings"].get<std::vector<nlohmann::json>>()));
  EXPECT_EQ(run("/usr/bin/python3 open.py"),
            "12 " + summary["spectra"]["read"].dump() + ' ' + summary["features"].dump() + '\n');
}

TEST_F(SharedData, UnprunedBinsHoldTheWholeIntensityOfEveryExample) {
  run("cp $DATA/imzml/expected.tsv .");
  const Table expected = table("expected.tsv");
  ASSERT_EQ(expected.rows.size(), 21);
  for (const Table::Row& file : expected.rows) {
    const std::string sum =
        run("MultiPFAMatrix -read:ignore_uuid -resample:mode bins -normalize:method none -out matrix.tsv -in "
            "$DATA/" +
            file.at("file") + R"( >/dev/null
            awk -F '\t' 'NR == 1 { for (i = 1; i <= NF; i++) is_mz[i] = $i ~ /^[0-9]/; next }
                         { for (i = 1; i <= NF; i++) if (is_mz[i]) sum += $i }
                         END { printf "%.12g", sum }' matrix.tsv)");
    EXPECT_NEAR(std::stod(sum) / number(file, "intensity_sum"), 1, 1e-5) << file.at("file");
  }
}

}  // namespace
}  // namespace multipfa::test
