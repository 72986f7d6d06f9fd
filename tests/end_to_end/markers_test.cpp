#include <gmock/gmock.h>

#include <cmath>

#include "workspace.h"

namespace multipfa::test {
namespace {

using ::testing::HasSubstr;

class Markers : public Workspace {
 protected:
  struct Score {
    /// The share of the planted molecules whose first peak was found, in the right direction.
    double power = 0;
    /// The share of the discoveries that are no planted peak.
    double false_share = 0;
  };

  Score score(const std::string& markers, double tolerance) const {
    const Table truth = table("truth.tsv");
    const Table found = table(markers);
    const auto has_match = [&](const Table::Row& row, const Table& others) {
      return std::any_of(others.rows.begin(), others.rows.end(), [&](const Table::Row& other) {
        return row.at("class") == other.at("class") &&
               std::abs(number(row, "mz") - number(other, "mz")) < tolerance &&
               number(row, "log2_fold_change") * number(other, "log2_fold_change") > 0;
      });
    };
    Score result;
    double molecules = 0;
    for (const Table::Row& row : truth.rows) {
      molecules += row.at("isotope") == "0" ? 1 : 0;
      result.power += row.at("isotope") == "0" && has_match(row, found) ? 1 : 0;
    }
    result.power /= molecules;
    for (const Table::Row& row : found.rows)
      result.false_share += has_match(row, truth) ? 0 : 1.0 / static_cast<double>(found.rows.size());
    return result;
  }

