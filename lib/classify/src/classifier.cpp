#include "multipfa/classify/classifier.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "multipfa/io/quantile.h"
#include "penalty_path.h"
#include "tuning.h"

namespace multipfa::classify {
namespace {

// The scale and the logarithm follow those of the method `moderated`, but share no code with lib/stats. A
// test finds them anew from all units, whereas a classifier must keep them to treat one new unit alone.

using Eigen::Index;

/// A median or a mean of more would hardly be more exact.
constexpr std::size_t kMostWitnesses = 300;
/// With fewer, the markers themselves would set the scale.
constexpr std::size_t kFewestForScale = 20;

template <typename Holds>
Rows witnesses(Index columns, const Holds& holds) {
  Rows all;
  for (Index j = 0; j < columns; ++j) {
    if (holds(j))
      all.push_back(j);
  }
  Rows some(std::min(all.size(), kMostWitnesses));
  for (std::size_t i = 0; i < some.size(); ++i)
    some[i] = all[i * all.size() / some.size()];
  return some;
}

/// The medians of molecules that nine rows in ten have, and 0 for the others.
Eigen::VectorXd typical_values(const Eigen::MatrixXd& values) {
  const Rows common = witnesses(
      values.cols(), [&](Index j) { return 10 * (values.col(j).array() > 0).count() >= 9 * values.rows(); });
  Eigen::VectorXd typical = Eigen::VectorXd::Zero(values.cols());
  if (common.size() < kFewestForScale)
    return typical;
  for (const Index j : common) {
    std::vector<double> column(values.col(j).begin(), values.col(j).end());
    typical[j] = io::median_of(column);
  }
  return typical;
}

template <typename Values>
double scale_of(const Values& values, const Eigen::VectorXd& typical) {
  std::vector<double> ratios;
  for (Index j = 0; j < typical.size(); ++j) {
    if (typical[j] > 0 && values[j] > 0)
      ratios.push_back(values[j] / typical[j]);
  }
  return ratios.empty() ? 1 : io::median_of(ratios);
}

/// Eigen's own asinh takes one value at a time.
Eigen::ArrayXf asinh_of(const Eigen::ArrayXd& ratios) {
  // Its square still fits a float.
  constexpr double kLargestToSquare = 1e15;
  const Eigen::ArrayXf bounded = ratios.min(kLargestToSquare).max(-kLargestToSquare).cast<float>();
  const Eigen::ArrayXf sizes = (bounded.abs() + (bounded.square() + 1).sqrt()).log();
  return (bounded < 0).select(-sizes, sizes);
}

/// The root mean square over some molecules, in standard deviations.
double distance_to_nearest_class(const Classifier& classifier, const Eigen::VectorXd& logs,
                                 const Rows& places) {
  Eigen::ArrayXd squares = Eigen::ArrayXd::Zero(classifier.class_means.cols());
  for (const Index j : places)
    squares +=
        ((classifier.class_means.row(j).transpose().array() - logs[j]) / classifier.spreads[j]).square();
  return places.empty() ? 0 : std::sqrt(squares.minCoeff() / static_cast<double>(places.size()));
}

/// `logs` is rows by the classifier's molecules.
void describe_training_units(const Eigen::MatrixXd& logs, const Labelling& labelling,
                             Classifier& classifier) {
  // The usual variance counts as this many units, so that no molecule seems steadier than a few can show.
  constexpr double kPriorUnits = 4;
  // About 5% of a value, which a new measurement may always add. A lower floor calls more units unlike.
  constexpr double kLeastSpread = 0.05;
  const std::vector<int> sizes = labelling.class_sizes();
  classifier.class_means.setZero(logs.cols(), labelling.class_count);
  for (Index row = 0; row < logs.rows(); ++row)
    classifier.class_means.col(labelling.classes[row]) += logs.row(row) / sizes[labelling.classes[row]];
  const Eigen::ArrayXd squares =
      (logs.transpose() - classifier.class_means(Eigen::all, labelling.classes)).rowwise().squaredNorm();
  const auto df = static_cast<double>(std::max<Index>(logs.rows() - labelling.class_count, 1));
  classifier.spreads =
      ((squares + kPriorUnits * squares.mean() / df) / (df + kPriorUnits)).sqrt().max(kLeastSpread);

  const auto reach_over = [&](const Rows& places) {
    std::vector<double> distances;
    for (Index row = 0; row < logs.rows(); ++row) {
      // As far as it would lie from a mean that it had no part in.
      const double size = std::max(sizes[labelling.classes[row]], 2);
      distances.push_back(distance_to_nearest_class(classifier, logs.row(row), places) * size / (size - 1));
    }
    // A new slide that adds twice the variance of the patients puts a unit at the root of 3, and few
    // molecules add chance to that. Tails that are heavier than normal show in the training units.
    const double by_chance =
        std::sqrt(3.0) + 3 / std::sqrt(std::max(static_cast<double>(places.size()), 1.0));
    return std::max(by_chance, 1.5 * io::quantile_of(distances, 0.95));
  };
  classifier.reach = reach_over(witnesses(logs.cols(), [](Index) { return true; }));
  classifier.reach_in_panel = reach_over(classifier.panel);
}

}  // namespace

Classifier train(const Eigen::MatrixXd& values, const Labelling& labelling, const TrainOptions& options) {
  // As in the test of MultiPFA.
  constexpr double kBendInMeans = 0.25;
  // Less is the rounding of a constant.
  constexpr float kLeastDeviation = 1e-4F;
  const Eigen::VectorXd typical =
      options.keep_scale ? Eigen::VectorXd::Zero(values.cols()) : typical_values(values);
  Eigen::ArrayXd scales(values.rows());
  for (Index row = 0; row < values.rows(); ++row)
    scales[row] = scale_of(values.row(row), typical);

  const Eigen::VectorXf row_weights = balanced_weights(labelling);
  Eigen::MatrixXf standardised(values.rows(), values.cols());
  Eigen::VectorXd bends(values.cols());
  Eigen::VectorXf centres(values.cols());
  Eigen::VectorXf deviations(values.cols());
  for (Index j = 0; j < values.cols(); ++j) {
    const Eigen::ArrayXd scaled = values.col(j).array() / scales;
    const auto present = static_cast<double>((scaled != 0).count());
    bends[j] = present > 0 ? kBendInMeans * scaled.abs().sum() / present : 1;
    auto column = standardised.col(j);
    column = asinh_of(scaled / bends[j]);
    centres[j] = row_weights.dot(column);
    column.array() -= centres[j];
    deviations[j] = std::sqrt(row_weights.dot(column.cwiseAbs2()));
    column *= deviations[j] > kLeastDeviation ? 1 / deviations[j] : 0;
  }
  const TunedFit fit = fit_tuned(standardised, labelling);

  std::set<Index> read(fit.panel.begin(), fit.panel.end());
  for (const Rows& some :
       {witnesses(values.cols(), [&](Index j) { return typical[j] > 0; }),
        witnesses(values.cols(), [&](Index j) { return j == 0 || deviations[j] > kLeastDeviation; })})
    read.insert(some.begin(), some.end());
  Classifier classifier;
  const Rows& molecules = classifier.molecules = {read.begin(), read.end()};
  classifier.typical = typical(molecules);
  classifier.bends = bends(molecules);
  for (const Index j : fit.panel)
    classifier.panel.push_back(std::ranges::lower_bound(molecules, j) - molecules.begin());
  classifier.weights = fit.weights.array().colwise() / deviations(fit.panel).cast<double>().array();
  classifier.intercepts = fit.intercepts - classifier.weights.transpose() * centres(fit.panel).cast<double>();
  Eigen::MatrixXd logs(values.rows(), molecules.size());
  for (Index place = 0; place < logs.cols(); ++place)
    logs.col(place) =
        asinh_of(values.col(molecules[place]).array() / scales / classifier.bends[place]).cast<double>();
  describe_training_units(logs, labelling, classifier);
  return classifier;
}

int Prediction::best() const {
  return static_cast<int>(std::max_element(probabilities.begin(), probabilities.end()) -
                          probabilities.begin());
}

Prediction predict(const Classifier& classifier, const Eigen::VectorXd& values) {
  const Rows measured = witnesses(values.size(), [&](Index j) { return std::isfinite(values[j]); });
  // The scale of a few molecules would be another than that of all.
  if (!values(classifier.panel).allFinite() || 2 * values.array().isFinite().count() < values.size())
    return {};
  const Eigen::VectorXd logs =
      asinh_of(values.array() / scale_of(values, classifier.typical) / classifier.bends.array())
          .cast<double>();
  const Eigen::VectorXd scores =
      classifier.intercepts + classifier.weights.transpose() * logs(classifier.panel);
  return {
      softmax_rows<Eigen::MatrixXd>(scores.transpose()).transpose(),
      std::max(distance_to_nearest_class(classifier, logs, measured) / classifier.reach,
               distance_to_nearest_class(classifier, logs, classifier.panel) / classifier.reach_in_panel)};
}

}  // namespace multipfa::classify
