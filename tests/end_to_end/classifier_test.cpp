#include <gmock/gmock.h>

#include "workspace.h"

namespace multipfa::test {
namespace {

using ::testing::HasSubstr;

/// Trains on the slides a and b. The slide c has other patients, and another drift and baseline.
class Classifying : public Workspace {
 protected:
  void SetUp() override {
    run("MultiPFASimulator -out a.imzML b.imzML c.imzML -out_labels labels.tsv -cohort:classes control "
        "'<b>case' "
        "-cohort:units 18 -cohort:markers 4 -mz:min 900 -mz:max 1300 -spectra:points 4000 -spectra:drift 0 "
        "0.03 -0.08 -spectra:baseline 1 1 2\n"
        "grep -v ^c labels.tsv >of_ab.tsv\ngrep -v '^[ab]' labels.tsv >of_c.tsv\n"
        "MultiPFAClassify -in a.imzML b.imzML -in_labels of_ab.tsv -out cv.tsv -out_model model.json "
        "-out_summary trained.json "
        "-out_panel panel.tsv -out_windows windows.tsv -out_report trained.html");
  }

  static constexpr const char* kApply = "MultiPFAClassify -in_model model.json ";
};

TEST_F(Classifying, GivesNewPatientsTheirClassFromSpectraStoresAndMatrices) {
  EXPECT_GT(json("trained.json")["balanced_accuracy_low"], 0.5);
  EXPECT_EQ(json("trained.json")["left_out_batches"][0]["batches"], 2);
  EXPECT_THAT(read("cv.tsv"), ::testing::StartsWith("unit\tclass\tpredicted\tprobability\t"));
  run(std::string(kApply) +
      "-in c.imzML -in_labels of_c.tsv -out new.tsv -out_summary new.json\n"
      "MultiPFAMatrix -in c.imzML -in_labels labels.tsv -in_windows windows.tsv -out matrix.tsv -out_pixels "
      "c.h5ad\n" +
      kApply + "-in c.h5ad -out of_store.tsv\n" + kApply +
      "-in_matrix matrix.tsv -out of_matrix.tsv\ncut -f 1,3- matrix.tsv >no_class.tsv\n" + kApply +
      "-in_matrix no_class.tsv -out of_no_class.tsv");
  EXPECT_GT(json("new.json")["balanced_accuracy"], 0.9);
  EXPECT_EQ(json("new.json")["verdict"]["level"], "sound");
  expect_same_tables("new.tsv", "of_matrix.tsv", 1e-9);
  expect_same_tables("new.tsv", "of_store.tsv", 1e-3);
  EXPECT_EQ(run("cut -f 1,3- new.tsv"), run("cut -f 1,3- of_no_class.tsv"));
}

TEST_F(Classifying, FindsTheCoresOfASlideWithoutLabelsAndMapsThem) {
  run(std::string(kApply) + "-in c.imzML -out new.tsv -out_map map.tsv");
  std::map<std::string, std::string> class_at;
  for (const Table::Row& row : table("labels.tsv").rows)
    class_at[row.at("file") + row.at("x") + ',' + row.at("y")] = row.at("class");
  std::map<std::string, std::string> of_core;
  for (const Table::Row& row : table("new.tsv").rows)
    of_core[row.at("unit")] = row.at("predicted");
  ASSERT_EQ(of_core.size(), 12);
  int in_right_cores = 0;
  int right_pixels = 0;
  for (const Table::Row& row : table("map.tsv").rows) {
    const std::string& truth = class_at.at(row.at("file") + row.at("x") + ',' + row.at("y"));
    in_right_cores += of_core.at(row.at("unit")) == truth ? 1 : 0;
    right_pixels += row.at("unvalidated_class") == truth ? 1 : 0;
  }
  EXPECT_GE(in_right_cores, 11 * 9);
  EXPECT_GE(right_pixels, 10 * 9);
}

TEST_F(Classifying, DoesNotGuessForOtherTissueOrAnotherRange) {
  run("other() { MultiPFASimulator -seed 7 -cohort:units 2 -cohort:markers 1 -spectra:points 4000 \"$@\"; }\n"
      "other -out other.imzML -mz:min 900 -mz:max 1300\nother -out short.imzML -mz:min 1200 -mz:max 1600\n" +
      std::string(kApply) + "-in c.imzML other.imzML short.imzML -out new.tsv -out_summary new.json");
  const std::map<char, std::string> expected = {
      {'c', "classified"}, {'o', "unlike_training"}, {'s', "lacks_mass_range"}};
  ASSERT_EQ(table("new.tsv").rows.size(), 24);
  for (const Table::Row& row : table("new.tsv").rows) {
    EXPECT_EQ(row.at("status"), expected.at(row.at("unit").front())) << row.at("unit");
    EXPECT_EQ(row.at("predicted") == "NA", row.at("status") != "classified");
  }
  EXPECT_EQ(json("new.json")["verdict"]["level"], "doubtful");
  EXPECT_TRUE(fails(std::string(kApply) + "-in short.imzML -out x.tsv", 11,
                    {"short.imzML", "too short", "the panel"}));
}

TEST_F(Classifying, RefusesPixelsAndBadModels) {
  EXPECT_TRUE(fails("MultiPFAClassify -in a.imzML -in_labels labels.tsv -labels:pixels_as_units -out x.tsv",
                    11, {"single pixels"}));
  run("MultiPFAMatrix -in a.imzML -in_labels labels.tsv -labels:pixels_as_units -out pixels.tsv\nhead -c "
      "5000 model.json >cut.json");
  EXPECT_TRUE(
      fails("MultiPFAClassify -in_matrix pixels.tsv -out x.tsv", 11, {"pixels.tsv", "single pixels"}));
  EXPECT_TRUE(
      fails("MultiPFAClassify -in_model cut.json -in c.imzML -out x.tsv", 3, {"cut.json", "damaged"}));
  EXPECT_TRUE(fails("MultiPFAClassify -in_model trained.json -in c.imzML -out x.tsv", 10,
                    {"trained.json", "no model", "-out_model"}));
  EXPECT_FALSE(exists("x.tsv"));
}

TEST_F(Classifying, IsTheSameOnAnyThreadsAndFromTheMatrix) {
  run("MultiPFAClassify -threads 3 -in a.imzML b.imzML -in_labels of_ab.tsv -out_model again.json\n"
      "MultiPFAMatrix -in a.imzML b.imzML -in_labels labels.tsv -out matrix.tsv\n"
      "MultiPFAClassify -in_matrix matrix.tsv -out of_matrix.tsv -out_model of_matrix.json\n" +
      std::string(kApply) +
      "-in c.imzML -out new.tsv\n"
      "MultiPFAClassify -in_model of_matrix.json -in c.imzML -in_windows windows.tsv -out with_windows.tsv");
  EXPECT_EQ(read("again.json"), read("model.json"));
  expect_same_tables("cv.tsv", "of_matrix.tsv", 1e-9);
  expect_same_tables("new.tsv", "with_windows.tsv", 1e-9);
  EXPECT_TRUE(fails("MultiPFAClassify -in_model of_matrix.json -in c.imzML -out x.tsv", 11,
                    {"trained on a matrix", "-in_windows"}));
}

TEST_F(Classifying, ShowsItsTablesInBothBrowsers) {
  run(std::string(kApply) + "-in c.imzML -out_report new.html");
  const nlohmann::json summary = json("trained.json");
  for (const std::string browser : {"chromium", "firefox"}) {
    SCOPED_TRACE(browser);
    const auto seen_of = [&](const std::string& page) {
      run("rm -rf profile\n{ cat " + page +
          "; echo '<script>'; cat $SOURCE/tests/html_report/scripts/read_classifier.js; echo '</script>'; } "
          ">read.html");
      return seen_in(browser);
    };
    const nlohmann::json trained = seen_of("trained.html");
    EXPECT_THAT(
        trained["headline"].get<std::string>(),
        ::testing::StartsWith("Balanced accuracy " +
                              std::to_string(std::lround(100 * summary["balanced_accuracy"].get<double>())) +
                              "% (95% interval"));
    EXPECT_EQ(trained["verdict"], summary["verdict"]["text"]);
    EXPECT_EQ(trained["figures"].size(), 3);
    EXPECT_EQ(trained["curves"], 1);
    EXPECT_EQ(trained["confusion"][0], "<b>case");
    EXPECT_NEAR(std::stod(trained["confusion"][2].get<std::string>()),
                summary["confusion"]["<b>case"]["<b>case"], 0.051);
    EXPECT_EQ(trained["panel"].size(), table("panel.tsv").rows.size());
    EXPECT_EQ(trained["isTooWide"], false);
    const nlohmann::json applied = seen_of("new.html");
    EXPECT_THAT(applied["figures"].at(0).get<std::string>(), HasSubstr("Unvalidated map of c.imzML"));
    EXPECT_EQ(applied["units"].size(), 12);
    EXPECT_EQ(applied["unitsOnMap"], 12);
    EXPECT_EQ(applied["hasImage"], true);
  }
}

using ClassifierOnNewFiles = Workspace;

TEST_F(ClassifierOnNewFiles, TakesAShorterRangeThatHasThePanel) {
  run("MultiPFASimulator -out a.mzML b.mzML -out_labels labels.tsv -cohort:classes a b -cohort:pixels 2 "
      "-cohort:markers 2 "
      "-cohort:effect 2 -mz:min 900 -mz:max 1500 -spectra:points 6000\n"
      "MultiPFAClassify -in a.mzML -in_labels labels.tsv -out_model model.json\n"
      "MultiPFAClassify -in_model model.json -in b.mzML -out whole.tsv\n"
      "FileFilter -in b.mzML -out cut.mzML -mz 950:1400\nMultiPFAClassify -in_model model.json -in cut.mzML "
      "-out cut.tsv");
  const Table whole = table("whole.tsv");
  const Table cut = table("cut.tsv");
  ASSERT_EQ(cut.rows.size(), 40);
  for (std::size_t row = 0; row < cut.rows.size(); ++row)
    EXPECT_NEAR(number(cut.rows[row], "probability_a"), number(whole.rows.at(row), "probability_a"), 0.05);
}

TEST_F(ClassifierOnNewFiles, TakesWholeSectionsAsItLearntThemAndRecallsItsSelection) {
  run("small() { MultiPFASimulator -cohort:classes a b -cohort:markers 4 -mz:min 900 -mz:max 1300 "
      "-spectra:points 4000 \"$@\"; }\n"
      "small -out s{1..8}.imzML -out_labels labels.tsv -cohort:units 4 -tissue:types tumour "
      "-tissue:sections\n"
      "small -out two_pieces.imzML -cohort:units 1\n"
      "MultiPFAClassify -in s?.imzML -in_labels labels.tsv -labels:where class=a,b -out_model model.json\n"
      "MultiPFAClassify -in_model model.json -in two_pieces.imzML -out new.tsv -out_summary new.json");
  EXPECT_EQ(run("cut -f 1 new.tsv"), "unit\ntwo_pieces.imzML\n");
  EXPECT_TRUE(warned("new.json", "other_selection"));
}

TEST_F(ClassifierOnNewFiles, WarnsOfAnotherSegmentThanItLearntFromButNotOfAnotherSite) {
  run(R"(MultiPFASimulator -out_matrix m.tsv -cohort:classes a b -cohort:units 16 -cohort:features 50 -cohort:effect 3
         awk '{ print (NR == 1 ? "segment\tsite" : (int(NR / 2) % 2 ? "tumour" : "stroma") "\t" int(NR / 4) % 2) "\t" $0 }' m.tsv >s.tsv
         MultiPFAClassify -in_matrix s.tsv -labels:where segment=tumour site=0 -out_model model.json
         apply() { MultiPFAClassify -in_matrix s.tsv -in_model model.json -labels:where $1 site=1 -out_summary $2; }
         apply segment=tumour same.json; apply segment=stroma other.json)");
  EXPECT_FALSE(warned("same.json", "other_selection"));
  EXPECT_TRUE(warned("other.json", "other_selection"));
}

using ClassifierVerdict = Workspace;

TEST_F(ClassifierVerdict, IsUnsoundWhereReplicatesPassForUnits) {
  run("MultiPFASimulator -out a.mzML -out_labels all.tsv -cohort:classes a b -cohort:units 8 -cohort:pixels "
      "3 -cohort:effect 0 "
      "-mz:min 900 -mz:max 1500 -spectra:points 6000\ncut -f 1-3 all.tsv >labels.tsv\n"
      "MultiPFAClassify -in a.mzML -in_labels labels.tsv -out_summary s.json -out_model model.json\n"
      "MultiPFAClassify -in a.mzML -in_model model.json -out_summary applied.json");
  for (const char* summary : {"s.json", "applied.json"}) {
    EXPECT_TRUE(warned(summary, "units_not_independent"));
    EXPECT_EQ(json(summary)["verdict"]["level"], "unsound");
  }
}

using SharedDataClassifier = Workspace;

TEST_F(SharedDataClassifier, GivesNoClassToASpeciesThatItNeverSaw) {
  SKIP_WITHOUT_SHARED();
  run("cd $DATA/studies/species\nMultiPFAClassify -in species.mzML -in_labels labels.tsv -labels:exclude "
      "species4 -out_model ~/model.json\n"
      "MultiPFAClassify -in species.mzML -in_model ~/model.json -out ~/new.tsv");
  ASSERT_EQ(table("new.tsv").rows.size(), 96);
  for (const Table::Row& row : table("new.tsv").rows) {
    const std::string species = row.at("unit").substr(row.at("unit").find(':') + 1, 8);
    EXPECT_EQ(row.at("predicted"), species == "species4" ? "NA" : species);
  }
}

}  // namespace
}  // namespace multipfa::test
