// Feature tables as other programs write them.

#include <gmock/gmock.h>

#include <cmath>
#include <random>
#include <sstream>

#include "multipfa/io/wording.h"
#include "multipfa/matrix/matrix_file.h"
#include "support/errors.h"
#include "support/files.h"

namespace multipfa::matrix {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

class ForeignTables : public ::testing::Test {
 protected:
  FeatureMatrix read(const std::vector<std::string>& texts) {
    std::vector<std::filesystem::path> paths;
    paths.reserve(texts.size());
    for (const std::string& text : texts)
      paths.push_back(scratch.write("part" + std::to_string(paths.size()), text));
    return read_matrices(paths, options, foreign, log);
  }

  void label(std::string_view text) { foreign.label_paths = {scratch.write("labels.csv", text)}; }

  static std::string written(const FeatureMatrix& matrix) {
    std::ostringstream out;
    write_matrix(out, matrix);
    return out.str();
  }

  static std::vector<double> masses(const FeatureMatrix& matrix) {
    std::vector<double> list(matrix.windows.size());
    std::ranges::transform(matrix.windows, list.begin(), &Window::mz);
    return list;
  }

  static std::vector<std::string> names(const FeatureMatrix& matrix) {
    std::vector<std::string> list(matrix.windows.size());
    std::ranges::transform(matrix.windows, list.begin(), &Window::name);
    return list;
  }

