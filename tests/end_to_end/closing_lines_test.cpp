#include <gmock/gmock.h>

#include "workspace.h"

namespace multipfa::test {
namespace {

using ::testing::ContainsRegex;
using ::testing::HasSubstr;
using ::testing::Not;

class ClosingLines : public Workspace {
 protected:
  /// What a tool prints, without the line that OpenMS adds.
  std::string printed(const std::string& command) const {
    return run(command + " -no_progress | grep -v ' took .* (wall)'");
  }

  void simulate_small_study() const {
    run("MultiPFASimulator -out_matrix m.tsv -cohort:classes a b -cohort:units 8 -cohort:features 200 "
        "-cohort:effect 3");
  }
};

TEST_F(ClosingLines, OfATestAreTheAnswerAndTheVerdictAfterAllNotesAndWarnings) {
  simulate_small_study();
  EXPECT_THAT(
      printed("MultiPFA -in_matrix m.tsv -out list.tsv"),
      ContainsRegex("^The baseline is 'b'.*\nWarning: With under 10 units.*\nThe strongest discoveries:\n.*"
                    "\n\na vs b: [0-9]+ features of 200 differ[^\n]*\nNo check found a problem[^\n]*\n$"));
}

TEST_F(ClosingLines, OfAClassifierAreItsAccuracyAndTheVerdict) {
  simulate_small_study();
  EXPECT_THAT(printed("MultiPFAClassify -in_matrix m.tsv -out classes.tsv"),
              ContainsRegex("Warning: With under 10 units.*\n\nBalanced accuracy [^\n]*\n[^\n]*\nNo check "
                            "found a problem[^\n]*\n$"));
}

TEST_F(ClosingLines, OfTheLabelsCountWhatTheTableHoldsAndAskForThePatients) {
  run("MultiPFASimulator -out tma.imzML -out_map map.tsv -cohort:classes a b -cohort:units 8 -cohort:pixels "
      "30 "
      "-mz:min 900 -mz:max 1200 -spectra:points 2000");
  const std::string command = "MultiPFALabels -in tma.imzML -segment:count 0 -out labels.tsv";
  const std::string unnamed = printed(command);
  const std::string regions = run("cut -f 4 labels.tsv | tail -n +2 | sort -u | wc -l | tr -d '\\n'");
  EXPECT_THAT(unnamed,
              ContainsRegex("\n\nThe labels cover " + std::to_string(table("labels.tsv").rows.size()) +
                            " pixels in " + regions + " pieces[^\n]*No patient or animal is known for " +
                            regions + " pieces[^\n]*\nNo check found a problem[^\n]*\n$"));
  EXPECT_THAT(printed(command + " -in_map map.tsv -map:orientation mirror_x"), Not(HasSubstr("No patient")));
}

TEST_F(ClosingLines, AndTheMethodsDoNotTakeAnUnknownNormalisationForAnInternalStandard) {
  simulate_small_study();
  run(R"(awk '{ print (NR == 1 ? "normalization" : "quantile") "\t" $0 }' m.tsv >q.tsv)");
  EXPECT_THAT(printed("MultiPFA -in_matrix q.tsv -out_report report.html"),
              HasSubstr("normalised by the method 'quantile'"));
  EXPECT_THAT(read("report.html"), Not(HasSubstr("internal standard at m/z")));
}

}  // namespace
}  // namespace multipfa::test
