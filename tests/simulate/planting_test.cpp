#include "multipfa/simulate/planting.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

namespace multipfa::simulate {
namespace {

PlantedStudy normal_study() {
  Random random{1};
  Eigen::MatrixXd values = Eigen::MatrixXd::NullaryExpr(200, 1002, [&] { return 10 + random.normal(); });
  values.col(0).setConstant(0.1);
  values.col(1).tail(191).setZero();
  std::vector<int> classes(200);
  std::fill_n(classes.begin(), 100, 1);
  return {values, classes};
}

/// The class difference of each feature, within batches where there are any.
Eigen::VectorXd class_differences(const Trial& trial, const Layout& layout) {
  const auto mean_where = [&](Eigen::Index i) {
    double sum = 0;
    double count = 0;
    for (Eigen::Index k = 0; k < trial.values.rows(); ++k) {
      const bool together = layout.batches.empty() || layout.batches[k] == layout.batches[i];
      sum += together && trial.design.classes[k] == 0 ? 1 : 0;
      count += together ? 1 : 0;
    }
    return sum / count;
  };
  Eigen::VectorXd contrast(trial.values.rows());
  for (Eigen::Index i = 0; i < contrast.size(); ++i)
    contrast(i) = (trial.design.classes[i] == 0 ? 1 : 0) - mean_where(i);
  return trial.values.transpose() * contrast / contrast.squaredNorm();
}

TEST(PlantedStudy, PlantsEachEffectInItsShareOfTheUsableFeatures) {
  const PlantedStudy study = normal_study();
  EXPECT_EQ(study.features(), 1000);
  Random random{2};
  std::vector<std::ptrdiff_t> counts;
  for (const Effect effect :
       {Effect::Null, Effect::Sparse, Effect::Strong, Effect::Dense, Effect::Factor, Effect::Observed})
    counts.push_back(std::ranges::count(study.draw(effect, {8, 8}, random).differs, true));
  EXPECT_THAT(counts, testing::ElementsAre(0, 20, 10, 300, 600, 500));
}

TEST(PlantedStudy, AShiftIsThreeAndAHalfStandardErrorsInEveryDesign) {
  const PlantedStudy study = normal_study();
  Random random{2};
  for (const Layout& layout :
       {Layout{15, 100}, paired_layout(40), partly_paired_layout(40), confounded_layout(40)}) {
    const Trial trial = study.draw(Effect::Dense, layout, random);
    const Eigen::VectorXd differences = class_differences(trial, layout);
    double shift = 0;
    double squares = 0;
    for (Eigen::Index j = 0; j < differences.size(); ++j) {
      if (trial.differs[j])
        shift += std::abs(differences(j)) / 300;
      else
        squares += differences(j) * differences(j) / 700;
    }
    EXPECT_NEAR(shift / std::sqrt(squares), 3.5, 0.4) << layout.cases << " + " << layout.controls;
  }
}

TEST(PlantedStudy, SmallLayoutsAreAsDescribed) {
  EXPECT_THAT(partly_paired_layout(6).units, testing::ElementsAre(0, 1, 2, 3, 1, 2, 3, 4, 5));
  EXPECT_THAT(confounded_layout(6).batches, testing::ElementsAre(1, 0, 0, 0, 1, 1));
}

}  // namespace
}  // namespace multipfa::simulate
