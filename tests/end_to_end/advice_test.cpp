// Each message about tables, labels, slides or the design that names an option, and what following it gives.

#include <gmock/gmock.h>

#include <cmath>
#include <functional>
#include <random>

#include "multipfa/io/wording.h"
#include "workspace.h"

namespace multipfa::test {
namespace {

class Advice : public Workspace {
 protected:
  /// `command` prints the advice, and `mended`, which follows it, succeeds without it.
  ::testing::AssertionResult works(const std::string& command, const std::string& advice,
                                   const std::string& mended) const {
    if (const std::string first = printed(shell(command)); first.find(advice) == std::string::npos)
      return ::testing::AssertionFailure() << "'" << advice << "' is missing from: " << first;
    const Outcome second = shell(mended);
    if (second.code != 0 || printed(second).find(advice) != std::string::npos)
      return ::testing::AssertionFailure() << "following it gave " << second.code << ": " << printed(second);
    return ::testing::AssertionSuccess();
  }

  ::testing::AssertionResult works_by_adding(const std::string& command, const std::string& advice,
                                             const std::string& options) const {
    return works(command, advice, command + ' ' + options);
  }

  /// On one line.
  static std::string printed(const Outcome& outcome) {
    std::string text;
    for (const char letter : outcome.out + outcome.errors) {
      if (const bool is_space = letter == ' ' || letter == '\n'; !is_space || !text.ends_with(' '))
        text += is_space ? ' ' : letter;
    }
    return text;
  }
};

/// Matrices of 24 rows and 30 features, of which the first three are four times as high in the odd rows.
class MatrixAdvice : public Advice {
 protected:
  using Cells = std::function<std::string(int row)>;

  static std::string unit_and_class(int row) { return io::concat('u', row, row % 2 == 0 ? ",a" : ",b"); }

  /// Returns the command that analyses it.
  std::string matrix(const std::string& headings = "unit,class", const Cells& cells = unit_and_class,
                     const std::function<double(double)>& scaled = std::identity()) const {
    std::mt19937 random(1);
    std::normal_distribution<double> normal;
    std::string text = headings;
    for (int j = 0; j < 30; ++j)
      text += io::concat(',', 500.25 + 10 * j);
    for (int row = 0; row < 24; ++row) {
      (text += '\n') += cells(row);
      for (int j = 0; j < 30; ++j)
        text += io::concat(
            ',', scaled((j < 3 && row % 2 == 1 ? 400 : 100) * std::exp(0.2 * (j + normal(random)))));
    }
    write("m.csv", text + '\n');
    return "MultiPFA -in_matrix m.csv -out_all all.tsv ";
  }

  std::string with_column(const std::string& heading, const Cells& cell) const {
    return matrix("unit,class," + heading, [&](int row) { return unit_and_class(row) + ',' + cell(row); });
  }

