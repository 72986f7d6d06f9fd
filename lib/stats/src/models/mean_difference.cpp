#include "models/mean_difference.h"

#include <cmath>
#include <numeric>
#include <utility>

namespace multipfa::stats {
namespace {

constexpr int kMostHalvings = 24;
/// Fewer leave one degree of freedom for the variance that the weights come from.
constexpr Index kFewestPairsToWeigh = 3;

}  // namespace

MeanDifference::MeanDifference(const Layout& layout, WelchDf welch_df)
    : layout_(layout), welch_df_(welch_df) {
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
    Layout unpaired = layout_;
    unpaired.pairs = 0;
    unpaired_.emplace(unpaired);
  }
}

Rows MeanDifference::reading_order(const Shuffle& shuffle) const {
  if (models_.empty() && !shuffle.empty())
    return shuffle;
  Rows order(layout_.size());
  std::iota(order.begin(), order.end(), 0);
  return order;
}

bool MeanDifference::has_freedom() const {
  return models_.empty() || (models_.front().estimable() && models_.front().residual_df() >= 2);
}

double MeanDifference::error_per_spread() const {
  if (!models_.empty())
    return models_.front().effect_unit();
  return std::sqrt(1 / static_cast<double>(layout_.tested) + 1 / static_cast<double>(layout_.baseline));
}

Difference MeanDifference::compare_means(Eigen::VectorXd& values, double* influence) const {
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
  const double df = n + m - 2;
  const double effect = (first_tested - first_baseline) + (mean_tested - mean_baseline);
  if (!has_spread(squares, values.size()))
    return without_spread(effect, df);
  if (influence != nullptr)
    Eigen::VectorXd::Map(influence, influence_size()) = values * (1 / std::sqrt(squares));
  const double u = squares_tested / (n - 1) / n;
  const double v = squares_baseline / (m - 1) / m;
  const double share = welch_df_ == WelchDf::FromValues ? u / (u + v) : m / (n + m);
  const double welch_df = 1 / (share * share / (n - 1) + (1 - share) * (1 - share) / (m - 1));
  return {effect, {std::sqrt(squares / df * (1 / n + 1 / m)), df}, {std::sqrt(u + v), welch_df}, df};
}

const LinearModel& MeanDifference::model_for(const Eigen::VectorXd& values) const {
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

Difference MeanDifference::compare_by_model(Eigen::VectorXd& values, const Shuffle& shuffle,
                                            double* influence) const {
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
  const double unit = model.effect_unit();
  const double effect = model.fit(residuals) * unit;
  const double squares = residuals.squaredNorm();
  const double df = model.residual_df();
  if (!has_spread(squares, residuals.size()) || squares <= 1e-26 * size)
    return without_spread(effect, df);
  Eigen::VectorXd parts = model.influence(residuals);
  if (&model != &models_.front())
    parts.head(layout_.pairs) *= pair_error_margin_;
  // A pair's sum hardly enters Z, so its residual must not shape the correlation of the Z either.
  const bool by_parts = pairing == Pairing::PartlyPaired;
  if (influence != nullptr)
    Eigen::VectorXd::Map(influence, influence_size()) = (by_parts ? parts : residuals).normalized();
  return {effect,
          {std::sqrt(squares / df) * unit, df},
          {parts.norm() * unit, model.clustered_df()},
          by_parts ? model.clustered_df() : df};
}

Difference MeanDifference::compare(Eigen::VectorXd& values, const Shuffle& shuffle, double* influence) const {
  return models_.empty() ? compare_means(values, influence) : compare_by_model(values, shuffle, influence);
}

Eigen::VectorXd MeanDifference::coefficients(Eigen::VectorXd values) const {
  const double effect = of(values).effect;
  return Eigen::VectorXd::Constant(1, std::isnan(effect) ? 0 : effect);
}

}  // namespace multipfa::stats
