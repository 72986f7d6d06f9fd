#include "multipfa/simulate/planting.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <stdexcept>

namespace multipfa::simulate {
namespace {

// Their squares add up to 1, so a paired row varies as much as a row of the study.
constexpr double kPatientWeight = 0.8;
constexpr double kTissueWeight = 0.6;
constexpr double kShiftInErrors = 3.5;

Eigen::VectorXd column_spreads(const Eigen::MatrixXd& values) {
  // Measuring from the first row gives a constant column exactly 0.
  Eigen::MatrixXd centred = values.rowwise() - values.row(0);
  centred.rowwise() -= centred.colwise().mean().eval();
  return centred.colwise().norm() / std::sqrt(static_cast<double>(values.rows()));
}

std::vector<std::size_t> largest(const Eigen::VectorXd& values, std::size_t count) {
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {},
                           [&](std::size_t j) { return -std::abs(values(static_cast<Eigen::Index>(j))); });
  order.resize(std::min(count, order.size()));
  return order;
}

/// `amount` for the chosen features, and 0 for the others.
template <typename Amount>
Eigen::VectorXd planted(std::size_t features, const std::vector<std::size_t>& chosen, const Amount& amount) {
  Eigen::VectorXd amounts = Eigen::VectorXd::Zero(static_cast<Eigen::Index>(features));
  for (const std::size_t j : chosen)
    amounts(static_cast<Eigen::Index>(j)) = amount(static_cast<Eigen::Index>(j));
  return amounts;
}

Eigen::VectorXd leading_direction(const Eigen::MatrixXd& values) {
  constexpr int kPowerSteps = 500;
  Eigen::VectorXd direction = values.row(0);
  for (int step = 0; step < kPowerSteps; ++step)
    direction = (values.transpose() * (values * direction)).normalized();
  return direction;
}

std::size_t patients_of(const Layout& layout) {
  return layout.units.empty() ? 0 : std::ranges::max(layout.units) + 1;
}

/// The standard error of the class difference, for a feature with a standard deviation of 1.
double unit_error(const Layout& layout) {
  const auto cases = static_cast<double>(layout.cases);
  const auto controls = static_cast<double>(layout.controls);
  if (!layout.batches.empty()) {
    std::array<std::array<double, 2>, 2> counts{};
    for (std::size_t i = 0; i < layout.batches.size(); ++i)
      ++counts.at(static_cast<std::size_t>(layout.batches[i])).at(i < layout.cases ? 0 : 1);
    double information = 0;
    for (const auto& [a, b] : counts)
      information += a * b / (a + b);
    return 1 / std::sqrt(information);
  }
  const double independent = std::sqrt(1 / cases + 1 / controls);
  if (layout.units.empty())
    return independent;
  Eigen::VectorXd weights = Eigen::VectorXd::Zero(static_cast<Eigen::Index>(patients_of(layout)));
  for (std::size_t i = 0; i < layout.units.size(); ++i)
    weights(layout.units[i]) += i < layout.cases ? 1 / cases : -1 / controls;
  return std::hypot(kPatientWeight * weights.norm(), kTissueWeight * independent);
}

Layout overlapping_layout(std::size_t cases, std::size_t controls, std::size_t units) {
  Layout layout{cases, controls, std::vector<int>(cases + controls)};
  const auto first_control = layout.units.begin() + static_cast<std::ptrdiff_t>(cases);
  std::iota(layout.units.begin(), first_control, 0);
  std::iota(first_control, layout.units.end(), static_cast<int>(units - controls));
  return layout;
}

/// A trial with no effect yet, of a class or of a batch.
Trial arrange(const Eigen::MatrixXd& drawn, const Layout& layout) {
  const auto size = static_cast<Eigen::Index>(layout.cases + layout.controls);
  Trial trial{drawn.topRows(size), {{"case", "control"}, std::vector<int>(size, 1), layout.units, {}}, {}};
  std::fill_n(trial.design.classes.begin(), layout.cases, 0);
  for (Eigen::Index i = 0; i < std::ssize(layout.units); ++i)
    trial.values.row(i) = kTissueWeight * drawn.row(i) + kPatientWeight * drawn.row(size + layout.units[i]);
  if (!layout.batches.empty())
    trial.design.covariates.push_back({"batch", true, layout.batches});
  return trial;
}

}  // namespace

