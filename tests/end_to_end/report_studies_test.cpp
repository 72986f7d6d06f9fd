#include <gmock/gmock.h>

#include <cmath>
#include <iostream>

#include "multipfa/io/wording.h"
#include "workspace.h"

namespace multipfa::test {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

struct PublicStudy {
  const char* name;
  /// Gives the options, in a folder with the study's files.
  const char* options;
};

void PrintTo(const PublicStudy& study, std::ostream* out) {
  *out << study.name;
}

/// Opens the report of a public study in both browsers, and compares what they show with the tables.
class SharedDataReport : public Workspace, public ::testing::WithParamInterface<PublicStudy> {
 protected:
  void SetUp() override { SKIP_WITHOUT_SHARED(); }

  static std::vector<Table::Row> rows_of(const Table& all, const nlohmann::json& pair) {
    std::vector<Table::Row> rows;
    std::ranges::copy_if(all.rows, std::back_inserter(rows), [&](const Table::Row& row) {
      return row.at("class") == pair["class"] && row.at("baseline") == pair["baseline"];
    });
    return rows;
  }

  /// To the digits that are shown.
  static void expect_mz(const std::string& shown, double mz) {
    const auto decimals =
        static_cast<double>(shown.find_first_not_of("0123456789", shown.find('.') + 1) == std::string::npos
                                ? shown.size() - shown.find('.') - 1
                                : shown.find(':') - shown.find('.') - 1);
    EXPECT_NEAR(std::stod(shown), mz, 0.501 * std::pow(10, -decimals));
  }

  static void expect_row(const Table::Row& row, const nlohmann::json& line, const nlohmann::json& detail) {
    SCOPED_TRACE(row.at("mz"));
    expect_mz(line["mz"], number(row, "mz"));
    const bool is_higher = number(row, "z") > 0;
    EXPECT_EQ(line["higher"], row.at(is_higher ? "class" : "baseline"));
    if (row.at("adjusted_log2_fold_change") != "NA") {
      EXPECT_NEAR(std::log2(std::stod(line["change"].get<std::string>())),
                  number(row, "adjusted_log2_fold_change"), 0.075);
    }
    EXPECT_EQ(line["change"] == "one class lacks it",
              row.at("adjusted_log2_fold_change") == "NA" &&
                  number(row, "mean_class") * number(row, "mean_baseline") == 0);
    const nlohmann::json& bars = detail["bars"];
    EXPECT_EQ(bars.at(row.at("class")) > bars.at(row.at("baseline")), is_higher);
    if (!detail["pointsInPeak"].is_null()) {
      EXPECT_GE(detail["pointsInPeak"], 1);
    }
  }

  void expect_planning(const nlohmann::json& pair, const std::string& caption) const {
    const std::size_t takes = caption.find("twofold changes takes");
    const std::size_t digit = caption.find_first_of("0123456789", takes);
    const double said = takes == std::string::npos ? HUGE_VAL : std::stod(caption.substr(digit));
    const bool is_range = takes != std::string::npos && digit == takes + 22;
    for (const Table::Row& point : rows_of(table("power.tsv"), pair)) {
      if (point.at("fold_change") != "2" || point.at("power") == "0.8")
        continue;
      const double units = number(point, "units_per_class");
      EXPECT_EQ(number(point, "power") > 0.8, is_range ? units > said : units >= said) << caption;
      if (units == 100 && takes == std::string::npos) {
        EXPECT_THAT(caption, HasSubstr(io::concat("only ", std::round(100 * number(point, "power")), '%')));
      }
    }
  }