  static std::string batch(int row) { return row % 4 < 2 ? "x" : "y"; }
};

TEST_F(MatrixAdvice, OnTheColumnsOfClassAndUnit) {
  EXPECT_TRUE(
      works_by_adding(matrix("unit,outcome"), "-labels:class_column", "-labels:class_column outcome"));
  write("labels.csv", "unit,class\nu0,a\nu2,a\nu4,a\nu1,b\nu3,b\nu5,b\n");
  EXPECT_TRUE(works_by_adding(matrix("unit,outcome"), "-in_labels a file", "-in_labels labels.csv"));
  EXPECT_TRUE(works_by_adding(matrix("insect,class"), "-labels:unit_column", "-labels:unit_column insect"));
  EXPECT_TRUE(works(matrix() + "-labels:class_column klass", "the columns are 'unit', 'class'",
                    matrix() + "-labels:class_column class"));
}

TEST_F(MatrixAdvice, OnColumnsOfAMatrixThatHasLabelsToo) {
  run("(echo sample,age; for i in $(seq 0 23); do echo u$i,$((30 + i)); done) >ages.csv\n"
      "(echo who,outcome; for i in $(seq 0 23); do echo u$i,c$((i % 2)); done) >outcomes.csv");
  const std::string ages = "-in_labels ages.csv -labels:covariates age";
  const auto two_classes = [](int row) { return unit_and_class(row) + ',' + batch(row); };
  EXPECT_TRUE(works_by_adding(matrix("unit,group,tissue", two_classes) + ages,
                              "Choose one with -labels:class_column", "-labels:class_column group"));
  EXPECT_EQ(table("all.tsv").rows.at(0).at("class"), "a");
  const auto two_units = [](int row) { return batch(row) + ',' + unit_and_class(row); };
  EXPECT_TRUE(works_by_adding(matrix("donor,mouse,class", two_units) + ages,
                              "Choose one with -labels:unit_column", "-labels:unit_column mouse"));
  EXPECT_TRUE(works_by_adding(matrix() + "-in_labels outcomes.csv", "-labels:class_column",
                              "-labels:class_column outcome"));
  EXPECT_TRUE(
      works(matrix() + "-in_labels outcomes.csv -labels:class_column outcome -labels:unit_column donor",
            "-labels:unit_column names 'donor'",
            matrix() + "-in_labels outcomes.csv -labels:class_column outcome"));
}

TEST_F(MatrixAdvice, OnTheScale) {
  EXPECT_TRUE(
      works_by_adding(matrix("unit,class", unit_and_class, [](double x) { return std::log(x) - 7.5; }),
                      "-matrix:scale", "-matrix:scale ln"));
  EXPECT_NEAR(number(table("all.tsv").rows.at(0), "adjusted_log2_fold_change"), -2, 0.4);
  EXPECT_TRUE(
      works(matrix() + "-matrix:scale log2", "Check -matrix:scale", matrix() + "-matrix:scale linear"));
}

TEST_F(MatrixAdvice, OnValuesThatWereScaledForEachFeature) {
  const std::string job = matrix();
  run(R"(awk -F , -v OFS=, 'FNR == 1 { if (NR > 1) print; next }
           NR == FNR { for (j = 3; j <= NF; j++) { if (NR == 2 || $j < lo[j]) lo[j] = $j; if ($j > hi[j]) hi[j] = $j } next }
           { for (j = 3; j <= NF; j++) $j = ($j - lo[j]) / (hi[j] - lo[j]); print }' m.csv m.csv >s.csv; mv s.csv m.csv)");
  run(job + "-out_report page.html");
  EXPECT_EQ(table("all.tsv").rows.at(0).at("significant"), "true");
  for (const char* column : {"log2_fold_change", "adjusted_log2_fold_change"})
    EXPECT_EQ(table("all.tsv").rows.at(0).at(column), "NA");
  EXPECT_TRUE(works_by_adding(job, "say so with -matrix:scale", "-matrix:scale linear"));
}

TEST_F(MatrixAdvice, OnClasses) {
  const auto with_rare = [](int row) {
    return row < 2 ? io::concat('u', row, ",rare") : unit_and_class(row);
  };
  const std::string job = matrix("unit,class", with_rare);
  EXPECT_TRUE(works_by_adding(job, "with -labels:exclude", "-labels:exclude rare"));
  EXPECT_THAT(printed(shell(job + "-labels:exclude a")), ::testing::EndsWith("Add units. "));
  EXPECT_TRUE(works(job + "-labels:exclude rare a", "and -labels:exclude", job + "-labels:exclude rare"));
  EXPECT_TRUE(works(job + "-labels:exclude rar", "-labels:exclude",
                    job + "-labels:exclude rare -out_summary s.json"));
  EXPECT_TRUE(
      works(matrix() + "-stats:baseline c", "The classes are a and b", matrix() + "-stats:baseline a"));
  const auto with_qc = [](int row) { return row < 4 ? io::concat('u', row, ",QC") : unit_and_class(row); };
  EXPECT_TRUE(
      works_by_adding(matrix("unit,class", with_qc), "name them in -labels:exclude", "-labels:exclude QC"));
  EXPECT_TRUE(works_by_adding(matrix(), "name it in -stats:baseline", "-stats:baseline a"));
}

TEST_F(MatrixAdvice, OnCovariates) {
  EXPECT_TRUE(
      works_by_adding(with_column("site", batch), "not in -labels:covariates", "-labels:covariates site"));
  EXPECT_TRUE(works_by_adding(with_column("site", batch) + "-labels:categorical site",
                              "in -labels:covariates, and", "-labels:covariates site"));
  std::string job = with_column("grade", [](int row) { return row < 4 ? "x" : io::concat(row / 2 % 3); }) +
                    "-labels:covariates grade";
  EXPECT_TRUE(works_by_adding(job, "name it in -labels:categorical", "-labels:categorical grade"));
  EXPECT_TRUE(works(job + " -labels:numeric grade",
                    "out of -labels:numeric and name it in -labels:categorical",
                    job + " -labels:categorical grade"));
  for (const char* odd : {">90", ""}) {
    job = with_column("age", [&](int row) { return row == 0 ? odd : io::concat(30 + row); });
    EXPECT_TRUE(works(job + "-labels:covariates age", "drop it from -labels:covariates", job));
  }
}

TEST_F(MatrixAdvice, OnTheMethodAndItsFactors) {
  std::string job = with_column("site", batch) + "-labels:covariates site -stats:method ";
  EXPECT_TRUE(works(job + "published", "Use -stats:method moderated", job + "moderated"));
  job = matrix("unit,class", [](int row) { return io::concat('u', row / 2, row % 2 == 0 ? ",a" : ",b"); });
  EXPECT_TRUE(
      works(job + "-stats:method published", "Use -stats:method moderated", job + "-stats:method moderated"));
  EXPECT_TRUE(works(matrix() + "-stats:method published", "the default method does test them", matrix()));
  EXPECT_TRUE(works(matrix() + "-stats:method robust -stats:reject_on adjusted", "-stats:reject_on raw",
                    matrix() + "-stats:method robust -stats:reject_on raw"));
  job = matrix("unit,class", [](int row) {
    return io::concat('u', row, row < 15 ? ",a" : row < 18 ? ",b" : ",c");
  });
  EXPECT_TRUE(works(job + "-stats:factors 20", "-stats:factors to at most 6", job + "-stats:factors 6"));
}

TEST_F(MatrixAdvice, OnUnits) {
  std::string job =
      matrix("unit,class,x,y", [](int row) { return io::concat(unit_and_class(row), ',', row, ",1"); });
  EXPECT_TRUE(
      works_by_adding(job, "confirm the column with -labels:unit_column", "-labels:unit_column unit"));
  job = matrix("unit,class,owner", [](int row) {
    const char* name = row % 2 == 0 ? "tumour" : "stroma";
    return io::concat("pat", row / 2, '_', name, ',', name, ",pat", row / 2);
  });
  EXPECT_TRUE(works_by_adding(job, "such a column with -labels:unit_column", "-labels:unit_column owner"));
}

TEST_F(MatrixAdvice, OnAColumnWithTooManyClasses) {
  run(R"(awk 'BEGIN { print "unit,group,outcome,500,600"
           for (i = 0; i < 120; i++) print "u" i ",g" i ",c" i % 2 "," 50 + i % 7 "," 900 + i % 11 }' >m.csv)");
  EXPECT_TRUE(works_by_adding("MultiPFA -in_matrix m.csv -out x.tsv", "-labels:class_column names it",
                              "-labels:class_column outcome"));
}

TEST_F(MatrixAdvice, OnWindowsWithoutAnyPeak) {
  run(R"sh(awk 'BEGIN { for (i = -1; i < 12; i++) {
           printf i < 0 ? "unit,class" : "u" i ",c" i % 2
           for (k = 1000; k < 1080; k++) {
             mz = k * 1.000495
             if (i < 0) printf ",%.6f (%.6f-%.6f)", mz, mz - 0.2, mz + 0.2; else printf ",%d", 100 + (k * (i + 3)) % 17
           }
           print "" } }' >m.csv)sh");
  EXPECT_TRUE(works_by_adding("MultiPFA -in_matrix m.csv -out x.tsv", "with -stats:level feature",
                              "-stats:level feature"));
}

TEST_F(Advice, OnAListThatTheNormalisationMade) {
  run("MultiPFASimulator -out a.imzML -out_labels true.tsv -cohort:classes control case -cohort:units 20 "
      "-cohort:pixels 1 -cohort:tall_markers -spectra:centroid");
  EXPECT_TRUE(works_by_adding("MultiPFA -in a.imzML -in_labels true.tsv -out x.tsv -stats:method robust",
                              "with -normalize:method median_ratio", "-normalize:method median_ratio"));
}

/// An imzML of 6 + 6 patients with four pixels each, and its labels: file, x, y, class and unit.
class LabelAdvice : public Advice {
 protected:
  void SetUp() override {
    run("MultiPFASimulator -out a.imzML -out_labels true.tsv -cohort:classes control case -cohort:units 6 "
        "-cohort:pixels 4 -cohort:markers 2 -spectra:centroid -mz:min 900 -mz:max 1200");
  }

