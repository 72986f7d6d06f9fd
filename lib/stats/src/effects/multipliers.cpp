#include "effects/multipliers.h"

#include "tests/log_scale.h"

namespace multipfa::stats {

Multipliers::Multipliers(const Eigen::MatrixXd& main_effects) {
  Layout layout;
  layout.asked.resize(main_effects.rows(), 0);
  layout.covariates = {main_effects};
  main_effects_ = covariate_basis(layout);
}

Multipliers::Found Multipliers::divide(Eigen::VectorXd& values, const Eigen::MatrixXd& asked,
                                       const ColumnsModel* model, double tolerance) const {
  constexpr int kMostRounds = 25;
  constexpr double kLongestStep = 2;
  // A class that needs a larger factor than about 3000 lacks the feature.
  constexpr double kFarthest = 8;
  Found found{Eigen::VectorXd::Zero(asked.cols())};
  Eigen::VectorXd divided = Eigen::VectorXd::Zero(values.size());
  Eigen::VectorXd last_step = divided;
  double damping = 1;
  for (int round = 0; round < kMostRounds && divided.maxCoeff() - divided.minCoeff() < kFarthest; ++round) {
    found.logs = values;
    found.response = to_log_scale(found.logs);
    if (!(found.response > 0))
      break;
    const Eigen::VectorXd changes = model != nullptr ? model->coefficients(found.logs) : Eigen::VectorXd();
    Eigen::VectorXd step = asked * changes;
    step += main_effects_ * (main_effects_.transpose() * (found.logs - step));
    step = (step.array() - step.mean()) / found.response;
    const double length = step.maxCoeff() - step.minCoeff();
    if (length < tolerance)
      return found;
    // A class whose response is far above the mean makes the steps swing.
    damping *= step.dot(last_step) < -0.5 * last_step.squaredNorm() ? 0.6 : 1;
    const double share = damping * std::min(1.0, kLongestStep / length);
    found.changes += changes * (share / found.response);
    divided += share * step;
    values.array() *= (-share * step).array().exp();
    last_step = step;
  }
  return {};
}

void Multipliers::divide_main_effects(Eigen::VectorXd& values) const {
  // What is left is far too little to bend the scale, and the model takes it out.
  constexpr double kTolerance = 0.02;
  divide(values, Eigen::MatrixXd(values.size(), 0), nullptr, kTolerance);
}

Multipliers::Found Multipliers::find(Eigen::VectorXd values, const Eigen::MatrixXd& asked,
                                     const ColumnsModel& model) const {
  constexpr double kTolerance = 1e-3;
  return divide(values, asked, &model, kTolerance);
}

}  // namespace multipfa::stats