  test::Scratch scratch;
  labels::LabelOptions options;
  ForeignOptions foreign;
  io::Log log;
};

class DescribedFeatures : public ForeignTables {
 protected:
  DescribedFeatures() { label("name,class\ns1,a\ns2,a\ns3,b\n"); }
};

TEST_F(DescribedFeatures, TheMzIsFoundAmongOtherColumnsOfNumbers) {
  for (const char* table :
       {"m/z,s1,s2,s3\n760.585,1,2,3\n885.55,4,5,6\n",
        "ID,m/z,CCS,s1,s2,s3\n1,760.585,281.2,1,2,3\n2,885.55,295,4,5,6\n",
        "row ID,row m/z,row retention time,s1,s2,s3\n101,760.585,0,1,2,3\n250,885.55,0,4,5,6\n",
        "FEATURE_ID;RT;PEPMASS;CCS;s1;s2;s3\n1;0,1;760,585;281,2;1;2;3\n2;0,1;885,55;295;4;5;6\n",
        "\"\",\"mz\",\"s1\",\"s2\",\"s3\"\n\"1\",760.585,1,2,3\n\"2\",885.55,4,5,6\n",
        "mz s1 s2 s3\n1 760.585 1 2 3\n2 885.55 4 5 6\n",
        "ID,m/z,CCS,s1,s2,s3,\n1,760.585,281.2,1,2,3,\n2,885.55,295,4,5,6,\n",
        "ID,m/z,CCS,s1,s2,s3\n1,760.585,281.2,1,2,3,\n2,885.55,295,4,5,6,\n",
        "mzmin,mzmed,mzmax,npeaks,s1,s2,s3\n760.5,760.585,760.6,3,1,2,3\n885.5,885.55,885.6,3,4,5,6\n",
        "No.,s1,s2,s3,m/z\n1,1,2,3,760.585\n2,4,5,6,885.55\n"})
    EXPECT_EQ(written(read({table})), "unit\tclass\t760.585\t885.55\ns1\ta\t1\t4\ns2\ta\t2\t5\ns3\tb\t3\t6\n")
        << table;
  EXPECT_TRUE(log.warnings().empty());
}

TEST_F(DescribedFeatures, ARowOfTotalsIsNoFeature) {
  EXPECT_THAT(masses(read({"ID,m/z,s1,s2,s3\n1,700,1,2,3\n2,800,4,5,6\nTotal,1500,5,7,9\n"})),
              ElementsAre(700, 800));
}

TEST_F(DescribedFeatures, RowNamesFromRAreSeenAlsoWhereTheFirstRowEndsEmpty) {
  EXPECT_THAT(masses(read({"mz,s1,s2,s3\n1,700,1,2,\n2,800,4,5,6\n"})), ElementsAre(700, 800));
}

TEST_F(DescribedFeatures, RowNumbersWithoutAnyMzGiveAWarning) {
  read({"ID,s1,s2,s3\n1,1,2,3\n2,4,5,6\n"});
  EXPECT_TRUE(log.has_warning("features_without_mz"));
}

TEST_F(DescribedFeatures, NamesAndFormulasAreKeptAlsoInOurOwnFile) {
  const FeatureMatrix matrix =
      read({"# METASPACE\nmol_formula,adduct,mz,moleculeNames,moleculeIds,s1,s2,s3\n"
            "C42H82NO8P,M+H,760.585,\"PC(34:1), PE(37:1)\",H1,1,2,3\nC47H83O13P,M-H,885.55,,H2,4,5,6\n"});
  EXPECT_THAT(masses(matrix), ElementsAre(760.585, 885.55));
  EXPECT_THAT(names(matrix), ElementsAre("PC(34:1), PE(37:1) (C42H82NO8P M+H)", "C47H83O13P M-H"));
  EXPECT_EQ(matrix.values(2, 1), 6);
  EXPECT_EQ(names(read({written(matrix)})), names(matrix));
}

TEST_F(DescribedFeatures, IsomersKeepTheirOwnValuesAndCanBeToldApart) {
  const FeatureMatrix matrix = read({"m/z,CCS,s1,s2,s3\n760.585,290,1,2,3\n760.585,281,4,5,6\n"});
  EXPECT_THAT(names(matrix), ElementsAre("CCS 281", "CCS 290"));
  EXPECT_THAT(matrix.values.row(0), ElementsAre(4, 1));
  EXPECT_EQ(written(read({written(matrix)})), written(matrix));
  EXPECT_THAT(names(read({"m/z,s1,s2,s3\n760.585,1,2,3\n760.585,4,5,6\n"})),
              ElementsAre("isomer 1", "isomer 2"));
}

TEST_F(DescribedFeatures, AWordAmongTheValuesOfASampleIsRefused) {
  EXPECT_TRUE(test::refuses([&] { read({"ID,m/z,s1,s2,s3\n1,760.585,1,low,3\n2,885.55,4,5,6\n"}); },
                            io::ErrorKind::Parse, {"'s2'", "'low'"}));
}

TEST_F(ForeignTables, ARowOfClassesMayStandAboveOrBelowTheNames) {
  for (const char* head : {"ID,m/z,s1,s2,s3\nclass,,a,a,b\n", ",class,a,a,b\nID,m/z,s1,s2,s3\n"})
    EXPECT_EQ(written(read({std::string(head) + "1,760.585,1,2,3\n2,885.55,4,5,6\n"})),
              "unit\tclass\t760.585\t885.55\ns1\ta\t1\t4\ns2\ta\t2\t5\ns3\tb\t3\t6\n")
        << head;
}

TEST_F(ForeignTables, AClinicalTableGivesTheClassByItsDiagnosis) {
  label("patient,age,diagnosis\np,50,AD\nq,60,healthy\n");
  EXPECT_EQ(written(read({"patient,500,600\np,1,2\nq,3,4\n"})),
            "unit\tclass\t500\t600\np\tAD\t1\t2\nq\thealthy\t3\t4\n");
  EXPECT_EQ(read({"patient,class,500\np,x,1\nq,y,3\n"}).rows.at(0).class_name, "x");
}

TEST_F(ForeignTables, MassesThatDifferALittleAreOneAndWhatATableLacksIsNotZero) {
  const std::string first = "unit,class,500,600,700,800,900\np,a,1,2,3,4,5\n";
  const std::string second = "unit,class,500.002,600.002,800.004,900.004\nq,b,6,7,8,9\n";
  const FeatureMatrix matrix = read({first, second});
  EXPECT_THAT(masses(matrix), ::testing::Pointwise(DoubleNear(1e-9), {500.001, 600.001, 800.002, 900.002}));
  EXPECT_THAT(matrix.values.row(0), ElementsAre(1, 2, 4, 5));
  EXPECT_THAT(matrix.values.row(1), ElementsAre(6, 7, 8, 9));
  ASSERT_TRUE(log.has_warning("unshared_features"));
  EXPECT_THAT(log.warnings().front().text, HasSubstr("m/z 700"));
  EXPECT_EQ(written(read({second, first})), written(matrix));
}

TEST_F(ForeignTables, AFeatureWithTwoPossibleCounterpartsIsNotGuessed) {
  const FeatureMatrix matrix = read({"unit,class,500,599.9995,600.0005,700\np,a,1,2,3,4\n",
                                     "unit,class,500.0001,600.0001,700.0001\nq,b,5,6,7\n"});
  EXPECT_THAT(matrix.values.row(1), ElementsAre(5, 7));
}

TEST_F(ForeignTables, ListsOfDifferentStudiesAreNotMerged) {
  EXPECT_TRUE(test::refuses(
      [&] {
        read({"unit,class,500,600,700\np,a,1,2,3\n", "unit,class,501,620,699\nq,b,1,2,3\n"});
      },
      io::ErrorKind::Incompatible, {"part0", "part1", "one list of features"}));
}

/// Intensities of 20 units and 60 features, whose levels span three orders of magnitude.
class ScaledValues : public ForeignTables {
 protected:
  ScaledValues() {
    std::mt19937 random(1);
    std::normal_distribution<double> normal;
    for (int j = 0; j < 60; ++j) {
      for (double& value : intensities.col(j))
        value = 100 * std::exp(0.115 * j + (0.2 + 0.1 * (j % 3)) * normal(random));
    }
  }

