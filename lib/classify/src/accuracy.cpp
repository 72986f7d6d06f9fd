#include "multipfa/classify/accuracy.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace multipfa::classify {
namespace {

/// In a cross-validation, one unit helps to classify another and that one helps to classify the first. Where
/// the classes do not differ, this pairing doubles the variance of a linear rule's accuracy, as for any
/// degenerate U-statistic. docs/validation.md has the coverage.
constexpr double kVarianceInFolds = 2;

/// How many times the variance grows because the rows of one unit are right or wrong together.
double design_effect(const Eigen::VectorXd& right, const Labelling& labelling,
                     const Eigen::VectorXd& shares) {
  const std::vector<int> sizes = labelling.class_sizes();
  std::map<int, double> of_unit;
  double apart = 0;
  for (Eigen::Index row = 0; row < right.size(); ++row) {
    const double part = (right[row] - shares[labelling.classes[row]]) / sizes[labelling.classes[row]];
    of_unit[labelling.units[row]] += part;
    apart += part * part;
  }
  double together = 0;
  for (const auto& [unit, sum] : of_unit)
    together += sum * sum;
  return together > apart ? together / apart : 1;
}

std::array<double, 2> wilson_interval(double share, double count) {
  // The normal quantile of 0.975.
  constexpr double kZ = 1.959964;
  const double added = kZ * kZ / count;
  const double reach = std::sqrt(added * std::max(share * (1 - share), 0.0) + added * added / 4);
  return {(share + added / 2 - reach) / (1 + added), (share + added / 2 + reach) / (1 + added)};
}

RocCurve roc_curve(const std::vector<Eigen::MatrixXd>& repeats, const Labelling& labelling, int positive) {
  // Finer steps would not show in a figure.
  constexpr double kLeastStep = 0.004;
  const std::vector<int> sizes = labelling.class_sizes();
  std::map<double, std::array<double, 2>, std::greater<>> steps;
  for (const Eigen::MatrixXd& probabilities : repeats) {
    for (Eigen::Index row = 0; row < probabilities.rows(); ++row) {
      const int own = labelling.classes[row];
      const double classes = own == positive ? 1 : labelling.class_count - 1;
      steps[probabilities(row, positive)].at(own == positive ? 1 : 0) +=
          1 / (classes * sizes[own] * static_cast<double>(repeats.size()));
    }
  }
  RocCurve curve{{{0, 0}}};
  std::array<double, 2> at{};
  for (const auto& [threshold, step] : steps) {
    curve.area += step[0] * (at[1] + step[1] / 2);
    at = {at[0] + step[0], at[1] + step[1]};
    if (at[0] + at[1] >= curve.points.back()[0] + curve.points.back()[1] + kLeastStep)
      curve.points.push_back(at);
  }
  curve.points.push_back({1, 1});
  return curve;
}

}  // namespace

Accuracy balanced_accuracy(const Eigen::VectorXd& right, const Labelling& labelling, Tested tested) {
  const std::vector<int> sizes = labelling.class_sizes();
  Eigen::VectorXd shares = Eigen::VectorXd::Zero(labelling.class_count);
  for (Eigen::Index row = 0; row < right.size(); ++row)
    shares[labelling.classes[row]] += right[row];
  for (int k = 0; k < labelling.class_count; ++k)
    shares[k] /= std::max(sizes[k], 1);
  const double inflation =
      design_effect(right, labelling, shares) * (tested == Tested::InFolds ? kVarianceInFolds : 1);
  // The classes' intervals are added in squares (Newcombe 1998), so a tiny class keeps its doubt even if all
  // of its units are right.
  double below = 0;
  double above = 0;
  double classes = 0;
  for (int k = 0; k < labelling.class_count; ++k) {
    if (sizes[k] == 0)
      continue;
    const auto [low, high] = wilson_interval(shares[k], sizes[k] / inflation);
    below = std::hypot(below, shares[k] - low);
    above = std::hypot(above, high - shares[k]);
    ++classes;
  }
  const double value = shares.sum() / classes;
  return {value, std::max(value - below / classes, 0.0), std::min(value + above / classes, 1.0),
          1.0 / labelling.class_count};
}

Performance performance_of(const std::vector<Eigen::MatrixXd>& repeats, const Labelling& labelling) {
  // Tenths of probability, as calibration plots usually have them.
  constexpr int kBins = 10;
  const std::vector<int> sizes = labelling.class_sizes();
  const Eigen::Index rows = std::ssize(labelling.classes);
  const auto count = static_cast<double>(repeats.size());
  Performance performance;
  performance.probabilities.setZero(rows, labelling.class_count);
  performance.right.setZero(rows);
  performance.confusion.setZero(labelling.class_count, labelling.class_count);
  std::map<int, CalibrationBin> bins;
  for (const Eigen::MatrixXd& probabilities : repeats) {
    performance.probabilities += probabilities;
    for (Eigen::Index row = 0; row < rows; ++row) {
      const int own = labelling.classes[row];
      int predicted = 0;
      const double stated = probabilities.row(row).maxCoeff(&predicted);
      performance.right[row] += predicted == own ? 1 : 0;
      ++performance.confusion(own, predicted);
      const double weight = 1 / (count * sizes[own] * labelling.class_count);
      CalibrationBin& bin = bins[std::min(static_cast<int>(stated * kBins), kBins - 1)];
      bin = {bin.stated + weight * stated, bin.observed + (predicted == own ? weight : 0),
             bin.share + weight};
    }
  }
  performance.probabilities /= count;
  performance.right /= count;
  performance.confusion /= count;
  for (const auto& [place, bin] : bins)
    performance.calibration.push_back({bin.stated / bin.share, bin.observed / bin.share, bin.share});
  for (int k = 0; k < labelling.class_count; ++k)
    performance.curves.push_back(roc_curve(repeats, labelling, k));
  performance.accuracy = balanced_accuracy(performance.right, labelling, Tested::InFolds);
  return performance;
}

}  // namespace multipfa::classify
