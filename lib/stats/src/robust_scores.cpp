#include "robust_scores.h"

#include <cmath>
#include <utility>

#include "distributions.h"

namespace multipfa::stats {
namespace {

constexpr int kMostHalvings = 24;
constexpr Index kFewestPairsToWeigh = 3;

/// The Z nearer 0 of two t statistics of one effect, the second with no more degrees of freedom.
double cautious_z(double effect, double error, double df, double other_error, double other_df) {
  if (other_error <= 0)
    return std::copysign(normal_score(effect / error, df), effect);
  double z = normal_score(effect / other_error, other_df);
  if (error > other_error)
    z = std::min(z, normal_score(effect / error, df));
  return std::copysign(z, effect);
}

bool has_spread(double squares, Index count) {
  return squares > kRounding * kRounding * static_cast<double>(count);
}

}  // namespace

RobustScores::RobustScores(PairLayout layout) : layout_(std::move(layout)) {
  if (layout_.pairs == 0 && layout_.covariates.empty())
    return;
  models_.emplace_back(layout_);
  if (layout_.pairing() == Pairing::PartlyPaired && layout_.pairs >= kFewestPairsToWeigh) {
    for (int halvings = 1; halvings <= kMostHalvings; ++halvings) {
      LinearModel model(layout_, std::ldexp(1.0, -halvings));
      if (!model.estimable() || model.residual_df() != models_.front().residual_df())
        break;
      models_.push_back(std::move(model));
    }
    const auto df = static_cast<double>(layout_.pairs - 1);
    within_margin_ = df / chi_squared_quantile(df, 0.25);
    pair_error_margin_ = std::pow(4.0, 1 / df);
  }
  if (!layout_.covariates.empty() && layout_.pairing() != Pairing::Paired) {
    PairLayout unpaired = layout_;
    unpaired.pairs = 0;
    unpaired_.emplace(unpaired);
  }
}

RobustScores::Score RobustScores::compare_means(Eigen::VectorXd& values,
                                                Eigen::Ref<Eigen::VectorXd> influence) const {
  auto tested = values.head(layout_.tested).array();
  auto baseline = values.tail(layout_.baseline).array();
  const auto n = static_cast<double>(layout_.tested);
  const auto m = static_cast<double>(layout_.baseline);
  // Taking off a member first makes the residuals of a constant class exactly 0.
  const double first_tested = tested[0];
  const double first_baseline = baseline[0];
  const double mean_tested = (tested - first_tested).mean();
  const double mean_baseline = (baseline - first_baseline).mean();
  tested = tested - first_tested - mean_tested;
  baseline = baseline - first_baseline - mean_baseline;
  const double squares_tested = tested.square().sum();
  const double squares_baseline = baseline.square().sum();
  const double squares = squares_tested + squares_baseline;
  if (!has_spread(squares, values.size()))
    return {};
  influence = values * (1 / std::sqrt(squares));
  const double u = squares_tested / (n - 1) / n;
  const double v = squares_baseline / (m - 1) / m;
  const double share = u / (u + v);
  const double welch_df = 1 / (share * share / (n - 1) + (1 - share) * (1 - share) / (m - 1));
  const double df = n + m - 2;
  const double effect = (first_tested - first_baseline) + (mean_tested - mean_baseline);
  return {cautious_z(effect, std::sqrt(squares / df * (1 / n + 1 / m)), df, std::sqrt(u + v), welch_df), df};
}

const LinearModel& RobustScores::model_for(const Eigen::VectorXd& values) const {
  const LinearModel& plain = models_.front();
  if (models_.size() == 1)
    return plain;
  Eigen::VectorXd residuals = plain.observe(values);
  plain.fit(residuals);
  const auto differences = residuals.head(layout_.pairs).array();
  const double within =
      (differences - differences.mean()).square().sum() / static_cast<double>(layout_.pairs - 1);
  const double overall = residuals.squaredNorm() / plain.residual_df();
  const double halvings = std::round(std::log2(overall / (within * within_margin_)));
  if (std::isnan(halvings))
    return plain;
  return models_[static_cast<std::size_t>(
      std::clamp(halvings, 0.0, static_cast<double>(models_.size() - 1)))];
}

RobustScores::Score RobustScores::compare_by_model(Eigen::VectorXd& values, const Shuffle& shuffle,
                                                   Eigen::Ref<Eigen::VectorXd> influence) const {
  const Pairing pairing = layout_.pairing();
  values.array() -= double{values[0]};
  if (!shuffle.empty() && pairing != Pairing::Paired) {
    if (unpaired_)
      unpaired_->remove_covariates(values);
    values = values(shuffle).eval();
  }
  const LinearModel& model = model_for(values);
  Eigen::VectorXd residuals = model.observe(values);
  if (!shuffle.empty() && pairing == Pairing::Paired) {
    model.remove_covariates(residuals);
    for (Index i = 0; i < layout_.pairs; ++i)
      residuals[i] *= shuffle[i] == i ? 1 : -1;
  }
  const double size = residuals.squaredNorm();
  const double effect = model.fit(residuals);
  const double squares = residuals.squaredNorm();
  if (!has_spread(squares, residuals.size()) || squares <= 1e-26 * size)
    return {};
  Eigen::VectorXd parts = model.influence(residuals);
  if (&model != &models_.front())
    parts.head(layout_.pairs) *= pair_error_margin_;
  const double df = model.residual_df();
  const double z = cautious_z(effect, std::sqrt(squares / df), df, parts.norm(), model.clustered_df());
  // A pair's sum hardly enters Z, so its residual must not shape the correlation of the Z either.
  if (pairing == Pairing::PartlyPaired) {
    influence = parts.normalized();
    return {z, model.clustered_df()};
  }
  influence = residuals / std::sqrt(squares);
  return {z, df};
}

TestStatistics RobustScores::statistics(const Eigen::MatrixXd& values, const Shuffle& shuffle,
                                        Eigen::MatrixXd spare) const {
  TestStatistics result;
  result.influence = std::move(spare);
  result.z.resize(values.cols());
  result.influence.resize(layout_.size() - layout_.pairs, values.cols());
  Eigen::VectorXd df(values.cols());
  const Rows rows = models_.empty() ? shuffled_rows(layout_, shuffle) : layout_.rows;
  parallel_ranges(values.cols(), kFeaturesPerTask, [&](Index begin, Index end) {
    Eigen::VectorXd column;
    for (Index j = begin; j < end; ++j) {
      gather_scaled(values.col(j).data(), rows, column);
      // The processor cannot foresee reads in shuffled order.
      for (Index i = 0; j + 1 < end && i < values.rows(); i += 8)
        __builtin_prefetch(values.col(j + 1).data() + i);
      const Score score = models_.empty() ? compare_means(column, result.influence.col(j))
                                          : compare_by_model(column, shuffle, result.influence.col(j));
      result.z[j] = score.z;
      df[j] = score.df;
    }
  });
  drop_untested(result);
  result.df = df.sum() / static_cast<double>(std::max<Index>(1, result.z.size()));
  return result;
}

}  // namespace multipfa::stats
