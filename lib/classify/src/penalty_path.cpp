#include "penalty_path.h"

#include <algorithm>
#include <cmath>

namespace multipfa::classify {
namespace {

/// A fit is done when no molecule is pulled by more than this share of the penalty, which is a tenth of the
/// step between two penalties.
constexpr float kPullTolerance = 0.02F;

Eigen::MatrixXf helmert_contrasts(int classes) {
  Eigen::MatrixXf contrasts = Eigen::MatrixXf::Zero(classes, classes - 1);
  for (int k = 1; k < classes; ++k) {
    contrasts.col(k - 1).head(k).setOnes();
    contrasts(k, k - 1) = static_cast<float>(-k);
    contrasts.col(k - 1).normalize();
  }
  return contrasts;
}

}  // namespace

PenaltyPath::PenaltyPath(const Eigen::MatrixXf& values, const Labelling& labelling,
                         Eigen::VectorXf row_weights)
    : values_(values),
      row_weights_(std::move(row_weights)),
      targets_(Eigen::MatrixXf::Zero(values.rows(), labelling.class_count)),
      contrasts_(helmert_contrasts(labelling.class_count)),
      weights_(Eigen::MatrixXf::Zero(contrasts_.cols(), values.cols())),
      intercepts_(Eigen::VectorXf::Zero(contrasts_.cols())),
      scores_(Eigen::MatrixXf::Zero(values.rows(), contrasts_.cols())),
      pulls_(values.cols()) {
  for (Eigen::Index row = 0; row < values.rows(); ++row)
    targets_(row, labelling.classes[row]) = 1;
  linearise();
  measure_pulls();
}

float PenaltyPath::linearise() {
  // A row that is sure of its class would allow steps without bound.
  constexpr float kLeastCurvature = 0.01F;
  const auto chances = softmax_rows<Eigen::MatrixXf>(scores_.lazyProduct(contrasts_.transpose()));
  const Eigen::MatrixXf errors = row_weights_.asDiagonal() * (targets_ - chances);
  residuals_ = errors.lazyProduct(contrasts_);
  // Two bounds on the largest eigenvalue of diag(p) - pp': its diagonal part's, and Gershgorin's.
  const Eigen::ArrayXf highest = chances.rowwise().maxCoeff();
  curvatures_ = row_weights_.array() * highest.min(2 * highest * (1 - highest)).max(kLeastCurvature);
  const Eigen::ArrayXf own = chances.cwiseProduct(targets_).rowwise().sum();
  return -(row_weights_.array() * own.log()).sum();
}

void PenaltyPath::measure_pulls() {
  pulls_.setZero();
  for (const auto& residual : residuals_.colwise())
    pulls_ += (values_.transpose() * residual).cwiseAbs2();
  pulls_ = pulls_.cwiseSqrt();
}

bool PenaltyPath::admit(float least_pull) {
  const std::size_t before = panel_.size();
  pulls_(panel_).setZero();
  for (Eigen::Index j = 0; j < pulls_.size(); ++j) {
    if (pulls_[j] > least_pull)
      panel_.push_back(j);
  }
  return panel_.size() > before;
}

float PenaltyPath::sweep(float penalty, float damping) {
  // Linearising costs more than a pass, so each linearisation is used twice.
  constexpr int kPasses = 2;
  const Eigen::VectorXf curvatures = damping * curvatures_;
  Eigen::VectorXf curved(values_.rows());
  Eigen::VectorXf change(scores_.cols());
  float largest = 0;
  for (int pass = 0; pass < kPasses; ++pass) {
    change = residuals_.colwise().sum() / curvatures.sum();
    intercepts_ += change;
    scores_.rowwise() += change.transpose();
    residuals_.noalias() -= curvatures * change.transpose();
    largest = std::max(largest, curvatures.sum() * change.norm());
    for (const Eigen::Index j : panel_) {
      const auto column = values_.col(j);
      curved = curvatures.cwiseProduct(column);
      const float curvature = curved.dot(column);
      for (Eigen::Index k = 0; k < change.size(); ++k)
        change[k] = residuals_.col(k).dot(column) + curvature * weights_(k, j);
      const float excess = change.norm() - kLassoShare * penalty;
      change *= excess > 0 ? excess / change.norm() / (curvature + (1 - kLassoShare) * penalty) : 0;
      change -= weights_.col(j);
      if (change.isZero(0))
        continue;
      weights_.col(j) += change;
      largest = std::max(largest, curvature * change.norm());
      for (Eigen::Index k = 0; k < change.size(); ++k) {
        residuals_.col(k) -= change[k] * curved;
        scores_.col(k) += change[k] * column;
      }
    }
  }
  return largest;
}

void PenaltyPath::descend(float penalty) {
  // Only a guard: kPullTolerance ends the descent.
  constexpr int kMostSweeps = 200;
  // Of the objective, in single precision.
  constexpr float kRounding = 1e-5F;
  float damping = 1;
  float last = HUGE_VALF;
  for (int round = 0; round < kMostSweeps; ++round) {
    const float largest = sweep(penalty, damping);
    float objective = linearise();
    for (const Eigen::Index j : panel_) {
      const float size = weights_.col(j).norm();
      objective += penalty * size * (kLassoShare + (1 - kLassoShare) * size / 2);
    }
    if (largest * damping < kPullTolerance * penalty)
      return;
    // The curvatures hold only near the present scores, so a step can overshoot.
    damping *= objective > last + kRounding ? 2 : 1;
    last = objective;
  }
}

void PenaltyPath::fit(float penalty) {
  admit(kLassoShare * penalty);
  do {
    descend(penalty);
    measure_pulls();
  } while (admit((kLassoShare + kPullTolerance) * penalty));
  std::erase_if(panel_, [&](Eigen::Index j) { return weights_.col(j).isZero(0); });
  std::ranges::sort(panel_);
}

}  // namespace multipfa::classify
