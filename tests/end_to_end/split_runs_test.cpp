#include "workspace.h"

namespace multipfa::test {
namespace {

/// Two files with different drifts. Each unit has three pixels in the first and one in the second.
class SplitRuns : public Workspace {
 protected:
  void SetUp() override {
    run("MultiPFASimulator -out a.imzML -out_labels a.tsv -cohort:units 5 -cohort:pixels 3\n"
        "MultiPFASimulator -out b.imzML -out_labels b.tsv -cohort:units 5 -cohort:pixels 1 -spectra:drift "
        "0.1\n"
        "{ cat a.tsv; tail -n +2 b.tsv; } >labels.tsv\n"
        "MultiPFAMatrix -in a.imzML b.imzML -out_windows windows.tsv");
  }

  void make_parts(const std::string& first, const std::string& second) const {
    run("MultiPFAMatrix -in a.imzML -in_labels labels.tsv -out part_a.tsv " + first +
        "\nMultiPFAMatrix -in b.imzML -in_labels labels.tsv -out part_b.tsv " + second);
  }

  const std::string merge_ = "MultiPFA -in_matrix part_a.tsv part_b.tsv -out_matrix merged.tsv";
};

TEST_F(SplitRuns, EqualTheWholeRunWhereUnitsSpanFiles) {
  make_parts("-in_windows windows.tsv", "-in_windows windows.tsv");
  run(merge_ + " -out merged_markers.tsv\n" +
      "MultiPFA -in a.imzML b.imzML -in_labels labels.tsv -out_matrix whole.tsv -out whole_markers.tsv");
  EXPECT_EQ(table("merged.tsv").rows.at(0).at("spectra"), "4");
  expect_same_tables("whole.tsv", "merged.tsv", 1e-12);
  expect_same_tables("whole_markers.tsv", "merged_markers.tsv", 1e-6);
}

TEST_F(SplitRuns, TheWindowsOfPeaksNeedUnitsButNoClasses) {
  run(R"(at=$(head -1 labels.tsv | tr '\t' '\n' | grep -nx class | cut -d: -f1)
         cut --complement -f $at labels.tsv >units.tsv
         MultiPFAMatrix -in a.imzML b.imzML -in_labels labels.tsv -resample:mode peaks -out_windows all.tsv
         MultiPFAMatrix -in a.imzML b.imzML -in_labels units.tsv -resample:mode peaks -out_windows blind.tsv
         cmp all.tsv blind.tsv)");
}

TEST_F(SplitRuns, RefuseOtherWindows) {
  make_parts("-in_windows windows.tsv", "-resample:mode peptide -resample:width 0.5");
  EXPECT_TRUE(fails(merge_, 11, {"part_b.tsv", "windows"}));
}

TEST_F(SplitRuns, RefuseAnotherNormalisation) {
  make_parts("-in_windows windows.tsv", "-in_windows windows.tsv -normalize:method rms");
  EXPECT_TRUE(fails(merge_, 11, {"part_b.tsv", "rms"}));
}

TEST_F(SplitRuns, RefuseMediansOfASplitUnit) {
  const std::string options = "-in_windows windows.tsv -labels:aggregate median";
  make_parts(options, options);
  EXPECT_TRUE(fails(merge_, 11, {"part_b.tsv", "median"}));
}

}  // namespace
}  // namespace multipfa::test
