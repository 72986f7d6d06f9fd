#include <gmock/gmock.h>

#include <set>

#include "drawn_study.h"

namespace multipfa::classify {
namespace {

using test::DrawnStudy;

CrossValidation validated(const DrawnStudy& study, const Folds& folds) {
  const auto result = cross_validate(study.matrix.values, study.labelling, folds, {});
  if (!result)
    throw std::logic_error("too few units");
  return *result;
}

TEST(Folds, KeepAUnitTogetherAndSpreadATinyClass) {
  Labelling labelling = DrawnStudy({20, 20, 3}, 1, 0).labelling;
  for (int row = 20; row < 42; ++row)
    labelling.units[row] = row % 20;
  const Folds repeats = usual_folds(labelling);
  EXPECT_EQ(std::set(repeats.begin(), repeats.end()).size(), 10);
  for (const std::vector<int>& folds : repeats) {
    for (int row = 20; row < 42; ++row)
      EXPECT_EQ(folds[row], folds[row % 20]);
    EXPECT_EQ(std::set(folds.begin() + 40, folds.end()).size(), 3);
    EXPECT_EQ(std::set(folds.begin(), folds.end()).size(), 10);
  }
}

TEST(CrossValidation, LetsNothingOfAFoldReachItsClassifier) {
  DrawnStudy study({20, 20}, 30, 2);
  // The rows 0 and 20 are one unit, and lie in different batches.
  study.labelling.units[20] = 0;
  std::vector<int> folds(40);
  for (int row = 0; row < 40; ++row)
    folds[row] = row % 3;
  const Eigen::MatrixXd before = validated(study, {folds}).performance.probabilities;
  for (const int row : {3, 6, 20}) {
    study.matrix.values.row(row).reverseInPlace();
    study.labelling.classes[row] = 1 - study.labelling.classes[row];
  }
  const Eigen::MatrixXd after = validated(study, {folds}).performance.probabilities;
  EXPECT_EQ(before(0, 0), after(0, 0));
  EXPECT_NE(before(1, 0), after(1, 0));
}

TEST(CrossValidation, IsAtChanceWhereNothingDiffers) {
  double mean = 0;
  int covered = 0;
  for (std::uint64_t seed = 1; seed <= 100; ++seed) {
    const DrawnStudy study({8, 24}, 100, 0, seed);
    const Accuracy accuracy = validated(study, {deal_folds(study.labelling, 10, 1)}).performance.accuracy;
    mean += accuracy.value / 100;
    covered += accuracy.low <= 0.5 && 0.5 <= accuracy.high ? 1 : 0;
  }
  EXPECT_NEAR(mean, 0.5, 0.03);
  EXPECT_GE(covered, 90);
}

TEST(Accuracy, HasTheIntervalOfWilsonAndNewcombe) {
  const Labelling labelling = DrawnStudy({3, 100}, 1, 0).labelling;
  const Accuracy accuracy = balanced_accuracy(Eigen::VectorXd::Ones(103), labelling, Tested::OnNewUnits);
  // With n of n right, Wilson's interval reaches down by z² / (n + z²).
  EXPECT_NEAR(accuracy.low, 1 - std::hypot(3.8415 / 6.8415, 3.8415 / 103.8415) / 2, 1e-4);
  EXPECT_DOUBLE_EQ(accuracy.high, 1);
}

TEST(Accuracy, CountsRowsThatFailTogetherAsOneUnit) {
  Labelling labelling = DrawnStudy({20, 20}, 1, 0).labelling;
  Eigen::VectorXd right = Eigen::VectorXd::Ones(40);
  right.head(5).setZero();
  right.segment(20, 5).setZero();
  const Accuracy apart = balanced_accuracy(right, labelling, Tested::InFolds);
  for (int& unit : labelling.units)
    unit %= 20;
  EXPECT_NEAR(balanced_accuracy(right, labelling, Tested::OnNewUnits).low, apart.low, 1e-12);
}

TEST(Performance, IsCountedByHand) {
  Eigen::MatrixXd probabilities(5, 2);
  probabilities.col(0) << 0.95, 0.75, 0.35, 0.65, 0.15;
  probabilities.col(1) = 1 - probabilities.col(0).array();
  const Performance performance =
      performance_of({probabilities, probabilities}, DrawnStudy({3, 2}, 1, 0).labelling);
  EXPECT_DOUBLE_EQ(performance.accuracy.value, (2.0 / 3 + 0.5) / 2);
  EXPECT_THAT(performance.confusion.reshaped(), ::testing::ElementsAre(2, 1, 1, 1));
  EXPECT_NEAR(performance.curves[0].area, 5.0 / 6, 1e-12);
  EXPECT_NEAR(performance.calibration.front().stated, 0.65, 1e-12);
  EXPECT_EQ(performance.calibration.front().observed, 0);
}

/// The first batch has `share` of the first class and the rest of the second, and is higher in five features.
labels::Batching add_batches(DrawnStudy& study, double share, double factor) {
  labels::Batching batching{"slide", true, {}};
  const int size = study.labelling.class_sizes().front();
  for (int row = 0; row < 2 * size; ++row) {
    const bool is_first = row % size < size * (row < size ? share : 1 - share);
    study.matrix.values.row(row).tail(5) *= is_first ? factor : 1;
    batching.batch_of[{study.matrix.rows[row].unit, study.matrix.rows[row].class_name}] =
        is_first ? "1" : "2";
  }
  return batching;
}

TEST(BatchCheck, VoidsAnAccuracyThatComesFromTheSlide) {
  DrawnStudy study({50, 50}, 30, 0);
  io::Log log;
  const Training training = study.trained(log, {add_batches(study, 0.8, 3)});
  EXPECT_GT(training.model.accuracy.value, 0.7);
  EXPECT_TRUE(log.has_warning("batch_effect"));
  EXPECT_EQ(training.model.doubts.back().kind, "batch_effect");
}

TEST(BatchCheck, PassesMixedSlidesAndDoubtsAClassOnItsOwn) {
  DrawnStudy mixed({30, 30}, 30, 3);
  io::Log log;
  EXPECT_GT(mixed.trained(log, {add_batches(mixed, 0.5, 1.5)})
                .batch_checks.at(0)
                .accuracy.value_or(Accuracy())
                .value,
            0.85);
  EXPECT_THAT(log.warnings(), ::testing::IsEmpty());
  DrawnStudy apart({30, 30}, 30, 3);
  EXPECT_FALSE(apart.trained(log, {add_batches(apart, 1, 1.5)}).batch_checks.at(0).accuracy);
  EXPECT_TRUE(log.has_warning("class_follows_batch"));
}

TEST(BatchCheck, DoubtsAMarkerThatShiftsBetweenSlides) {
  DrawnStudy study({100, 100}, 30, 0);
  study.matrix.values.topRightCorner(100, 1) *= 3.5;
  io::Log log;
  study.trained(log, {add_batches(study, 0.5, 2)});
  EXPECT_TRUE(log.has_warning("worse_on_new_batch"));
}

}  // namespace
}  // namespace multipfa::classify
