#include "effects/question_effects.h"

#include <cmath>
#include <numbers>
#include <numeric>

#include "effects/cox.h"
#include "effects/multipliers.h"
#include "models/columns_model.h"
#include "models/detected_difference.h"
#include "tests/log_scale.h"

namespace multipfa::stats {
namespace {

Survival survival_at(const Survival& survival, const Rows& rows, const Rows& positions) {
  Survival some;
  for (const Index i : positions) {
    some.times.push_back(survival.times[rows[i]]);
    some.events.push_back(survival.events[rows[i]]);
  }
  return some;
}

Rows every_position(const Layout& layout) {
  Rows positions(layout.size());
  std::iota(positions.begin(), positions.end(), 0);
  return positions;
}

/// In doublings. With a value of 0 or less, the test's own scale stands in for the logarithm.
Eigen::VectorXd doublings_of(Eigen::VectorXd values) {
  if (values.minCoeff() > 0)
    values = values.array().log();
  else
    to_log_scale(values);
  return values / std::numbers::ln2;
}

class HazardRatios {
 public:
  HazardRatios(const Survival& survival, const Layout& layout)
      : survival_(survival),
        layout_(layout),
        model_(survival_at(survival, layout.rows, every_position(layout)), covariate_basis(layout)) {}

  FoldChange of(const Eigen::VectorXd& values, bool among_detected) const {
    if (!among_detected)
      return model_.hazard_ratio(doublings_of(values));
    const Rows positions = detected_positions(values);
    return CoxModel(survival_at(survival_, layout_.rows, positions),
                    covariate_basis(part_of(layout_, positions)))
        .hazard_ratio(doublings_of(values(positions)));
  }

 private:
  const Survival& survival_;
  const Layout& layout_;
  CoxModel model_;
};

class Contrasts {
 public:
  Contrasts(const Question& question, const Layout& layout, double within)
      : question_(question),
        layout_(layout),
        contrasts_(question.contrasts.size() > 0 ? question.contrasts : Eigen::MatrixXd::Ones(1, 1)),
        model_(layout, within),
        columns_(beyond_main_effects(layout)) {}

  FoldChange of(const Eigen::VectorXd& values, bool among_detected, Pattern& pattern) const {
    if (!among_detected)
      return largest(values, model_, columns_, pattern);
    Rows positions = detected_positions(values);
    drop_lone_positions(layout_, positions);
    Layout part = part_of(layout_, positions);
    part.rows = positions;
    if (const ColumnsModel model(part); model.has_freedom() && model.directions() == part.asked.cols())
      return largest(values(positions), model, beyond_main_effects(part), pattern);
    // Some class lacks the feature, so there is a pattern but no ratio.
    largest(values, model_, columns_, pattern);
    return {};
  }

 private:
  Eigen::MatrixXd beyond_main_effects(const Layout& layout) const {
    return question_.main_effects.size() > 0 ? asked_beyond(layout, layout.covariates.back()) : layout.asked;
  }

  /// Compares each class with the middle one, or with the mean of the middle two.
  std::vector<std::int8_t> classes_apart(const Eigen::VectorXd& changes, double spread,
                                         const ColumnsModel& model) const {
    const Eigen::MatrixXd& weights = question_.levels;
    const Eigen::VectorXd levels = weights * changes;
    Rows order(levels.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](Index level) { return levels[level]; });
    const Eigen::VectorXd middle =
        (weights.row(order[(order.size() - 1) / 2]) + weights.row(order[order.size() / 2])) / 2;
    // Beside one class far above the rest, a small gap between those is no news, however clear.
    const double least = (levels.maxCoeff() - levels.minCoeff()) / 3;
    std::vector<std::int8_t> apart(order.size());
    for (Index level = 0; level < levels.size(); ++level) {
      const Eigen::VectorXd contrast = weights.row(level).transpose() - middle;
      const double distance = contrast.dot(changes);
      if (std::abs(distance) >
          std::max(least, two_sided_cut(0.05) * spread * model.error_per_spread_of(contrast)))
        apart[level] = static_cast<std::int8_t>(distance > 0 ? 1 : -1);
    }
    return apart;
  }