  FeatureMatrix read_values(const Eigen::ArrayXXd& values) {
    FeatureMatrix matrix;
    for (int j = 0; j < values.cols(); ++j)
      matrix.windows.push_back({500.5 + 7 * j});
    for (int unit = 0; unit < values.rows(); ++unit)
      matrix.rows.push_back({io::concat('u', 10 + unit), unit < 10 ? "a" : "b", {}});
    matrix.values = values;
    return read({written(matrix)});
  }

  static Eigen::ArrayXXd centred(const Eigen::ArrayXXd& values) {
    return values.rowwise() - values.colwise().mean();
  }

  Eigen::ArrayXXd intensities{20, 60};
};

TEST_F(ScaledValues, CentredLogarithmsGiveTheRatiosBack) {
  const Eigen::ArrayXXd logs = intensities.log() / std::log(2);
  for (const Eigen::ArrayXXd& values : {Eigen::ArrayXXd(logs - logs.mean()), centred(logs)}) {
    const FeatureMatrix matrix = read_values(values);
    EXPECT_NEAR(matrix.values(0, 7) / matrix.values(1, 7), intensities(0, 7) / intensities(1, 7), 1e-9);
  }
  EXPECT_TRUE(log.has_warning("log_values"));
}

TEST_F(ScaledValues, FeaturesThatWereEachScaledAreKnownAsSuch) {
  const Eigen::ArrayXXd above = intensities.rowwise() - intensities.colwise().minCoeff();
  const Eigen::ArrayXXd ranges = above.rowwise() / above.colwise().maxCoeff();
  const Eigen::ArrayXXd around = centred(intensities);
  const Eigen::ArrayXXd scores = around.rowwise() / around.square().colwise().mean().sqrt();
  const Eigen::ArrayXXd pareto = around.rowwise() / around.square().colwise().mean().sqrt().sqrt();
  for (const Eigen::ArrayXXd& values : {ranges, Eigen::ArrayXXd(100 * ranges), around, scores, pareto})
    EXPECT_EQ(read_values(values).normalization, kScaledByFeature);
  foreign.scale = Scale::Linear;
  EXPECT_EQ(read_values(ranges).normalization, "");
}

TEST_F(ScaledValues, IntensitiesInAnyUnitStayAsTheyAre) {
  const Eigen::ArrayXXd shares = intensities.colwise() / intensities.rowwise().sum();
  const Eigen::ArrayXXd of_base_peak = intensities.colwise() / intensities.rowwise().maxCoeff();
  const Eigen::ArrayXXd of_largest = intensities.rowwise() / intensities.colwise().maxCoeff();
  const Eigen::ArrayXXd less_baseline = (intensities - 150) / 10000;
  Eigen::ArrayXXd sparse = intensities;
  sparse.topRows(14) = 0;
  sparse.row(0) = -5;
  for (const Eigen::ArrayXXd& values : {intensities, shares, of_base_peak, of_largest, less_baseline, sparse})
    EXPECT_TRUE(read_values(values).values == values.matrix());
  EXPECT_TRUE(log.warnings().empty());
}

}  // namespace
}  // namespace multipfa::matrix