  void simulate(const std::string& options) const {
    run("MultiPFASimulator -out_labels labels.tsv -out_truth truth.tsv -cohort:pixels 2 " + options);
  }
};

TEST_F(Markers, AreFoundFromEveryFormatThroughTheSameMatrix) {
  for (const std::string output :
       {"continuous.imzML", "processed.imzML -spectra:storage processed", "a.mzML"}) {
    const std::string file = output.substr(0, output.find(' '));
    simulate("-out " + output);
    std::string command = "MultiPFA -in_labels labels.tsv -out markers.tsv -in " + file;
    command += " -out_matrix " + file + ".tsv";
    EXPECT_THAT(run(command), HasSubstr("Resampling: peptide"));
    const Score result = score("markers.tsv", 0.4);
    EXPECT_GE(result.power, 0.9) << file;
    EXPECT_LE(result.false_share, 0.25) << file;
  }
  expect_same_tables("continuous.imzML.tsv", "processed.imzML.tsv", 1e-6);
  expect_same_tables("continuous.imzML.tsv", "a.mzML.tsv", 1e-6);
}

TEST_F(Markers, TwoStepsGiveWhatOneRunGives) {
  simulate("-out a.imzML b.mzML");
  run("MultiPFA -in a.imzML b.mzML -in_labels labels.tsv -out_all one.tsv -out_curve one_curve.tsv\n"
      "MultiPFAMatrix -in a.imzML b.mzML -in_labels labels.tsv -out matrix.tsv\n"
      "MultiPFA -in_matrix matrix.tsv -out_all two.tsv -out_curve two_curve.tsv");
  expect_same_tables("one.tsv", "two.tsv", 0);
  expect_same_tables("one_curve.tsv", "two_curve.tsv", 0);
}

TEST_F(Markers, DoNotDependOnTheThreadCount) {
  simulate("-out a.imzML b.imzML");
  run("for n in 1 3; do MultiPFA -threads $n -in a.imzML b.imzML -in_labels labels.tsv -out_all all$n.tsv "
      "-out_matrix matrix$n.tsv -out_summary summary$n.json; done");
  expect_same_tables("all1.tsv", "all3.tsv", 0);
  expect_same_tables("matrix1.tsv", "matrix3.tsv", 0);
  EXPECT_EQ(json("summary1.json")["pairs"], json("summary3.json")["pairs"]);
}

TEST_F(Markers, ThePresetGivesThePapersChannelsAndFollowsADrift) {
  simulate("-out a.imzML -spectra:drift 0.15 -cohort:units 40 -cohort:effect 0.5");
  run("MultiPFA -ini $SOURCE/share/presets/published.ini -mz:min 520 -in a.imzML -in_labels labels.tsv "
      "-stats:shuffles 0 -out markers.tsv -out_all all.tsv -out_summary summary.json\n"
      "awk 'NR == 1 || ($1 > 520 && $1 < 2099)' truth.tsv >inside && mv inside truth.tsv");
  const nlohmann::json summary = json("summary.json");
  EXPECT_EQ(summary["features"], 1579);
  EXPECT_EQ(summary["parameters"]["stats:method"], "published");
  EXPECT_EQ(summary["pairs"][0]["k"], 3);
  const Table all = table("all.tsv");
  EXPECT_NEAR(number(all.rows.front(), "mz"), 520 * 1.000495, 1e-6);
  EXPECT_NEAR(number(all.rows.back(), "mz"), 2098 * 1.000495, 1e-6);
  EXPECT_GE(score("markers.tsv", 0.2).power, 0.9);
}

TEST_F(Markers, ADriftForEachClassIsNoMarker) {
  // So many units that an error of a percent would show.
  const auto analyse = [&](const std::string& drift, const std::string& results) {
    simulate(
        "-out a.imzML b.imzML -cohort:classes a b -cohort:file_per_class -cohort:units 200 -cohort:markers 0 "
        "-spectra:drift 0 " +
        drift);
    run("MultiPFA -in a.imzML b.imzML -in_labels labels.tsv -resample:mode peptide -stats:shuffles 0 "
        "-stats:level feature "
        "-out_all " +
        results);
    const Table all = table(results);
    return std::count_if(all.rows.begin(), all.rows.end(),
                         [](const Table::Row& row) { return number(row, "p") < 0.01; });
  };
  const auto by_chance = static_cast<double>(analyse("0", "still.tsv"));
  for (const char* drift : {"0.05", "0.15"})
    EXPECT_LE(analyse(drift, "drifted.tsv"), by_chance + 2 * std::sqrt(by_chance)) << drift;
}

TEST_F(Markers, ClassesThatGoWithFilesGetAWarning) {
  for (const bool confounded : {true, false}) {
    simulate(std::string("-out a.imzML b.imzML -cohort:classes a b") +
             (confounded ? " -cohort:file_per_class" : ""));
    run("MultiPFA -in a.imzML b.imzML -in_labels labels.tsv -stats:shuffles 0 -out_summary summary.json");
    EXPECT_EQ(warned("summary.json", "class_follows_file"), confounded);
  }
}

TEST_F(Markers, FewFeaturesGetNoFactorsAndAWarning) {
  run("MultiPFASimulator -out_matrix matrix.tsv -cohort:features 12 -cohort:markers 1\n"
      "MultiPFA -in_matrix matrix.tsv -stats:factors 3 -out_summary summary.json -out_report report.html");
  EXPECT_EQ(json("summary.json")["pairs"][0]["k"], 0);
  EXPECT_TRUE(warned("summary.json", "fewer_factors"));
  EXPECT_NE(read("report.html").find("as by Benjamini and Hochberg"), std::string::npos);
}

TEST_F(Markers, ComeWithTheFoldChangeThatWasTestedAndTheScale) {
  run(R"(MultiPFASimulator -out_matrix plain.tsv -cohort:classes a b -cohort:features 100 -cohort:markers 0
         awk -F '\t' -v OFS='\t' '$2 == "a" { for (i = 3; i <= NF; i++) $i *= i == 3 ? 32 : 4 } 1' plain.tsv >matrix.tsv
         MultiPFA -in_matrix matrix.tsv -out markers.tsv -out_summary summary.json
         MultiPFA -in_matrix matrix.tsv -normalize:method none -out_summary kept.json)");
  const Table::Row first = table("markers.tsv").rows.at(0);
  EXPECT_NEAR(number(first, "log2_fold_change"), 5, 0.5);
  EXPECT_NEAR(number(first, "adjusted_log2_fold_change"), 3, 0.5);
  EXPECT_LT(number(first, "adjusted_log2_fold_change_low"), number(first, "adjusted_log2_fold_change"));
  EXPECT_GT(number(first, "adjusted_log2_fold_change_high"), number(first, "adjusted_log2_fold_change"));
  EXPECT_NEAR(json("summary.json")["pairs"][0]["scale"]["log2_factor"].get<double>(), 2, 0.3);
  EXPECT_EQ(json("kept.json")["pairs"][0]["discoveries"], 100);
  EXPECT_FALSE(warned("kept.json", "ignored_options"));
}

TEST_F(Markers, PairsAreRecognisedAndAllClassesCanBeCompared) {
  simulate("-out a.imzML -cohort:paired");
  const std::string said =
      run("MultiPFA -in a.imzML -in_labels labels.tsv -stats:pairs all -out_summary summary.json");
  EXPECT_THAT(said, HasSubstr("The error rate holds for each pair"));
  const nlohmann::json pairs = json("summary.json")["pairs"];
  ASSERT_EQ(pairs.size(), 3);
  EXPECT_EQ(pairs[2]["design"], "paired");
  EXPECT_TRUE(fails("MultiPFA -in a.imzML -in_labels labels.tsv -stats:method published -out a.tsv", 11,
                    {"moderated"}));
}

TEST_F(Markers, EveryOutputOfSinglePixelsSaysThatTheErrorRateDoesNotHold) {
  simulate("-out a.imzML -cohort:units 4");
  run("MultiPFA -in a.imzML -in_labels labels.tsv -labels:pixels_as_units -out a.tsv -out_all b.tsv "
      "-out_curve c.tsv "
      "-out_summary d.json -out_report e.html -out_features f.featureXML -out_mztab g.mzTab -out_masses "
      "h.csv "
      "-out_matrix matrix.tsv\n"
      "MultiPFA -in_matrix matrix.tsv -out i.tsv");
  for (const char* file :
       {"a.tsv", "b.tsv", "c.tsv", "d.json", "e.html", "f.featureXML", "g.mzTab", "h.csv", "i.tsv"})
    EXPECT_NE(read(file).find("error rate does not hold"), std::string::npos) << file;
  EXPECT_EQ(table("a.tsv").header.at(36), "caveat");
}

}  // namespace
}  // namespace multipfa::test
