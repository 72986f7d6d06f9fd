#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <map>
#include <set>
#include <sstream>

#include "multipfa/stats/fdp.h"
#include "studies.h"
#include "support/files.h"

namespace multipfa::stats {
namespace {

using Table = std::vector<std::vector<std::string>>;

/// Without the header.
Table read_table(const std::filesystem::path& path) {
  std::ifstream in(path);
  Table table;
  std::string line;
  std::getline(in, line);
  while (std::getline(in, line)) {
    std::istringstream cells(line);
    table.emplace_back();
    for (std::string cell; std::getline(cells, cell, '\t');)
      table.back().push_back(cell);
  }
  return table;
}

struct RealStudy {
  Eigen::MatrixXd values;
  Design design;
  std::vector<ClassPair> pairs;
};

/// The last class in sorted order is the baseline unless one is named.
RealStudy read_study(const std::filesystem::path& path, const std::string& baseline) {
  const Table table = read_table(path);
  std::set<std::string> sorted;
  for (const auto& row : table)
    sorted.insert(row[1]);
  RealStudy study;
  study.design.class_names.assign(sorted.begin(), sorted.end());
  const auto number = [&](const std::string& name) {
    return static_cast<int>(std::distance(sorted.begin(), sorted.find(name)));
  };
  study.values.resize(std::ssize(table), std::ssize(table[0]) - 2);
  for (Eigen::Index i = 0; i < study.values.rows(); ++i) {
    study.design.classes.push_back(number(table[i][1]));
    for (Eigen::Index j = 0; j < study.values.cols(); ++j)
      study.values(i, j) = std::stod(table[i][j + 2]);
  }
  const int base = number(baseline.empty() ? *sorted.rbegin() : baseline);
  for (int c = 0; c < std::ssize(sorted); ++c) {
    if (c != base)
      study.pairs.push_back({c, base});
  }
  return study;
}

double percentile_99(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values[values.size() * 99 / 100];
}

TEST(SharedData, TheAuthorsResultsAreReproducedOnTheProstateStudy) {
  SKIP_WITHOUT_SHARED();
  const RealStudy study = read_study(test::shared_path("data/studies/prostate/binned.tsv"), "control");
  for (const std::string name : {"L1", "L2"}) {
    TestOptions options = unshuffled(Method::Published);
    options.pfa = {3, name == "L1" ? Regression::L1 : Regression::L2};
    const auto results = compare_classes(study.values, study.design, study.pairs, options);
    const Table theirs = read_table(test::shared_path("reference/prostate_authors_" + name + "_tests.tsv"));
    ASSERT_EQ(std::ssize(theirs), 2 * study.values.cols());
    std::vector<double> z, adjusted, beta;
    std::map<std::string, std::size_t> seen;
    for (const auto& row : theirs) {
      const PairResult& result = results[row[1] == study.design.class_names[results[0].pair.tested] ? 0 : 1];
      const std::size_t j = seen[row[1]]++;
      ASSERT_EQ(result.effects[j].status, Status::Ok);
      beta.push_back(std::abs(result.effects[j].beta / std::stod(row[3]) - 1));
      z.push_back(std::abs(result.tests[j].z - std::stod(row[4])));
      adjusted.push_back(std::abs(result.tests[j].p_adjusted - std::stod(row[5])));
    }
    EXPECT_LT(percentile_99(z), 0.01);
    EXPECT_LT(percentile_99(adjusted), 0.01);
    EXPECT_LT(percentile_99(beta), 0.01);
    RecordProperty("z_" + name, ::testing::PrintToString(percentile_99(z)));
    RecordProperty("p_adjusted_" + name, ::testing::PrintToString(percentile_99(adjusted)));
  }
}

struct OracleCase {
  std::string study;
  Method method;
  int factors;
  Regression regression;
};

std::string method_of(const OracleCase& c) {
  return c.method == Method::Robust ? "robust" : "published";
}

std::string regression_of(const OracleCase& c) {
  return c.regression == Regression::L1 ? "L1" : "L2";
}

std::ostream& operator<<(std::ostream& out, const OracleCase& c) {
  return out << c.study << '_' << method_of(c) << '_' << c.factors << '_' << regression_of(c);
}

class NumpyOracle : public ::testing::TestWithParam<OracleCase> {};

TEST_P(NumpyOracle, Agrees) {
  SKIP_WITHOUT_SHARED();
  const OracleCase& c = GetParam();
  const auto matrix = test::shared_path("data/studies/" + c.study + "/binned.tsv");
  const RealStudy study = read_study(matrix, c.study == "prostate" ? "control" : "");
  const test::Scratch scratch;
  std::ostringstream command;
  command << "OPENBLAS_NUM_THREADS=1 /usr/bin/python3 -B " << test::shared_path("reference/reference.py")
          << ' ' << matrix << " '" << study.design.class_names[study.pairs[0].baseline] << "' "
          << method_of(c) << ' ' << c.factors << ' ' << regression_of(c) << " > " << scratch / "tests.tsv";
  ASSERT_EQ(std::system(command.str().c_str()), 0);
  const Table theirs = read_table(scratch / "tests.tsv");
  ASSERT_EQ(std::ssize(theirs), std::ssize(study.pairs) * study.values.cols());

  TestOptions options = unshuffled(c.method);
  options.pfa = {c.factors > 0 ? std::optional(c.factors) : std::nullopt, c.regression};
  double z = 0, fdp = 0, adjusted = 0;
  auto row = theirs.begin();
  for (const PairResult& result : compare_classes(study.values, study.design, study.pairs, options)) {
    for (const FeatureTest& ours : result.tests) {
      ASSERT_FALSE(std::isnan(ours.z + ours.fdp + ours.p_adjusted));
      z = std::max(z, std::abs(ours.z - std::stod((*row)[3])));
      fdp = std::max(fdp, std::abs(ours.fdp - std::strtod((*row)[5].c_str(), nullptr)));
      adjusted = std::max(adjusted, std::abs(ours.p_adjusted - std::strtod((*row)[6].c_str(), nullptr)));
      ++row;
    }
  }
  EXPECT_LT(z, 1e-6);
  EXPECT_LT(fdp, 1e-4);
  EXPECT_LT(adjusted, 1e-4);
  RecordProperty("z", ::testing::PrintToString(z));
  RecordProperty("fdp", ::testing::PrintToString(fdp));
}

INSTANTIATE_TEST_SUITE_P(SharedData, NumpyOracle,
                         ::testing::Values(OracleCase{"prostate", Method::Robust, 0, Regression::L1},
                                           OracleCase{"prostate", Method::Published, 3, Regression::L2},
                                           OracleCase{"prostate", Method::Published, 0, Regression::L1},
                                           OracleCase{"breast", Method::Robust, 0, Regression::L1},
                                           OracleCase{"breast", Method::Robust, 3, Regression::L2},
                                           OracleCase{"breast", Method::Published, 3, Regression::L1}),
                         ::testing::PrintToStringParamName());

}  // namespace
}  // namespace multipfa::stats