  /// Returns the command for the labels that this awk program makes of the true ones.
  std::string edited(const std::string& program) const {
    run(R"(awk -F '\t' -v OFS='\t' ')" + program + "' true.tsv >labels.tsv");
    return job + "-in_labels labels.tsv ";
  }

  const std::string job = "MultiPFA -in a.imzML -out_all all.tsv ";
};

TEST_F(LabelAdvice, OnColumns) {
  const std::string by_number = "-labels:class_column 3 -labels:unit_column 4";
  EXPECT_TRUE(works_by_adding(edited("NR > 1 { print $2, $3, $4, $5 }"),
                              "Name or number it with -labels:class_column", by_number));
  EXPECT_TRUE(
      works_by_adding(edited(R"(NR == 1 { $4 = "group" } { print $0, NR == 1 ? "tissue" : "liver" })"),
                      "Choose one with -labels:class_column", "-labels:class_column group"));
  EXPECT_TRUE(works_by_adding(edited(R"(NR == 1 { $5 = "mouse" } { print $0, NR == 1 ? "donor" : "d" })"),
                              "Choose one with -labels:unit_column", "-labels:unit_column mouse"));
  EXPECT_TRUE(works_by_adding(edited(R"(NR == 1 { $4 = "outcome" } { print $0, NR == 1 ? "site" : "s" })"),
                              "name another with -labels:class_column", "-labels:class_column outcome"));
  EXPECT_TRUE(works(edited("1") + "-labels:class_column klass", "'class'",
                    edited("1") + "-labels:class_column class -out_summary s.json"));
  EXPECT_TRUE(works_by_adding(job, "-in_labels is missing", "-in_labels true.tsv"));
}

TEST_F(LabelAdvice, OnUnits) {
  run("MultiPFASimulator -out a.mzML -out_labels spots.tsv -cohort:classes control case -cohort:units 6 "
      "-cohort:pixels 3 -cohort:markers 0 -spectra:centroid -spectra:jitter 5\n"
      R"(sed '1s/unit/insect/' spots.tsv >one.tsv; cut -f 1-3 spots.tsv >none.tsv
         awk '{ print $0 "\t" (NR > 1 ? $4 : "cage") }' one.tsv >two.tsv)");
  const std::string spots = "MultiPFA -in a.mzML -out x.tsv -in_labels ";
  EXPECT_TRUE(works_by_adding(spots + "one.tsv", "choose another, with -labels:unit_column",
                              "-labels:unit_column insect"));
  EXPECT_TRUE(
      works_by_adding(spots + "two.tsv", "animal with -labels:unit_column", "-labels:unit_column cage"));
  EXPECT_TRUE(works(spots + "none.tsv", "name that column with -labels:unit_column",
                    spots + "two.tsv -labels:unit_column insect"));
  EXPECT_TRUE(works_by_adding(edited(R"(NR > 1 { $5 = "p" NR } 1)"),
                              "confirm the column with -labels:unit_column", "-labels:unit_column unit"));
  EXPECT_TRUE(works_by_adding(edited("{ print $1, $2, $3, $4 }"), "use -labels:pixels_as_units",
                              "-labels:pixels_as_units"));
}

TEST_F(LabelAdvice, OnTablesThatNeedAnother) {
  run(R"(awk -F '\t' -v OFS='\t' '{ print $2, $3, NR == 1 ? "region" : "r" $5 }' true.tsv >where.tsv
         awk -F '\t' -v OFS='\t' '!seen[$5]++ { print NR == 1 ? "region" : "r" $5, $4, $5 }' true.tsv >what.tsv
         awk -F '\t' -v OFS='\t' '!seen[$5]++ { print $5, NR == 1 ? "age" : 30 + NR % 17 }' true.tsv >ages.tsv
         MultiPFAMatrix -in a.imzML -in_labels true.tsv -out m.tsv)");
  EXPECT_TRUE(works_by_adding(job + "-in_labels what.tsv", "region export to -in_labels", "where.tsv"));
  EXPECT_TRUE(works_by_adding("MultiPFAMatrix -in a.imzML -out x.tsv -in_labels where.tsv",
                              "'unit' to -in_labels", "what.tsv"));
  EXPECT_TRUE(works_by_adding(job + "-in_labels true.tsv ages.tsv", "matter in -labels:covariates",
                              "-labels:covariates age"));
  EXPECT_TRUE(
      works(job + "-in_labels m.tsv", "belongs in -in_matrix", "MultiPFA -in_matrix m.tsv -out x.tsv"));
  EXPECT_TRUE(works(job + "-in_labels a.imzML", "Spectra belong in -in", job + "-in_labels true.tsv"));
  EXPECT_TRUE(
      works(job + "-in_labels true.tsv -matrix:scale log2", "Leave it out", job + "-in_labels true.tsv"));
}

TEST_F(LabelAdvice, OnTheNamesOfFiles) {
  EXPECT_TRUE(works_by_adding(edited(R"(NR > 1 { $1 = "slide7.imzML" } 1)"), "with -read:names",
                              "-read:names slide7.imzML"));
  run("mkdir one two; cp a.imzML a.ibd one; cp a.imzML a.ibd two");
  const std::string twins = "MultiPFAMatrix -in one/a.imzML two/a.imzML -out m.tsv ";
  EXPECT_TRUE(
      works_by_adding(twins + "-in_labels true.tsv", "with -read:names", "-read:names a.imzML b.imzML"));
  EXPECT_TRUE(works_by_adding(twins, "with -read:names", "-read:names a.imzML b.imzML"));
}

TEST_F(LabelAdvice, OnPositions) {
  const auto outline = [](const char* name, int right, int left = 0) {
    return io::concat(R"({"geometry":{"type":"Polygon","coordinates":[[[)", left, ",0],[", right, ",0],[",
                      right, ",99],[", left, R"(,99]]]},"properties":{"classification":")", name, "\"}}");
  };
  write("a.geojson", io::concat('[', outline("tissue", 99, 2), ',', outline("tumour", 3), ']'));
  const std::string tool = "MultiPFAMatrix -in a.imzML -out m.tsv -in_labels ";
  const std::string in_place = "-labels:transform 1 0 0 0 1 0 ";
  EXPECT_TRUE(works_by_adding(tool + "a.geojson", "it is 1 0 0 0 1 0", in_place));
  EXPECT_TRUE(works_by_adding(tool + "a.geojson " + in_place, "name it in -labels:exclude",
                              "-labels:exclude tissue"));
  for (const std::string wrong : {"-labels:transform 1 0 500 0 1 0", "-labels:transform 1e12 0 0 0 1 0"})
    EXPECT_TRUE(
        works((tool + "a.geojson ") += wrong, "fter -labels:transform", (tool + "a.geojson ") += in_place));
  run(R"(awk -F '\t' 'NR == 1 { print "Spot index;x;y" } NR == 2 { print 900 ";" $2 * 40 + 0.5 ";" $3 * 40 + 0.5 }' true.tsv >tumour.csv)");
  EXPECT_TRUE(works_by_adding(tool + "tumour.csv", "Then give -labels:transform",
                              "-labels:transform 0.025 0 0 0 0.025 0"));
  write("marks.csv", "image_x,image_y,x,y\n0,0,0,0\n9,0,9,0\n0,9,0,9\n");
  const std::string slide = "MultiPFALabels -in a.imzML -out l.tsv -out_report page.html -tissue:all_pixels ";
  write("b.geojson", outline("tumour", 3));
  EXPECT_TRUE(
      works_by_adding(slide + "-in_regions b.geojson", "with -in_landmarks", "-in_landmarks marks.csv"));
  EXPECT_TRUE(works(slide + "-in_regions b.geojson", "run without this file", slide));
  run("gzip -k b.geojson");
  EXPECT_TRUE(
      works_by_adding(slide + "-in_regions b.geojson.gz", "with -in_landmarks", "-in_landmarks marks.csv"));
  EXPECT_TRUE(works_by_adding(tool + "b.geojson.gz", "it is 1 0 0 0 1 0", in_place));
}

TEST_F(LabelAdvice, OnMatricesOfSeveralJobs) {
  run("MultiPFASimulator -out b.imzML -out_labels b.tsv -cohort:classes control case -cohort:units 6 "
      "-cohort:pixels 3 -cohort:markers 2 -spectra:centroid -mz:min 900 -mz:max 1200\n"
      "MultiPFAMatrix -in a.imzML b.imzML -out_windows w.tsv");
  const auto jobs = [](const std::string& first, const std::string& second) {
    return io::concat("MultiPFAMatrix -in a.imzML -in_labels true.tsv -out 1.tsv ", first,
                      "\nMultiPFAMatrix -in b.imzML -in_labels b.tsv -out 2.tsv ", second,
                      "\nMultiPFA -in_matrix 1.tsv 2.tsv -out x.tsv");
  };
  const std::string same = "-in_windows w.tsv ";
  EXPECT_TRUE(works(jobs("", "-mz:max 1100"), "with the same -in_windows", jobs(same, same)));
  const std::string medians = same + "-labels:aggregate median";
  const std::string means = same + "-labels:aggregate mean";
  EXPECT_TRUE(works(jobs(medians, medians), "with -labels:aggregate mean", jobs(means, means)));
  EXPECT_TRUE(works(
      "MultiPFAMatrix -in a.imzML -out 1.tsv\nMultiPFA -in_matrix 1.tsv -out x.tsv",
      "make the matrix with -in_labels",
      "MultiPFAMatrix -in a.imzML -in_labels true.tsv -out 1.tsv\nMultiPFA -in_matrix 1.tsv -out x.tsv"));
}

TEST_F(LabelAdvice, OnTheLevel) {
  const std::string tool = job + "-in_labels true.tsv ";
  const std::string bins = tool + "-resample:mode bins -resample:width 1 -stats:level ";
  EXPECT_TRUE(works(bins + "molecule", "Use -stats:level feature", bins + "feature"));
  EXPECT_TRUE(
      works(bins + "molecule", "-resample:mode peaks", tool + "-resample:mode peaks -stats:level molecule"));
}

}  // namespace
}  // namespace multipfa::test
