// Tests 200 features of 40 units, of which the first three features differ between the classes.

#include <iostream>
#include <random>

#include "multipfa/stats/compare.h"

int main() {
  namespace stats = multipfa::stats;
  std::mt19937 generator(1);
  std::normal_distribution<double> noise;
  Eigen::MatrixXd values = Eigen::MatrixXd::NullaryExpr(40, 200, [&] { return noise(generator); });
  values.bottomLeftCorner(20, 3).array() += 3;

  stats::Design design;
  design.class_names = {"control", "tumour"};
  design.classes.assign(20, 0);
  design.classes.resize(40, 1);

  const auto results = stats::compare_classes(values, design, {{.tested = 1, .baseline = 0}}, {});
  for (std::size_t feature = 0; feature < results[0].tests.size(); ++feature) {
    const stats::FeatureTest& test = results[0].tests[feature];
    if (test.significant)
      std::cout << "feature " << feature << ": z " << test.z << ", FDP " << test.fdp << '\n';
  }
}