  FoldChange largest(const Eigen::VectorXd& values, const ColumnsModel& model, const Eigen::MatrixXd& columns,
                     Pattern& pattern) const {
    constexpr double kTolerance = 1e-3;
    const Multipliers found = find_multipliers(
        values, columns, [&](const Eigen::VectorXd& left) { return model.coefficients(left); }, kTolerance);
    Eigen::VectorXd logs = values;
    to_log_scale(logs);
    const Eigen::VectorXd seen = model.coefficients(logs);
    const bool has_ratio = found.changes.size() > 0;
    const Eigen::VectorXd sums = contrasts_ * (has_ratio ? found.changes : seen);
    Index chosen = 0;
    sums.cwiseAbs().maxCoeff(&chosen);
    pattern = {static_cast<std::size_t>(chosen), sums[chosen] < 0 && question_.contrasts.size() > 0};
    if (question_.levels.size() > 0) {
      model.fit(logs);
      pattern.apart = classes_apart(seen, std::sqrt(logs.squaredNorm() / model.residual_df()), model);
    }
    if (!has_ratio)
      return {};
    // The largest was picked from all, so the interval is one that holds for all at once (Bonferroni).
    double reach = 0;
    for (const auto& [error, df] : model.errors_of(contrasts_.row(chosen), found.logs))
      reach = std::max(reach, t_with_p(0.05 / static_cast<double>(sums.size()), df) * error / found.response);
    const double estimate = pattern.is_reversed ? -sums[chosen] : sums[chosen];
    return {estimate, estimate - reach, estimate + reach};
  }

  const Question& question_;
  const Layout& layout_;
  Eigen::MatrixXd contrasts_;
  ColumnsModel model_;
  Eigen::MatrixXd columns_;
};

}  // namespace

std::vector<FeatureEffect> describe_features(const Eigen::MatrixXd& values, const Question& question) {
  std::vector<FeatureEffect> effects(values.cols());
  for (Index j = 0; j < values.cols(); ++j) {
    const Eigen::ArrayXd column = values(question.rows, j);
    effects[j].mean_class = column.mean();
    effects[j].detected_class = (column != 0).cast<double>().mean();
    effects[j].status = column.maxCoeff() > column.minCoeff() ? Status::Ok : Status::Constant;
  }
  return effects;
}

void add_question_effects(const Eigen::MatrixXd& values, const Question& question, const Layout& layout,
                          PairResult& result) {
  std::optional<HazardRatios> hazards;
  std::optional<Contrasts> contrasts;
  if (question.survival)
    hazards.emplace(*question.survival, layout);
  else
    contrasts.emplace(question, layout, share_within_units(layout, values));
  if (question.contrasts.size() > 0)
    result.patterns.resize(result.effects.size());
  Eigen::VectorXd scales = Eigen::VectorXd::Ones(layout.size());
  if (!result.row_scales.empty())
    scales = Eigen::VectorXd::Map(result.row_scales.data(), values.rows())(layout.rows);
  parallel_ranges(values.cols(), kFeaturesPerTask, [&](Index begin, Index end) {
    Eigen::VectorXd column;
    Pattern unused;
    for (Index j = begin; j < end; ++j) {
      FeatureEffect& effect = result.effects[j];
      if (std::isnan(result.tests[j].z))
        effect.status = Status::Constant;
      if (std::isnan(result.tests[j].z) || (effect.tested && layout.along.size() > 0))
        continue;
      const bool among_detected = effect.tested && effect.tested->among_detected;
      gather_scaled(values.col(j).data(), layout.rows, column);
      column.array() /= scales.array();
      const FoldChange change =
          hazards ? hazards->of(column, among_detected)
          : contrasts
              ? contrasts->of(column, among_detected, result.patterns.empty() ? unused : result.patterns[j])
              : FoldChange();
      effect.tested = {change.estimate / std::numbers::ln2, change.low / std::numbers::ln2,
                       change.high / std::numbers::ln2, among_detected};
    }
  });
}

}  // namespace multipfa::stats
