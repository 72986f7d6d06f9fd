#include <gmock/gmock.h>

#include "drawn_study.h"
#include "penalty_path.h"
#include "tuning.h"

namespace multipfa::classify {
namespace {

using test::DrawnStudy;

Prediction predict_row(const Classifier& classifier, const Eigen::MatrixXd& values, Eigen::Index row) {
  return predict(classifier, values(row, classifier.molecules));
}

TEST(PenaltyPath, MeetsTheConditionsOfTheOptimum) {
  const DrawnStudy study({12, 30, 20}, 40, 2);
  Eigen::MatrixXf values = study.matrix.values.array().log().cast<float>() / 0.3F;
  values.rowwise() -= values.colwise().mean();
  const Eigen::VectorXf row_weights = balanced_weights(study.labelling);
  PenaltyPath path(values, study.labelling, row_weights);
  float penalty = path.highest_penalty();
  for (int step = 0; step < 12; ++step)
    path.fit(penalty *= 0.8F);

  Eigen::MatrixXf weights = Eigen::MatrixXf::Zero(values.cols(), 3);
  weights(path.panel(), Eigen::all) = path.weights();
  Eigen::MatrixXf errors = ((values * weights).rowwise() + path.intercepts().transpose()).array().exp();
  for (Eigen::Index row = 0; row < errors.rows(); ++row) {
    errors.row(row) /= errors.row(row).sum();
    errors(row, study.labelling.classes[row]) -= 1;
    errors.row(row) *= row_weights[row];
  }
  ASSERT_THAT(path.panel().size(), ::testing::AllOf(::testing::Gt(3), ::testing::Lt(35)));
  EXPECT_LT(errors.colwise().sum().norm(), 0.05 * penalty);
  const float lasso = PenaltyPath::kLassoShare * penalty;
  for (Eigen::Index j = 0; j < values.cols(); ++j) {
    const Eigen::RowVectorXf gradient =
        values.col(j).transpose() * errors + (penalty - lasso) * weights.row(j);
    const float violation = weights.row(j).isZero(0)
                                ? gradient.norm() - lasso
                                : (gradient + lasso * weights.row(j).normalized()).norm();
    EXPECT_LT(violation, 0.05 * penalty) << j;
  }
}

TEST(Classifier, IsCalibratedAndFairToASmallClass) {
  double stated = 0;
  Eigen::Array2d right = Eigen::Array2d::Zero();
  const DrawnStudy fresh({100, 100}, 60, 1.2, 99);
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    const DrawnStudy study({25, 150}, 60, 1.2, seed);
    const Classifier classifier = train(study.matrix.values, study.labelling, {});
    for (Eigen::Index row = 0; row < 200; ++row) {
      const Prediction prediction = predict_row(classifier, fresh.matrix.values, row);
      stated += prediction.probabilities.maxCoeff() / 4000;
      right[fresh.labelling.classes[row]] +=
          prediction.best() == fresh.labelling.classes[row] ? 1.0 / 2000 : 0;
    }
  }
  // The best possible rule gets 80% of each class right.
  EXPECT_GT(right.minCoeff(), 0.65);
  EXPECT_GT(right.mean(), 0.75);
  EXPECT_NEAR(stated, right.mean(), 0.04);
}

TEST(Classifier, IgnoresTheScaleOfAUnitUnlessItIsKept) {
  const DrawnStudy study({15, 15}, 40, 3);
  const Eigen::MatrixXd brighter = 3 * study.matrix.values;
  const Classifier rescaling = train(study.matrix.values, study.labelling, {});
  EXPECT_TRUE(
      predict_row(rescaling, brighter, 0)
          .probabilities.isApprox(predict_row(rescaling, study.matrix.values, 0).probabilities, 1e-5));
  EXPECT_LT(predict_row(rescaling, brighter, 0).strangeness, 1);
  EXPECT_GT(
      predict_row(train(study.matrix.values, study.labelling, {.keep_scale = true}), brighter, 0).strangeness,
      1);
}

TEST(Classifier, TellsStrangersFromNewUnits) {
  const DrawnStudy study({6, 6}, 80, 4);
  const Classifier classifier = train(study.matrix.values, study.labelling, {});
  const Eigen::MatrixXd fresh = DrawnStudy({50, 50}, 80, 4, 2).matrix.values;
  const Eigen::MatrixXd strangers = fresh.rowwise().reverse();
  for (Eigen::Index row = 0; row < fresh.rows(); ++row) {
    EXPECT_LT(predict_row(classifier, fresh, row).strangeness, 1);
    EXPECT_GT(predict_row(classifier, strangers, row).strangeness, 1);
  }
  EXPECT_GT(predict_row(classifier, 0 * fresh, 0).strangeness, 1);
}

}  // namespace
}  // namespace multipfa::classify
