#include <gmock/gmock.h>

#include "workspace.h"

namespace multipfa::test {
namespace {

class BadInput : public Workspace {
 protected:
  void SetUp() override {
    run("MultiPFASimulator -out a.imzML -out_labels labels.tsv -cohort:units 4 -cohort:pixels 2");
    write("out.tsv", "earlier");
  }

  void TearDown() override {
    EXPECT_EQ(read("out.tsv"), "earlier");
    EXPECT_EQ(run("find . -name 'out.tsv?*'"), "");
  }

  static std::string analyse(const std::string& options, const std::string& spectra = "a.imzML",
                             const std::string& labels = "labels.tsv") {
    return "MultiPFA -out out.tsv -in " + spectra + " -in_labels " + labels + ' ' + options;
  }
};

TEST_F(BadInput, MissingAndEmptyFiles) {
  EXPECT_TRUE(fails(analyse("", "none.imzML"), 1, {"none.imzML"}));
  EXPECT_TRUE(fails(analyse("", "a.imzML", "none.tsv"), 1, {"none.tsv"}));
  write("empty.imzML", "");
  EXPECT_TRUE(fails(analyse("", "empty.imzML"), 4, {"empty.imzML", "empty"}));
  EXPECT_TRUE(fails("rm a.ibd\n" + analyse(""), 1, {"a.ibd", "-in_ibd"}));
}

TEST_F(BadInput, TruncatedFiles) {
  EXPECT_TRUE(fails("truncate -s 200000 a.ibd\n" + analyse(""), 3, {"a.ibd", "200000"}));
  EXPECT_TRUE(fails("truncate -s 9000 a.imzML\n" + analyse(""), 3, {"a.imzML"}));
  run("MultiPFASimulator -out b.mzML -out_labels labels.tsv -cohort:units 3 -cohort:pixels 1");
  EXPECT_TRUE(fails("truncate -s 500000 b.mzML\n" + analyse("", "b.mzML"), 3, {"b.mzML"}));
}

TEST_F(BadInput, FilesOfTheWrongKind) {
  EXPECT_TRUE(fails(analyse("", "labels.tsv"), 10, {"labels.tsv", "imzML"}));
  EXPECT_TRUE(fails(analyse("", "a.imzML", "a.ibd"), 10, {"a.ibd"}));
  EXPECT_TRUE(fails("MultiPFA -out out.tsv -in_matrix labels.tsv", 10, {"labels.tsv"}));
}

TEST_F(BadInput, LabelsThatMatchNothingOrContradictEachOther) {
  write("far.tsv", "x\ty\tclass\n900\t900\ta\n901\t900\tb\n");
  EXPECT_TRUE(fails(analyse("", "a.imzML", "far.tsv"), 11, {"far.tsv", "900"}));
  run("sed -n '2s/control/other/gp' labels.tsv | cat labels.tsv - >twice.tsv");
  EXPECT_TRUE(fails(analyse("", "a.imzML", "twice.tsv"), 11, {"twice.tsv", "control", "other"}));
}

TEST_F(BadInput, TooFewClassesOrUnits) {
  EXPECT_TRUE(fails(analyse("-labels:exclude tumour_a tumour_b"), 11, {"labels.tsv", "only the class"}));
  run("cut -f 1-4 labels.tsv >no_units.tsv");
  EXPECT_TRUE(fails(analyse("", "a.imzML", "no_units.tsv"), 11,
                    {"no_units.tsv", "at least 3 units", "independent", "-labels:pixels_as_units"}));
  EXPECT_THAT(run("MultiPFA -in a.imzML -in_labels labels.tsv -out small.tsv"),
              ::testing::HasSubstr("only large effects can be found"));
}

TEST_F(BadInput, ImpossibleOptions) {
  EXPECT_TRUE(fails(analyse("-mz:min 900 -mz:max 800"), 6, {"-mz:min"}));
  EXPECT_TRUE(fails(analyse("-mz:min 9000"), 6, {"-mz:min", "500 to 2300"}));
  for (const std::string option :
       {"-stats:alpha", "-mz:min", "-resample:width", "-cleanup:lock_masses", "-stats:factors"})
    EXPECT_TRUE(fails(analyse(option + " nan"), 6, {option}));
  EXPECT_TRUE(fails(analyse("-stats:alpha 0,05"), 6, {"-stats:alpha", "0,05", "point"}));
  EXPECT_TRUE(fails(analyse("-stats:baseline nobody"), 6, {"nobody", "tumour_a"}));
  EXPECT_TRUE(fails(analyse("-stats:factors 6"), 11, {"factors"}));
  EXPECT_TRUE(fails("MultiPFA -in a.imzML -in_labels labels.tsv", 7, {"-out"}));
}

TEST_F(BadInput, ADamagedReferenceIsRefusedBeforeTheSpectraAreRead) {
  write("bad.fasta", "not a protein\n");
  EXPECT_TRUE(fails("rm a.ibd\n" + analyse("-in_fasta bad.fasta"), 10, {"bad.fasta"}));
}

TEST_F(BadInput, OutputsThatCannotOrMustNotBeWritten) {
  const std::string before = run("cksum labels.tsv a.ibd");
  EXPECT_TRUE(fails(analyse("-out_all nowhere/all.tsv"), 5, {"nowhere/all.tsv"}));
  EXPECT_TRUE(fails(analyse("-out_all ./labels.tsv"), 6, {"labels.tsv", "input"}));
  EXPECT_TRUE(fails(analyse("-out_all a.ibd"), 6, {"a.ibd", "input"}));
  EXPECT_EQ(run("cksum labels.tsv a.ibd"), before);
}

TEST_F(BadInput, RunningOutOfRoom) {
  const std::string command = analyse("-out_all all.tsv");
  write("all.tsv", "earlier too");
  EXPECT_TRUE(fails("ulimit -f 100\n" + command, 5, {"all.tsv"}));
  EXPECT_EQ(read("all.tsv"), "earlier too");
}

using Messages = Workspace;

TEST_F(Messages, NameEachOptionOfTheLibrariesByAFlagThatExists) {
  EXPECT_EQ(run(R"sh(
      for tool in MultiPFA MultiPFAMatrix MultiPFALabels MultiPFAClassify MultiPFASimulator; do $tool --helphelp; done >help.txt 2>&1
      grep -rhv '^ *//' $SOURCE/lib --include='*.cpp' | grep -o '`[a-z_]*`' | tr -d '`' | sort -u >names.txt
      test -s names.txt
      for name in $(cat names.txt); do
        flag=$(sed -n "s/.*{\"$name\", \"[A-Za-z ]*\(-[a-z_:]*\)\"}.*/\1/p" $SOURCE/tool/options/flag_names.cpp)
        test -n "$flag" && grep -qe "^ *$flag\b" help.txt || echo "$name"
      done)sh"),
            "");
}

}  // namespace
}  // namespace multipfa::test
