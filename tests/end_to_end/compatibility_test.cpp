#include <gmock/gmock.h>

#include "workspace.h"

namespace multipfa::test {
namespace {

constexpr const char* kOpenMsComplaint = "[Ww]arning: (Param|Unknown)|version|deprecated";

/// What each release promised, from its folder in released/.
class Compatibility : public Workspace, public ::testing::WithParamInterface<std::string> {
 protected:
  void SetUp() override { run("cp $SOURCE/tests/end_to_end/released/" + GetParam() + "/* ."); }

  void analyse_as_stored() const {
    run("MultiPFA -ini stored.ini -out now.tsv -out_all now_all.tsv -out_curve now_curve.tsv "
        "-out_matrix now_matrix.tsv -out_summary now.json");
  }

  void expect_keys_and_types(const std::string& stored_summary, const std::string& new_summary) const {
    const nlohmann::json now = json(new_summary);
    const nlohmann::json stored = json(stored_summary);
    const nlohmann::json leaves = stored.flatten();
    EXPECT_EQ(now.at("format_version"), stored.at("format_version"));
    for (const auto& leaf : leaves.items()) {
      const nlohmann::json::json_pointer key(leaf.key());
      ASSERT_TRUE(now.contains(key)) << leaf.key();
      EXPECT_STREQ(now.at(key).type_name(), stored.at(key).type_name()) << leaf.key();
    }
  }
};

TEST_P(Compatibility, EveryOptionKeepsItsTypeDefaultChoicesAndFormats) {
  const std::string lost = run(R"(
      for tool in MultiPFA MultiPFAMatrix MultiPFALabels MultiPFAClassify MultiPFASimulator; do
        $tool -write_ctd .
        xsltproc $SOURCE/tests/end_to_end/interface.xsl $tool.ctd
      done >now.txt
      test -s options.txt
      # An input that became a list still takes one file, as Slides.TheIniOfOneSlideStillWorks shows.
      sed -i '/^MultiPFALabels/ { p; s/ ITEMLIST input-file / ITEM input-file / }' now.txt
      # A default may differ only as the list of changed defaults says.
      awk -F '\t' 'FNR == NR { was[$2] = "[" $3 "]"; is[$2] = "[" $4 "]"; next }
                   { split($0, word, " "); option = word[1] " " word[2]; at = index($0, "[") }
                   option in was && at && substr($0, at) == was[option] { $0 = substr($0, 1, at - 1) is[option] }
                   { print }' $SOURCE/tests/end_to_end/released/changed_defaults.tsv options.txt >promised.txt
      sed -i 's/ -test:/ -stats:/' promised.txt
      grep -vxFf now.txt promised.txt || test $? = 1)");
  EXPECT_EQ(lost, "");
}

TEST_P(Compatibility, TheStoredIniAndMatrixGiveTheStoredColumnsAndResults) {
  analyse_as_stored();
  Table stored = table("markers.tsv");
  run("cp $SOURCE/tests/end_to_end/released/corrected_results.tsv .");
  std::size_t corrected = 0;
  for (const Table::Row& wrong : table("corrected_results.tsv").rows) {
    corrected += std::erase_if(stored.rows, [&](const Table::Row& row) {
      return wrong.at("release") == GetParam() && row.at("class") == wrong.at("class") &&
             number(row, "mz") > number(wrong, "mz_from") && number(row, "mz") < number(wrong, "mz_to");
    });
  }
  const Table now = table("now.tsv");
  ASSERT_GE(now.header.size(), stored.header.size());
  EXPECT_TRUE(std::equal(stored.header.begin(), stored.header.end(), now.header.begin()));
  EXPECT_EQ(table("now_all.tsv").header, now.header);
  ASSERT_EQ(now.rows.size(), stored.rows.size());
  for (std::size_t i = 0; i < stored.rows.size(); ++i) {
    EXPECT_EQ(now.rows[i].at("mz"), stored.rows[i].at("mz"));
    EXPECT_NEAR(number(now.rows[i], "z"), number(stored.rows[i], "z"), 1e-6);
    // The estimate rests on all tests, so it follows a corrected one.
    if (corrected == 0) {
      EXPECT_NEAR(number(now.rows[i], "fdp"), number(stored.rows[i], "fdp"), 1e-4);
    }
  }
  EXPECT_THAT(read("now_curve.tsv"),
              ::testing::StartsWith("class\tbaseline\tt\trejections\tfalse_rejections\tfdp"));
  expect_same_tables("matrix.tsv", "now_matrix.tsv", 0);
}

TEST_P(Compatibility, TheStoredWindowsGiveTheStoredHeadings) {
  run("MultiPFASimulator -out a.imzML -out_labels labels.tsv -cohort:units 3 -cohort:pixels 1\n"
      "MultiPFAMatrix -in a.imzML -in_labels labels.tsv -in_windows windows.tsv -out now_matrix.tsv");
  EXPECT_EQ(table("now_matrix.tsv").header, table("matrix.tsv").header);
}

TEST_P(Compatibility, TheSummaryKeepsEveryKeyAndItsType) {
  analyse_as_stored();
  expect_keys_and_types("summary.json", "now.json");
}

TEST_P(Compatibility, ExitCodesKeepTheirMeanings) {
  const Table cases = table("exit_codes.tsv");
  ASSERT_FALSE(cases.rows.empty());
  for (const Table::Row& row : cases.rows)
    EXPECT_EQ(shell(row.at("command")).code, number(row, "code")) << row.at("command");
}

using FirstRelease = Workspace;

TEST_F(FirstRelease, ItsFlagsAndIniFilesWorkWithoutAWarning) {
  run("cp $SOURCE/tests/end_to_end/released/1.0.0/* .");
  const std::string printed =
      run("MultiPFA -ini stored.ini -test:alpha 0.03 -test:seed 7 -out_summary now.json 2>&1");
  EXPECT_THAT(printed, ::testing::Not(::testing::ContainsRegex(kOpenMsComplaint)));
  const nlohmann::json parameters = json("now.json")["parameters"];
  EXPECT_EQ(parameters["stats:method"], "robust");
  EXPECT_EQ(parameters["stats:alpha"], 0.03);
  EXPECT_EQ(parameters["test:seed"], 7);
  EXPECT_TRUE(fails("MultiPFA -ini stored.ini -out stored.ini", 6, {"would overwrite"}));

  run("cp stored.ini $HOME/MultiPFA.ini\nMultiPFA -out_summary home.json");
  EXPECT_EQ(json("home.json")["parameters"]["stats:method"], "robust");
}

/// What releases store since 1.2.0: an INI file for every tool, and the store, edits and model of one slide.
class StoredSlide : public Compatibility {
 protected:
  /// A later release may add columns at the end.
  void expect_stored_columns(const std::string& stored, const std::string& now) const {
    run("cut -f 1-" + std::to_string(table(stored).header.size()) + " " + now + " >first_columns.tsv");
    expect_same_tables(stored, "first_columns.tsv", 1e-6);
  }
};

TEST_P(StoredSlide, EveryToolTakesAllValuesOfItsIniWithoutAWarning) {
  run("cp stored.ini stored_MultiPFA.ini");
  for (const std::string tool :
       {"MultiPFA", "MultiPFAMatrix", "MultiPFALabels", "MultiPFAClassify", "MultiPFASimulator"}) {
    SCOPED_TRACE(tool);
    const std::string printed = run("tool=" + tool + R"(
        values() { grep -o 'ITEM \(name="[^"]*" \)\?value="[^"]*"' $1 | grep -v '"version"' | sort; }
        $tool -ini stored_$tool.ini -write_ini now.ini 2>&1
        values stored_$tool.ini >then.txt
        test -s then.txt
        values now.ini | comm -23 then.txt - >lost.txt
        $tool -ini stored_$tool.ini $([ $tool != MultiPFA ] || echo -out now.tsv) 2>&1)");
    EXPECT_EQ(read("lost.txt"), "");
    EXPECT_THAT(printed, ::testing::Not(::testing::ContainsRegex(kOpenMsComplaint)));
  }
}

TEST_P(StoredSlide, TheStoreGivesItsMatrixWindowsSpectraAndImages) {
  run("MultiPFAMatrix -ini stored_MultiPFAMatrix.ini");
  expect_same_tables("slide_matrix.tsv", "now_matrix.tsv", 1e-6);
  expect_same_tables("slide_windows.tsv", "now_windows.tsv", 0);

  run("MultiPFA -in slide.h5ad -out_molecules now.tsv -out_report r.html\n"
      "{ cat r.html; echo '<script>'; cat $SOURCE/tests/html_report/scripts/read_page.js; echo '</script>'; "
      "} "
      ">read.html");
  EXPECT_FALSE(table("now.tsv").rows.empty());
  const nlohmann::json seen = seen_in("chromium");
  ASSERT_EQ(seen["errors"], nlohmann::json::array());
  EXPECT_GT(seen["images"], 0);
  EXPECT_GT(seen["comparisons"][0]["details"][0]["pointsInPeak"], 0);
}

TEST_P(StoredSlide, TheEditsGiveTheLabelsThatThePageSaved) {
  run("MultiPFALabels -ini stored_MultiPFALabels.ini");
  expect_stored_columns("labels.tsv", "now_labels.tsv");
  // Only these show the landmarks.
  EXPECT_EQ(json("now_regions.geojson"), json("regions.geojson"));
}

TEST_P(StoredSlide, TheModelGivesItsProbabilitiesAndMeasuresNewSpectra) {
  run("MultiPFAClassify -ini stored_MultiPFAClassify.ini");
  expect_stored_columns("classes.tsv", "now_classes.tsv");
  expect_same_tables("slide_windows.tsv", "now_windows.tsv", 0);

  run("MultiPFASimulator -ini stored_MultiPFASimulator.ini\n"
      "MultiPFAClassify -in slide.imzML -in_model model.json -out from_spectra.tsv");
  EXPECT_EQ(table("from_spectra.tsv").rows.size(), table("classes.tsv").rows.size());
}

TEST_P(StoredSlide, TheClassifiersSummaryKeepsEveryKeyAndItsType) {
  run("MultiPFAClassify -in slide.h5ad -out_model now_model.json -out_summary now.json");
  expect_keys_and_types("accuracy.json", "now.json");
}

INSTANTIATE_TEST_SUITE_P(Releases, Compatibility, ::testing::Values("1.0.0", "1.1.0", "1.2.0"));
INSTANTIATE_TEST_SUITE_P(Releases, StoredSlide, ::testing::Values("1.2.0"));

}  // namespace
}  // namespace multipfa::test