std::size_t Layout::spectra_needed() const {
  return cases + controls + patients_of(*this) + (batches.empty() ? 0 : 2);
}

Layout paired_layout(std::size_t units) {
  return overlapping_layout(units, units, units);
}

Layout partly_paired_layout(std::size_t units) {
  const std::size_t only_cases = (units - units / 2) / 3;
  return overlapping_layout(units / 2 + only_cases, units - only_cases, units);
}

Layout confounded_layout(std::size_t units) {
  Layout layout{units / 2, units - units / 2};
  for (std::size_t i = 0; i < layout.cases; ++i)
    layout.batches.push_back(i < (layout.cases + 3) / 4 ? 1 : 0);
  for (std::size_t i = 0; i < layout.controls; ++i)
    layout.batches.push_back(i < (layout.controls + 3) / 4 ? 0 : 1);
  return layout;
}

PlantedStudy::PlantedStudy(const Eigen::MatrixXd& values, const std::vector<int>& classes) {
  Eigen::MatrixXd means = Eigen::MatrixXd::Zero(std::ranges::max(classes) + 1, values.cols());
  for (Eigen::Index i = 0; i < values.rows(); ++i)
    means.row(classes[i]) += values.row(i) / static_cast<double>(std::ranges::count(classes, classes[i]));
  const Eigen::MatrixXd residuals = values - means(classes, Eigen::all);
  const Eigen::VectorXd spreads = column_spreads(residuals);

  std::vector<Eigen::Index> kept;
  for (Eigen::Index j = 0; j < values.cols(); ++j) {
    if ((values.col(j).array() != 0).count() >= 10 &&
        spreads(j) > 1e-12 * values.col(j).cwiseAbs().maxCoeff())
      kept.push_back(j);
  }
  if (kept.size() < 20)
    throw std::invalid_argument("under 20 features vary and have 10 values other than 0");
  values_ = values(Eigen::all, kept);
  residuals_ = residuals(Eigen::all, kept);
  spread_ = spreads(kept);
  observed_ = means(0, kept) - means(means.rows() - 1, kept);
  leading_ = leading_direction(residuals_ * spread_.cwiseInverse().asDiagonal());
}

Eigen::VectorXd PlantedStudy::shifts(Effect effect, const Eigen::VectorXd& standard_errors,
                                     Random& random) const {
  const std::size_t p = features();
  const auto either_way = [&](Eigen::Index j) { return random.sign() * kShiftInErrors * standard_errors(j); };
  switch (effect) {
    case Effect::Null:
      break;
    case Effect::Sparse:
      return planted(p, random.sample(std::max<std::size_t>(10, p / 50), p), either_way);
    case Effect::Strong:
      return planted(p, random.sample(10, p), [&](Eigen::Index j) { return 10 * spread_(j); });
    case Effect::Dense:
      return planted(p, random.sample(p * 3 / 10, p), either_way);
    case Effect::Factor:
      return planted(p, largest(leading_, p * 6 / 10), [&](Eigen::Index j) {
        return std::copysign(1.5 * kShiftInErrors * standard_errors(j), leading_(j));
      });
    case Effect::Observed:
      return planted(p, largest(observed_.cwiseQuotient(spread_), p / 2),
                     [&](Eigen::Index j) { return observed_(j); });
  }
  return Eigen::VectorXd::Zero(values_.cols());
}

