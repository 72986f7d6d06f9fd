#include <gmock/gmock.h>

#include <set>

#include "multipfa/io/wording.h"
#include "workspace.h"

namespace multipfa::test {
namespace {

using ::testing::HasSubstr;

/// Eight patients with a tumour and a stroma core each. Half are responders, which the spectra know nothing
/// of.
class Parts : public Workspace {
 protected:
  void SetUp() override {
    run("MultiPFASimulator -out a.imzML -out_labels cores.tsv -cohort:classes stroma tumour -cohort:paired "
        "-cohort:units 8 -cohort:pixels 4 -spectra:points 3000");
    std::string pixels = "file\tx\ty\tregion\tunit\tslide\tsegment\n";
    std::set<std::string> units;
    for (const Table::Row& row : table("cores.tsv").rows) {
      units.insert(row.at("unit"));
      pixels += io::concat("a.imzML\t", row.at("x"), '\t', row.at("y"), '\t', row.at("unit"), '\t',
                           row.at("unit"), "\ta\t", row.at("class"), '\n');
    }
    std::string patients = "patient\tclass\tsex\tgrade\n";
    int number = 0;
    for (const std::string& unit : units) {
      patients += io::concat(unit, number % 2 == 0 ? "\tresponder\t" : "\tother\t", number < 6 ? 'f' : 'm',
                             '\t', 1 + number % 2, '\n');
      ++number;
    }
    write("pixels.tsv", pixels);
    write("patients.tsv", patients);
    run("MultiPFAMatrix -in a.imzML -in_labels cores.tsv -out both.tsv -out_windows w.tsv -out_pixels "
        "a.h5ad");
  }

