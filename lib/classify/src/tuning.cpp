#include "tuning.h"

#include <algorithm>
#include <cmath>

#include "penalty_path.h"

namespace multipfa::classify {
namespace {

/// Each costs a whole path of penalties, within every outer fold.
constexpr int kInnerFolds = 5;
/// The path ends at 0.5% of the highest penalty, or where a quarter of the best one has brought nothing.
constexpr float kPenaltyStep = 0.8F;
constexpr int kMostSteps = 24;
constexpr int kPatience = 6;
/// What a molecule must gain in mean log loss to earn its place. docs/validation.md has the panels' sizes.
constexpr double kPriceOfMolecule = 0.0002;

struct Calibration {
  double slope = 0;
  double loss = 0;
};

/// The factor on held-out scores that makes them the best probabilities. As Platt (1999) does, it counts each
/// class as if one unit more had been wrong, so that a few units that are all right do not give certainty.
Calibration calibrate_scores(const Eigen::MatrixXd& scores, const Labelling& labelling) {
  // Above 0, so that the scores still rank the classes. A steeper slope would blow up the small weights at
  // the start of the path, which differ most between the folds.
  double low = 0.01;
  double high = 2;
  // They leave the slope uncertain by 0.5%.
  constexpr int kHalvings = 10;
  const std::vector<int> sizes = labelling.class_sizes();
  Eigen::MatrixXd targets(scores.rows(), scores.cols());
  for (Eigen::Index row = 0; row < scores.rows(); ++row) {
    const double doubt = 1.0 / (sizes[labelling.classes[row]] + 2);
    targets.row(row).setConstant(doubt / (labelling.class_count - 1));
    targets(row, labelling.classes[row]) = 1 - doubt;
  }
  const Eigen::VectorXd weights = balanced_weights(labelling).cast<double>();
  Calibration found;
  Eigen::MatrixXd chances;
  for (int halving = 0; halving < kHalvings; ++halving) {
    found.slope = std::sqrt(low * high);
    chances = softmax_rows<Eigen::MatrixXd>(found.slope * scores);
    (weights.dot((chances - targets).cwiseProduct(scores).rowwise().sum()) > 0 ? high : low) = found.slope;
  }
  found.loss = -weights.dot((targets.array() * chances.array().log()).matrix().rowwise().sum());
  return found;
}

}  // namespace

Eigen::VectorXf balanced_weights(const Labelling& labelling, const std::vector<int>& folds, int left_out) {
  Eigen::VectorXf weights(labelling.classes.size());
  std::vector<float> sizes(labelling.class_count);
  for (Eigen::Index row = 0; row < weights.size(); ++row) {
    weights[row] = folds.empty() || folds[row] != left_out ? 1 : 0;
    sizes[labelling.classes[row]] += weights[row];
  }
  for (Eigen::Index row = 0; row < weights.size(); ++row)
    weights[row] /= std::max(sizes[labelling.classes[row]], 1.0F);
  return weights / weights.sum();
}

TunedFit fit_tuned(const Eigen::MatrixXf& standardised, const Labelling& labelling) {
  const std::vector<int> folds = deal_folds(labelling, kInnerFolds, 0);
  const int count = std::ranges::max(folds) + 1;
  std::vector<PenaltyPath> paths;
  paths.reserve(count);
  for (int fold = 0; fold < count; ++fold)
    paths.emplace_back(standardised, labelling, balanced_weights(labelling, folds, fold));
  PenaltyPath whole(standardised, labelling, balanced_weights(labelling));
  const auto penalty_at = [highest = whole.highest_penalty()](int step) {
    return highest * static_cast<float>(std::pow(kPenaltyStep, step));
  };

  Calibration best{0, HUGE_VAL};
  int best_step = 0;
  Eigen::MatrixXd held_out(standardised.rows(), labelling.class_count);
  for (int step = 1; step <= std::min(kMostSteps, best_step + kPatience) && penalty_at(step) > 0; ++step) {
    double size = 0;
    for (int fold = 0; fold < count; ++fold) {
      paths[fold].fit(penalty_at(step));
      size += static_cast<double>(paths[fold].panel().size()) / count;
      const Eigen::MatrixXf scores = paths[fold].scores();
      for (Eigen::Index row = 0; row < scores.rows(); ++row) {
        if (folds[row] == fold)
          held_out.row(row) = scores.row(row).cast<double>();
      }
    }
    Calibration calibration = calibrate_scores(held_out, labelling);
    calibration.loss += kPriceOfMolecule * size;
    if (calibration.loss < best.loss) {
      best = calibration;
      best_step = step;
    }
  }
  for (int step = 1; step <= best_step; ++step)
    whole.fit(penalty_at(step));
  return {whole.panel(), best.slope * whole.weights().cast<double>(),
          best.slope * whole.intercepts().cast<double>()};
}

}  // namespace multipfa::classify