Trial PlantedStudy::draw(Effect effect, const Layout& layout, Random& random) const {
  const Eigen::MatrixXd& source = effect == Effect::Observed ? residuals_ : values_;
  const Eigen::MatrixXd drawn = source(random.sample(layout.spectra_needed(), rows()), Eigen::all);
  Trial trial = arrange(drawn, layout);
  const Eigen::VectorXd shift = shifts(effect, unit_error(layout) * column_spreads(trial.values), random);

  for (Eigen::Index i = 0; i < std::ssize(layout.batches); ++i)
    trial.values.row(i) += layout.batches[i] * (drawn.row(drawn.rows() - 1) - drawn.row(drawn.rows() - 2));
  trial.values.topRows(static_cast<Eigen::Index>(layout.cases)).rowwise() += shift.transpose();
  for (const double amount : shift)
    trial.differs.push_back(amount != 0);
  return trial;
}

Eigen::VectorXd PlantedStudy::log_fold_changes(FoldEffect effect, const Eigen::VectorXd& sizes,
                                               const Eigen::VectorXd& means, Random& random) const {
  const std::size_t p = features();
  const auto either_way = [&](Eigen::Index j) { return random.sign() * sizes(j); };
  switch (effect) {
    case FoldEffect::Null:
      break;
    case FoldEffect::Sparse:
      return planted(p, random.sample(std::max<std::size_t>(10, p / 50), p), either_way);
    case FoldEffect::Dense:
      return planted(p, random.sample(p * 3 / 10, p), either_way);
    case FoldEffect::Up:
      return planted(p, random.sample(p / 5, p), sizes);
    case FoldEffect::Tall:
      return planted(p, largest(means.cwiseMax(0), std::max<std::size_t>(5, p / 20)),
                     [](Eigen::Index) { return std::numbers::ln2; });
    case FoldEffect::Factor:
      return planted(p, largest(leading_, p * 3 / 10),
                     [&](Eigen::Index j) { return std::copysign(sizes(j), leading_(j)); });
  }
  return Eigen::VectorXd::Zero(values_.cols());
}

Trial PlantedStudy::draw(FoldEffect effect, const Layout& layout, Random& random) const {
  Trial trial = arrange(values_(random.sample(layout.spectra_needed(), rows()), Eigen::all), layout);
  Eigen::MatrixXd& values = trial.values;
  const Eigen::ArrayXd magnitudes = values.cwiseAbs().colwise().mean();
  const Eigen::ArrayXd variation = (column_spreads(values).array() / magnitudes.max(1e-300)).max(0.05).min(1);
  const Eigen::VectorXd changes = log_fold_changes(
      effect, (kShiftInErrors * unit_error(layout) * variation).min(2.5), values.colwise().mean(), random);
  for (Eigen::Index j = 0; j < values.cols(); ++j) {
    values.col(j).head(static_cast<Eigen::Index>(layout.cases)) *= portable_exp(changes(j));
    const double batch_factor = layout.batches.empty() ? 1 : portable_exp(variation(j) * random.normal());
    for (Eigen::Index i = 0; i < std::ssize(layout.batches); ++i)
      values(i, j) *= layout.batches[i] == 0 ? 1 : batch_factor;
    trial.differs.push_back(changes(j) != 0);
  }
  trial.log_fold_changes.assign(changes.begin(), changes.end());
  const Eigen::VectorXd totals = values.cwiseAbs().rowwise().sum();
  values.array().colwise() /= totals.array().max(1e-300);
  return trial;
}

Trial PlantedStudy::draw_doubled(std::size_t tallest, const Layout& layout, Random& random) const {
  Trial trial = draw(Effect::Null, layout, random);
  for (const std::size_t j : largest(values_.colwise().mean(), tallest)) {
    trial.values.col(static_cast<Eigen::Index>(j)).head(static_cast<Eigen::Index>(layout.cases)) *= 2;
    trial.differs[j] = true;
  }
  const Eigen::VectorXd totals = trial.values.rowwise().sum();
  trial.values.array().colwise() /= totals.array();
  return trial;
}

}  // namespace multipfa::simulate
