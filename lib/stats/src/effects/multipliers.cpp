#include "effects/multipliers.h"

#include "design/layout.h"
#include "tests/log_scale.h"

namespace multipfa::stats {
namespace {

/// The logarithm of what the main effects multiply each value by. It goes by the sizes of the values other
/// than 0, which a factor changes even where their mean is 0. `basis` is that of all rows.
Eigen::VectorXd main_effects_on(const Eigen::VectorXd& values, const Eigen::MatrixXd& columns,
                                const Eigen::MatrixXd& basis) {
  // What is left is far too little to bend the scale, and the model takes it out.
  constexpr double kTolerance = 0.02;
  const Rows detected = detected_positions(values);
  const Index df = std::ssize(detected) - 1 - columns.cols();
  Eigen::VectorXd logs = Eigen::VectorXd::Zero(values.size());
  if (df < 2)
    return logs;
  const Eigen::MatrixXd own =
      std::ssize(detected) == values.size() ? basis : centred_basis(columns(detected, Eigen::all));
  const Multipliers found = find_multipliers(
      values(detected).cwiseAbs(), own,
      [&](const Eigen::VectorXd& left) { return Eigen::VectorXd(own.transpose() * left); }, kTolerance);
  if (found.changes.size() == 0 || found.changes.isZero(0))
    return logs;
  // Dividing by what is only noise would make the spread of the cells unequal (James and Stein 1961).
  const double noise = (found.logs.array() - found.logs.mean()).square().sum() / static_cast<double>(df) *
                       static_cast<double>(own.cols()) / (found.response * found.response);
  logs(detected) = own * found.changes * std::max(1 - noise / found.changes.squaredNorm(), 0.0);
  return logs;
}

}  // namespace

Multipliers find_multipliers(Eigen::VectorXd values, const Eigen::MatrixXd& columns,
                             const std::function<Eigen::VectorXd(const Eigen::VectorXd&)>& coefficients,
                             double tolerance) {
  constexpr int kMostRounds = 25;
  constexpr double kLongestStep = 2;
  // A class that needs a larger factor than about 20,000 lacks the feature.
  constexpr double kFarthest = 10;
  Multipliers found{Eigen::VectorXd::Zero(columns.cols())};
  Eigen::VectorXd divided = Eigen::VectorXd::Zero(values.size());
  Eigen::VectorXd last_step = divided;
  double damping = 1;
  for (int round = 0; round < kMostRounds && divided.maxCoeff() - divided.minCoeff() < kFarthest; ++round) {
    found.logs = values;
    found.response = to_log_scale(found.logs);
    if (!(found.response > 0))
      break;
    const Eigen::VectorXd changes = coefficients(found.logs) / found.response;
    Eigen::VectorXd step = columns * changes;
    step.array() -= step.mean();
    const double length = step.maxCoeff() - step.minCoeff();
    if (length < tolerance)
      return found;
    // A class whose response is far above the mean makes the steps swing.
    damping *= step.dot(last_step) < -0.5 * last_step.squaredNorm() ? 0.6 : 1;
    const double share = damping * std::min(1.0, kLongestStep / length);
    found.changes += share * changes;
    divided += share * step;
    values.array() *= (-share * step).array().exp();
    last_step = step;
  }
  return {};
}

Eigen::MatrixXd without_main_effects(const Eigen::MatrixXd& values, const Question& question) {
  const Eigen::MatrixXd columns = question.main_effects(question.rows, Eigen::all);
  const Eigen::MatrixXd basis = centred_basis(columns);
  Eigen::MatrixXd divided = values;
  parallel_ranges(values.cols(), kFeaturesPerTask, [&](Index begin, Index end) {
    Eigen::VectorXd column;
    for (Index j = begin; j < end; ++j) {
      const double factor = gather_scaled(values.col(j).data(), question.rows, column);
      divided(question.rows, j) =
          column.array() * (-main_effects_on(column, columns, basis)).array().exp() / factor;
    }
  });
  return divided;
}

}  // namespace multipfa::stats
