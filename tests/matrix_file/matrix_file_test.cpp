#include "multipfa/features/matrix_file.h"

#include <gtest/gtest.h>

#include <cmath>
#include <random>
#include <sstream>

#include "multipfa/io/limits.h"
#include "support/errors.h"
#include "support/files.h"

namespace multipfa::features {
namespace {

using io::ErrorKind;

std::string as_text(const FeatureMatrix& matrix) {
  std::ostringstream out;
  write_matrix(out, matrix);
  return out.str();
}

class MatrixFile : public ::testing::Test {
 protected:
  FeatureMatrix read(const std::vector<std::string>& texts) {
    std::vector<std::filesystem::path> paths;
    paths.reserve(texts.size());
    for (const std::string& text : texts)
      paths.push_back(scratch.write("part" + std::to_string(paths.size()), text));
    return read_matrices(paths, options, log);
  }

  ::testing::AssertionResult refused(const std::vector<std::string>& texts, ErrorKind kind,
                                     std::initializer_list<std::string_view> phrases) {
    return test::refuses([&] { read(texts); }, kind, phrases);
  }

  const std::string head = "unit,class,spectra,normalization,500,600\n";
  test::Scratch scratch;
  labels::LabelOptions options;
  io::Log log;
};

TEST_F(MatrixFile, ReadsBackExactly) {
  std::mt19937 random(3);
  std::uniform_real_distribution<double> uniform(-1, 1);
  options.covariates = {"age"};
  for (int round = 0; round < 8; ++round) {
    FeatureMatrix matrix;
    for (int feature = 1; feature <= 50; ++feature) {
      const double mz = 100 * feature + uniform(random);
      matrix.windows.push_back({mz, mz - 0.2, mz + 0.2});
    }
    matrix.rows = {{"#1", "-", {"-4.5"}}, {"=A1\t\"b\"", "-", {"a;b,c"}}, {"#1", "M\u00FCller", {"7"}}};
    matrix.spectra = {1, 100'000, 3};
    matrix.covariate_names = options.covariates;
    matrix.values = Eigen::MatrixXd::NullaryExpr(
        3, 50, [&] { return uniform(random) * std::pow(10, 300 * uniform(random)); });
    matrix.normalization = round < 4 ? "standard 1296.685" : "";
    matrix.medians = round % 2 == 0;
    matrix.pixels_as_units = round % 4 < 2;
    const FeatureMatrix back = read({as_text(matrix)});
    EXPECT_EQ(as_text(back), as_text(matrix));
    EXPECT_TRUE(back.values == matrix.values);
    EXPECT_EQ(back.windows.back().high, matrix.windows.back().high);
    EXPECT_EQ(back.rows.at(1).unit, matrix.rows[1].unit);
    EXPECT_EQ(back.medians, matrix.medians);
    EXPECT_EQ(back.pixels_as_units, matrix.pixels_as_units);
  }
  EXPECT_TRUE(log.warnings().empty());
}

TEST_F(MatrixFile, WritesTheStatedColumns) {
  const std::string text =
      "unit\tclass\tspectra\tnormalization\t886.4386 (886.2386-886.6386)\np\tNA\t2\ttic\t0.25\n";
  const FeatureMatrix matrix = read({text});
  EXPECT_EQ(matrix.rows.at(0).class_name, "");
  EXPECT_EQ(matrix.windows.at(0).low, 886.2386);
  EXPECT_EQ(as_text(matrix), text);
}

TEST_F(MatrixFile, IsTheSameInAnyOrderAndStyle) {
  for (const char* text : {"unit,class,600,500.5\nq,b,4,3\np,a,2,1.5\n",
                           "Study 7\n\nPatient ID;Group;500,5;600\np;a;1,5;2\n;;;\nq;b;3;4\n",
                           "\"\",\"class\",\"X500.5\",\"m/z 600\"\n\"p\",\"a\",1.5,2\n\"q\",\"b\",3,4\n"})
    EXPECT_EQ(as_text(read({text})), "unit\tclass\t500.5\t600\np\ta\t1.5\t2\nq\tb\t3\t4\n") << text;
}

TEST_F(MatrixFile, WeighsASplitUnitByItsSpectra) {
  const std::string first = head + "p,a,1,tic,8,0\np,b,5,tic,1,1\n";
  const std::string second = head + "P,A,3,tic,4,4\n";
  const FeatureMatrix matrix = read({first, head, second});
  EXPECT_EQ(matrix.spectra, (std::vector<std::size_t>{4, 5}));
  EXPECT_EQ(matrix.values(0, 0), 5);
  EXPECT_EQ(matrix.values(0, 1), 3);
  EXPECT_TRUE(log.has_warning("merged_spellings"));
  EXPECT_EQ(as_text(read({head, second, first})), as_text(matrix));
}

TEST_F(MatrixFile, AveragesRepeatedRowsWithAWarning) {
  EXPECT_DOUBLE_EQ(read({"unit,class,500\np,a,1\np,a,2\np,a,6\n"}).values(0, 0), 3);
  EXPECT_TRUE(log.has_warning("repeated_units"));
}

TEST_F(MatrixFile, RefusesPartsThatDoNotFit) {
  const std::string part = head + "p,a,1,tic,1,2\n";
  const std::string medians = "unit,class,spectra,aggregate,500\n";
  const ErrorKind kind = ErrorKind::Incompatible;
  EXPECT_TRUE(refused({part, "unit,class,500,600.1\nq,a,1,2\n"}, kind,
                      {"part0", "part1", "m/z 600", "`windows_file`"}));
  EXPECT_TRUE(refused({part, "unit,class,500\nq,a,1\n"}, kind, {"windows"}));
  EXPECT_TRUE(refused({part, head + "q,a,1,rms,1,2\n"}, kind, {"'tic'", "'rms'"}));
  EXPECT_TRUE(refused({part + "q,a,1,rms,1,2\n"}, kind, {"line 3", "normalisation"}));
  EXPECT_TRUE(refused({head + "p,a,1,median_ratio,1,2\n", head + "q,a,1,median_ratio,1,2\n"}, kind,
                      {"median_ratio"}));
  EXPECT_TRUE(
      refused({medians + "p,a,1,median,1\n", medians + "p,a,1,median,2\n"}, kind, {"'p'", "medians"}));
  EXPECT_TRUE(read({medians + "p,a,1,median,1\n", medians + "q,a,1,median,2\n"}).medians);
  EXPECT_TRUE(refused({"unit,class,500\np,a,1\n", "unit,class,500\np,a,2\n"}, kind, {"'spectra'"}));
  EXPECT_TRUE(refused({part, part}, kind, {"twice"}));
  EXPECT_TRUE(test::refuses(
      [&] {
        read_matrices({scratch / "part0", scratch / "./part0"}, options, log);
      },
      kind, {"this matrix is given twice"}));
  options.covariates = {"age"};
  EXPECT_TRUE(refused({"unit,class,age,500\np,a,3,1\np,a,4,2\n"}, kind, {"'age'", "both"}));
}

TEST_F(MatrixFile, NeverTakesAFaultOrAGapInItsOwnMatrixForZero) {
  EXPECT_TRUE(
      refused({"unit,class,normalization,500,600\np,a,tic,NA,2"}, ErrorKind::Parse, {"needs a number"}));
  for (const std::string cells : {"1", "1,inf", "#DIV/0!,2"})
    EXPECT_TRUE(
        refused({"unit,class,500,600\np,a," + cells}, ErrorKind::Parse, {"line 2", "'p'", "needs a number"}))
        << cells;
}

TEST_F(MatrixFile, NeverTakesThousandsForDecimals) {
  for (const std::string cells : {"0.5;2.25;1,234", "0,5;2,25;1.234", "0.5;1.234;2,5", "987;1,234;5"})
    EXPECT_TRUE(refused({"unit;class;500;600;700\np;a;" + cells}, ErrorKind::Parse, {"thousands"})) << cells;
}

TEST_F(MatrixFile, RefusesWhatIsNoMatrix) {
  EXPECT_TRUE(refused({"file,class\na,b\n"}, ErrorKind::Parse, {"no feature matrix"}));
  EXPECT_TRUE(refused({head}, ErrorKind::Empty, {"no rows"}));
  EXPECT_TRUE(refused({head + head}, ErrorKind::Parse, {"second header"}));
  EXPECT_TRUE(refused({head + "p,a,0,tic,1,2\n"}, ErrorKind::Parse, {"count of spectra"}));
  EXPECT_TRUE(refused({head + "p,a,1,tic,1,5,2,5\n"}, ErrorKind::Parse, {"8 cells"}));
  EXPECT_TRUE(
      refused({"unit,class,500 (499-501),500.0 (499-501)\np,a,1,2\n"}, ErrorKind::Parse, {"same m/z"}));
  std::string wide = "unit,class";
  for (std::size_t feature = 0; feature <= io::limits::kFeatures; ++feature)
    wide += ",1";
  EXPECT_TRUE(refused({wide}, ErrorKind::Parse, {"2000001 features", "limit"}));
}

TEST_F(MatrixFile, AppliesTheLabelOptions) {
  options = {"Diagnosis", "who", {"qc"}, {"Age"}, false, {}};
  const FeatureMatrix matrix = read({"who;diagnosis;age;500;5OO\np;a;6,5;1;x\nq;QC;;2;x\nr;;;3;x\n"});
  EXPECT_EQ(as_text(matrix), "unit\tclass\tAge\t500\np\ta\t6.5\t1\n");
  EXPECT_TRUE(log.has_warning("unlabelled_rows"));
  EXPECT_TRUE(log.has_warning("unused_matrix_columns"));
}

}  // namespace
}  // namespace multipfa::features
