#include "models/model.h"

#include <cmath>

#include "models/columns_model.h"
#include "models/mean_difference.h"
#include "numerics/chi_squared.h"

namespace multipfa::stats {

double cautious_z(const Difference& difference, Precision precision) {
  const double effect = difference.effect;
  const StandardError& classical = difference.classical;
  const StandardError& sandwich = difference.sandwich;
  if (const auto parts = static_cast<double>(difference.parts.size()); parts > 1) {
    const double z = f_score(std::pow(effect / classical.error, 2), parts, classical.df, precision);
    const double counted = std::clamp(parts / difference.unevenness, 1.0, parts);
    return sandwich.error <= 0
               ? z
               : std::min(z, f_score(std::pow(effect / sandwich.error, 2), counted, sandwich.df, precision));
  }
  const auto score = [&](const StandardError& by) {
    return normal_score(effect / by.error, by.df, precision);
  };
  if (sandwich.error <= 0)
    return std::copysign(score(classical), effect);
  double z = score(sandwich);
  if (classical.error > sandwich.error || classical.df < sandwich.df)
    z = std::min(z, score(classical));
  return std::copysign(z, effect);
}

double mean_influence_df(const std::vector<Difference>& differences) {
  double sum = 0;
  double count = 0;
  for (const Difference& difference : differences) {
    if (!std::isnan(difference.effect)) {
      sum += difference.influence_df;
      ++count;
    }
  }
  return sum / std::max(count, 1.0);
}

std::string describe_t_statistics(bool modelled) {
  return modelled ? "a linear model, with the more cautious of a classical and a robust t statistic"
                  : "the more cautious of Student's and Welch's t statistic";
}

void pool_unequal_spread(std::vector<Difference>& differences) {
  // The standard error of a feature's own estimate is then about a third.
  constexpr double kDfOfAll = 20;
  double unevenness = 0;
  double concentration = 0;
  double count = 0;
  for (const Difference& difference : differences) {
    if (difference.sandwich.error > 0) {
      unevenness += difference.unevenness;
      concentration += difference.concentration;
      ++count;
    }
  }
  for (Difference& difference : differences) {
    double& df = difference.sandwich.df;
    if (difference.sandwich.error > 0 && difference.parts.size() > 1)
      difference.unevenness = (df * difference.unevenness + kDfOfAll * unevenness / count) / (df + kDfOfAll);
    if (concentration > 0) {
      const double pooled = std::max(count / concentration - 2, 1.0);
      df = std::min(df, pooled);
      difference.influence_df = std::min(difference.influence_df, pooled);
    }
  }
}

void add_parts(TestStatistics& statistics, const std::vector<Difference>& differences, Index directions) {
  if (directions == 1)
    return;
  const ChiLengths& lengths = ChiLengths::of(directions);
  statistics.parts.setZero(statistics.z.size(), directions);
  for (Index i = 0; i < statistics.z.size(); ++i) {
    if (const Eigen::VectorXd& parts = differences[statistics.features[i]].parts; parts.size() == directions)
      statistics.parts.row(i) = parts * (lengths.at(statistics.z[i]) / std::max(parts.norm(), 1e-300));
  }
}

bool Model::has_spread(double squares, Index count) {
  return squares > kRounding * kRounding * static_cast<double>(count);
}

Difference Model::without_spread(double effect, double df) {
  return {std::abs(effect) > 1e3 * kRounding ? effect : kMissing, {0, df}, {0, df}, df};
}

Difference Model::of(Eigen::VectorXd& values, const Shuffle& shuffle, double* influence) const {
  Difference difference = compare(values, shuffle, influence);
  if (influence != nullptr && difference.classical.error == 0)
    std::fill_n(influence, influence_size(), 0.0);
  return difference;
}

std::vector<Difference> Model::of_all(Index features, const Reader& read, const Shuffle& shuffle,
                                      Eigen::MatrixXd* influence) const {
  std::vector<Difference> differences(features);
  if (influence != nullptr)
    influence->resize(influence_size(), features);
  parallel_ranges(features, kFeaturesPerTask, [&](Index begin, Index end) {
    Eigen::VectorXd values;
    for (Index j = begin; j < end; ++j) {
      read(j, values);
      differences[j] = of(values, shuffle, influence != nullptr ? influence->col(j).data() : nullptr);
    }
  });
  pool_unequal_spread(differences);
  return differences;
}

std::unique_ptr<Model> model_of(const Layout& layout, const Eigen::MatrixXd& values, WelchDf welch_df) {
  if (layout.is_pair())
    return std::make_unique<MeanDifference>(layout, welch_df);
  return std::make_unique<ColumnsModel>(layout, share_within_units(layout, values));
}

}  // namespace multipfa::stats