  /// Expects each row of a matrix to be that of the unit's tumour in both.tsv.
  void expect_tumour(const std::string& name, std::size_t units) {
    std::map<std::string, Table::Row> tumour;
    const Table both = table("both.tsv");
    for (const Table::Row& row : both.rows) {
      if (row.at("class") == "tumour")
        tumour[row.at("unit")] = row;
    }
    const Table found = table(name);
    ASSERT_EQ(found.rows.size(), units) << name;
    const std::string& feature = both.header[both.header.size() / 2];
    for (const Table::Row& row : found.rows) {
      EXPECT_NE(row.at("class"), "tumour");
      EXPECT_EQ(row.at("spectra"), "4");
      const double wanted = number(tumour.at(row.at("unit")), feature);
      EXPECT_NEAR(number(row, feature), wanted, 0.02 * std::abs(wanted)) << name;
    }
  }
};

TEST_F(Parts, OneIsChosenFromSpectraStoresAndMatrices) {
  for (const char* input :
       {"-in a.imzML -in_windows w.tsv -in_labels pixels.tsv patients.tsv -labels:where segment=tumour",
        "-in a.imzML -in_windows w.tsv -in_labels cores.tsv patients.tsv -labels:where outline=Tumour",
        "-in a.h5ad -in_labels pixels.tsv patients.tsv -labels:where segment=tumour",
        "-in a.h5ad -in_labels cores.tsv patients.tsv -labels:class_column grade -labels:exclude stroma",
        "-in_matrix both.tsv -in_labels patients.tsv -labels:where class=tumour",
        "-in_matrix both.tsv -in_labels patients.tsv -labels:class_column grade -labels:exclude stroma"}) {
    run(io::concat("MultiPFA ", input, " -stats:shuffles 0 -out_matrix m.tsv -out_summary s.json"));
    expect_tumour("m.tsv", 8);
    EXPECT_FALSE(warned("s.json", "mixed_tissue") || warned("s.json", "unknown_excluded_class")) << input;
  }
  run("MultiPFAMatrix -in a.h5ad -in_labels pixels.tsv patients.tsv -labels:where segment=tumour sex=f "
      "grade=1.0,2 -out m.tsv");
  expect_tumour("m.tsv", 6);
}

TEST_F(Parts, AMatrixWithItsOwnGradesKeepsThemApart) {
  run("cut -f1,4 patients.tsv > grades.tsv && MultiPFAMatrix -in a.h5ad -in_labels cores.tsv grades.tsv "
      "-labels:covariates grade -out graded.tsv");
  const std::string command =
      "MultiPFA -in_matrix graded.tsv -labels:class_column grade -out_summary s.json ";
  run(command + "-labels:exclude stroma -out_matrix m.tsv");
  expect_tumour("m.tsv", 8);
  EXPECT_THAT(run(command), HasSubstr("'stroma' and 'tumour' were averaged together"));
  EXPECT_EQ(json("s.json")["verdict"]["level"], "doubtful");
}

TEST_F(Parts, AveragedSegmentsAreWarnedOfOnlyWhereTheClassesHaveThemInOtherShares) {
  const std::string command =
      "MultiPFA -in a.h5ad -stats:shuffles 0 -out_summary s.json -in_labels patients.tsv ";
  run(command + "pixels.tsv");
  EXPECT_FALSE(warned("s.json", "mixed_tissue"));
  // The responders keep one of their four pixels of stroma.
  run(R"(awk -F'\t' 'NR == FNR { class[$1] = $2; next } class[$5] != "responder" || $7 != "stroma" || !kept[$5]++' )"
      "patients.tsv pixels.tsv > uneven.tsv");
  EXPECT_THAT(run(command + "uneven.tsv"),
              HasSubstr("makes up 50% of a unit in the class 'other', and 20% in"));
  EXPECT_EQ(json("s.json")["verdict"]["level"], "doubtful");
  run(command + "uneven.tsv -labels:where segment=tumour");
  EXPECT_FALSE(warned("s.json", "mixed_tissue"));
}

TEST_F(Parts, ComparingSegmentsNeverClaimsAnErrorRate) {
  run("MultiPFAMatrix -in a.h5ad -in_labels pixels.tsv -labels:class_column segment -out m.tsv -out_pixels "
      "s.h5ad");
  run(R"(awk -F'\t' '{print $0 "\t" (NR == 1 ? "class" : "my " $7)}' pixels.tsv > copied.tsv)");
  for (const char* input : {"-in a.h5ad -in_labels pixels.tsv -labels:class_column segment",
                            "-in a.h5ad -in_labels copied.tsv", "-in_matrix m.tsv", "-in s.h5ad"}) {
    EXPECT_THAT(
        run(io::concat("MultiPFA ", input, " -stats:shuffles 0 -out_summary s.json -out_molecules l.tsv")),
        HasSubstr("how many of them are false is unknown"));
    EXPECT_EQ(json("s.json")["error_rate_holds"], "no: see the warnings") << input;
    EXPECT_THAT(table("l.tsv").rows.at(0).at("caveat"), HasSubstr("segments"));
  }
  run("MultiPFA -in_matrix m.tsv -in_labels patients.tsv -labels:where segment=tumour -out_summary s.json");
  EXPECT_EQ(json("s.json")["error_rate_holds"], "for each pair");
}

TEST_F(Parts, AConditionThatCannotWorkSaysWhy) {
  const std::string command =
      "MultiPFA -in a.h5ad -in_labels pixels.tsv patients.tsv -out_summary s.json -labels:where ";
  EXPECT_TRUE(fails(command + "segment=necrosis", 6, {"'necrosis'", "'stroma' and 'tumour'"}));
  EXPECT_TRUE(fails(command + "stage=2", 6, {"-labels:where names 'stage'", "patients.tsv has"}));
  EXPECT_TRUE(fails(command + "tumour", 6, {"segment=tumour"}));
  EXPECT_TRUE(fails(command + "'grade>=2'", 6, {"grade=2,3"}));
  EXPECT_TRUE(fails(command + "sex=f sex=m", 11, {"nothing here meets all conditions"}));
  EXPECT_TRUE(fails("MultiPFA -in a.h5ad -out_summary s.json -labels:where segment=tumour", 7,
                    {"a.h5ad", "-in_labels"}));
  run(command + "segment=tumour,tumuor");
  EXPECT_TRUE(warned("s.json", "unknown_where_value"));
}

TEST_F(Parts, TablesThatNameTheSameClassesMustStillAgree) {
  write("wrong.tsv", "patient\tclass\n" + table("cores.tsv").rows[0].at("unit") + "\ttumour\n");
  EXPECT_TRUE(
      fails("MultiPFA -in a.h5ad -in_labels cores.tsv wrong.tsv -out_summary s.json", 11, {"contradict"}));
}

}  // namespace
}  // namespace multipfa::test