  void expect_comparison(const nlohmann::json& seen, const nlohmann::json& summary,
                         const nlohmann::json& pair) const {
    const std::string title = pair["class"].get<std::string>() + " vs " + pair["baseline"].get<std::string>();
    const auto shown = std::ranges::find(seen["comparisons"], title, [](const nlohmann::json& one) {
      return one["title"].get<std::string>();
    });
    ASSERT_NE(shown, seen["comparisons"].end());
    const std::vector<Table::Row> rows = rows_of(table("list.tsv"), pair);
    EXPECT_THAT(
        seen["outcomes"][shown - seen["comparisons"].begin()].get<std::string>(),
        ::testing::StartsWith(io::concat(title, ": ", rows.empty() ? "none" : io::concat(rows.size()), ' ')));
    const nlohmann::json& printed = seen["printed"][title];
    ASSERT_EQ(printed.size(), rows.empty() ? 10 : rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i)
      expect_row(rows[i], printed[i], (*shown)["details"][i]);
    if (!rows.empty() && !pair["scale"]["well_determined"].get<bool>() &&
        !pair["hold_under_median_ratio"].is_null()) {
      EXPECT_EQ(
          std::ranges::count_if(printed, [](const nlohmann::json& line) { return line["holds"] == "yes"; }),
          pair["hold_under_median_ratio"]);
    }
    EXPECT_EQ((*shown)["details"][0]["bars"].size(), summary["units_per_class"].size());
    expect_mz((*shown)["found"].get<std::string>().substr(4), (*shown)["searched"]);
    if (summary["verdict"]["level"] != "unsound")
      expect_planning(pair, (*shown)["overview"][0]);
  }
};

TEST_P(SharedDataReport, AgreesWithTheTablesInBothBrowsers) {
  const std::string name = GetParam().name;
  run(io::concat("ln -s $DATA/studies/", name.substr(0, name.find('_')),
                 "/* .\n"
                 "for packed in *.tar.xz; do [ ! -e $packed ] || tar xf $packed; done\nMultiPFA ",
                 GetParam().options,
                 " -stats:shuffles 20 -out_summary s.json -out_molecules list.tsv -out_power power.tsv "
                 "-out_report r.html\n"
                 "{ cat r.html; echo '<script>'; cat $SOURCE/tests/html_report/scripts/read_page.js; echo "
                 "'</script>'; } >read.html"));
  const nlohmann::json summary = json("s.json");
  for (const std::string browser : {"chromium", "firefox"}) {
    SCOPED_TRACE(browser);
    const nlohmann::json seen = seen_in(browser);
    ASSERT_EQ(seen["errors"], nlohmann::json::array());
    EXPECT_THAT(seen["verdict"].get<std::string>(),
                ::testing::StartsWith(summary["verdict"]["text"].get<std::string>()));
    for (const nlohmann::json& pair : summary["pairs"])
      expect_comparison(seen, summary, pair);
    const std::string methods = seen["methods"];
    EXPECT_THAT(methods, HasSubstr("took out a factor of"));
    if (!summary["spectra"].is_null() && summary["spectra"]["excluded"] > 0) {
      EXPECT_THAT(methods, HasSubstr(summary["spectra"]["excluded"].dump() + " labelled "));
    }
    if (name == "species") {
      EXPECT_THAT(seen["comparisons"].dump(), Not(HasSubstr("the other way")));
      EXPECT_THAT(methods, ::testing::AllOf(Not(HasSubstr("isotope")), Not(HasSubstr("contaminants"))));
    }
    if (name == "doses") {
      EXPECT_THAT(seen["outcomes"][4].get<std::string>(), ::testing::StartsWith("3.33 vs 0"));
    }
    if (name == "bladder") {
      // Many Z reach their ceiling.
      double separation = 0.5;
      for (const Table::Row& row : table("list.tsv").rows) {
        if (std::abs(number(row, "z")) > 36.4) {
          EXPECT_LE(std::abs(number(row, "auc") - 0.5), separation);
          separation = std::abs(number(row, "auc") - 0.5);
        }
        if (row.at("among_detected") == "false" && row.at("log2_fold_change") != "NA" &&
            number(row, "detected_baseline") < 0.5) {
          const double of_means = std::abs(number(row, "log2_fold_change"));
          // A class whose mean is about 0 once a tail is taken off has no tested ratio.
          if (row.at("adjusted_log2_fold_change") == "NA")
            EXPECT_GT(of_means, 10);
          else
            EXPECT_LT(std::abs(number(row, "adjusted_log2_fold_change")), of_means + 2.5);
        }
      }
    }
    if (name == "hippocampus" || name == "bladder" || name == "tma") {
      EXPECT_EQ(seen["images"], summary["molecules"]);
      EXPECT_EQ(seen["viewer"]["colourBars"].size(), 2U);
      EXPECT_THAT(seen["viewer"]["scaleBar"][0].get<std::string>(),
                  ::testing::ContainsRegex(name == "hippocampus" ? "m$" : "[0-9] "));
    }
  }
}

INSTANTIATE_TEST_SUITE_P(
    SharedData, SharedDataReport,
    ::testing::Values(
        PublicStudy{"species", "-in species.mzML -in_labels labels.tsv"},
        PublicStudy{"breast", "-in breast.mzML -in_labels labels.tsv -labels:exclude QC_one_donor"},
        PublicStudy{"prostate_binned", "-in_matrix binned.tsv"},
        PublicStudy{"prostate_peaks", "-in_matrix peaks.tsv"},
        PublicStudy{"glycans", "-in plate*.xlsx -in_labels labels.tsv -labels:exclude QC"},
        PublicStudy{"doses", "-in s*.txt -in_labels labels.tsv"},
        PublicStudy{"tma", "-in *.imzML -in_labels annotation_40pixel_groupcomparison.tabular"},
        PublicStudy{
            "hippocampus",
            "-in *.imzML -in_labels labels.tsv -labels:class_column genotype -labels:unit_column mouse"},
        PublicStudy{"bladder",
                    "-in *.imzML -in_labels segments.tsv -labels:pixels_as_units -labels:exclude ssc1 ssc2 "
                    "ssc3 ssc4"}));

}  // namespace
}  // namespace multipfa::test
