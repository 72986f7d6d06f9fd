#pragma once

#include <Eigen/Core>
#include <vector>

#include "multipfa/classify/folds.h"

namespace multipfa::classify {

/// Each row's scores as probabilities.
template <typename Matrix>
Matrix softmax_rows(Matrix scores) {
  const auto highest = scores.rowwise().maxCoeff().eval();
  // Far smaller numbers would be denormal, which is slow.
  scores = (scores.colwise() - highest).array().max(-40).exp();
  const auto totals = scores.rowwise().sum().eval();
  scores.array().colwise() /= totals.array();
  return scores;
}

/// A multinomial logit under a falling elastic-net penalty (Zou and Hastie 2005) that takes or leaves a
/// molecule for all classes at once. It minimises the weighted mean of -log p(class), plus the penalty times
/// the sum of kLassoShare |b| + (1 - kLassoShare) |b|² / 2 over each molecule's vector b of weights.
class PenaltyPath {
 public:
  /// The rest keeps molecules that go together from ousting each other at random.
  static constexpr float kLassoShare = 0.9F;

  /// `values` is standardised, and must outlive it. `row_weights` sum to 1, and a row with 0 is only
  /// predicted.
  PenaltyPath(const Eigen::MatrixXf& values, const Labelling& labelling, Eigen::VectorXf row_weights);

  /// The least penalty that leaves every molecule out. Only before the first `fit`.
  float highest_penalty() const { return pulls_.maxCoeff() / kLassoShare; }
  /// Starts from the last fit, so the penalties should fall in small steps.
  void fit(float penalty);

  /// The columns that have a weight, rising.
  const Rows& panel() const { return panel_; }
  /// Panel by classes.
  Eigen::MatrixXf weights() const {
    return weights_(Eigen::all, panel_).transpose() * contrasts_.transpose();
  }
  Eigen::VectorXf intercepts() const { return contrasts_ * intercepts_; }
  /// Rows by classes.
  Eigen::MatrixXf scores() const { return scores_ * contrasts_.transpose(); }

 private:
  /// Sets the residuals and curvatures of the present scores, and returns the loss.
  float linearise();
  void measure_pulls();
  /// Takes in the molecules that pull harder than this, and says whether there were any.
  bool admit(float least_pull);
  void descend(float penalty);
  /// Returns the largest pull that it gave way to.
  float sweep(float penalty, float damping);

  const Eigen::MatrixXf& values_;
  Eigen::VectorXf row_weights_;
  /// Rows by classes: 1 for a row's own.
  Eigen::MatrixXf targets_;
  /// An orthonormal basis of the scores that sum to 0. All below are in it, which saves one class's work.
  Eigen::MatrixXf contrasts_;
  Eigen::MatrixXf weights_;
  Eigen::VectorXf intercepts_;
  Eigen::MatrixXf scores_;
  Eigen::MatrixXf residuals_;
  Eigen::VectorXf curvatures_;
  /// For each molecule, the length of the loss's gradient.
  Eigen::VectorXf pulls_;
  Rows panel_;
};

}  // namespace multipfa::classify
