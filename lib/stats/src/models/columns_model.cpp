#include "models/columns_model.h"

#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "multipfa/io/quantile.h"
#include "numerics/eigenpairs.h"
#include "numerics/kernels.h"
#include "tests/log_scale.h"

namespace multipfa::stats {
namespace {

/// Less of a residual's variance than this is left only where the model fits the unit exactly.
constexpr double kLeastFree = 1e-8;

/// Takes out of `values` what an orthonormal basis explains, and returns the coordinates of that.
Eigen::VectorXd remove_along(const Eigen::MatrixXd& basis, Eigen::VectorXd& values) {
  Eigen::VectorXd coordinates(basis.cols());
  kernels::transposed_product(basis.data(), basis.rows(), basis.cols(), values.data(), coordinates.data());
  coordinates = -coordinates;
  kernels::add_product(basis.data(), basis.rows(), basis.cols(), coordinates.data(), values.data());
  coordinates = -coordinates;
  return coordinates;
}

}  // namespace

ColumnsModel::ColumnsModel(const Layout& layout, double within) : layout_(layout) {
  auto observations = static_cast<double>(layout.size());
  bool uses_both = false;
  if (!layout.units.empty()) {
    units_ = positions_by_unit(layout);
    // Where the means of the units tell nothing, their differences within units are exact.
    within_weight_ = 0;
    build_basis(1, 1);
    uses_both = directions() > 0;
    within_weight_ = 1;
    observations -= uses_both ? 0 : static_cast<double>(units_.size());
  }
  build_basis(within, uses_both ? 1 : 0);
  residual_df_ = observations - static_cast<double>(basis_.cols());
  group_units();
  weigh_units();
  if (units_.empty())
    tabulate_squares();
  const Eigen::ArrayXd shares = basis_.rightCols(directions()).rowwise().squaredNorm();
  influence_weights_ = shares.sqrt();
  // Kish's effective number of rows, as a share of all.
  influence_df_ = residual_df_ * std::pow(shares.sum(), 2) / std::max(shares.square().sum(), 1e-300) /
                  static_cast<double>(shares.size());
  if (!layout.rows.empty())
    unshuffled_ = covariate_basis(layout);
}

void ColumnsModel::build_basis(double within, double between) {
  between_weights_.clear();
  for (const Rows& own : units_)
    between_weights_.push_back(between *
                               std::sqrt(within / (within + static_cast<double>(own.size()) * (1 - within))));
  basis_.resize(layout_.size(), 0);
  const auto extend = [&](Eigen::VectorXd column) {
    const double length = column.norm();
    whiten(column);
    extend_basis(basis_, std::move(column), length);
  };
  extend(Eigen::VectorXd::Ones(layout_.size()));
  for (const Eigen::MatrixXd& covariate : layout_.covariates) {
    for (const auto& column : covariate.colwise())
      extend(column);
  }
  nuisance_ = basis_.cols();
  // Centred, since amounts such as years lie far from 0.
  for (const auto& column : layout_.asked.colwise())
    extend(column.array() - column.mean());
  // Only a whole layout is asked for its coefficients.
  if (layout_.rows.empty() || directions() < layout_.asked.cols())
    return;
  Eigen::MatrixXd coordinates(directions(), directions());
  for (Index k = 0; k < directions(); ++k) {
    Eigen::VectorXd column = layout_.asked.col(k).array() - layout_.asked.col(k).mean();
    coordinates.col(k) = fit(column).tail(directions());
  }
  to_coefficients_ =
      coordinates.triangularView<Eigen::Upper>().solve(Eigen::MatrixXd::Identity(directions(), directions()));
}

void ColumnsModel::group_units() {
  group_of_unit_ = layout_.cells;
  if (units_.empty() || layout_.cells.empty())
    return;
  std::map<std::multiset<int>, int> groups;
  group_of_unit_.clear();
  for (const Rows& own : units_) {
    std::multiset<int> cells;
    for (const Index i : own)
      cells.insert(layout_.cells[i]);
    group_of_unit_.push_back(groups.try_emplace(cells, static_cast<int>(groups.size())).first->second);
  }
}

void ColumnsModel::weigh_units() {
  weights_ = basis_.rightCols(directions());
  // Twice these are the variance of the sandwich's trace, and twice the first and the second its excess
  // square.
  double squares = 0;
  double traces = 0;
  // The sums of the shares and of the squares.
  Eigen::ArrayX2d of_groups =
      Eigen::ArrayX2d::Zero(group_of_unit_.empty() ? 0 : std::ranges::max(group_of_unit_) + 1, 2);
  const auto add_unit = [&](Index unit, double share, double free, double square) {
    rests_on_one_unit_ = rests_on_one_unit_ || (share > kLeastFree && !(free > kLeastFree));
    if (!(share > kLeastFree && free > kLeastFree))
      return 0.0;
    if (!group_of_unit_.empty())
      of_groups.row(group_of_unit_[unit]) += Eigen::Array2d(share, square / free).transpose();
    squares += square / free;
    traces += share * share / free;
    return 1 / std::sqrt(free);
  };
  for (Index i = 0; units_.empty() && i < weights_.rows(); ++i) {
    const double share = weights_.row(i).squaredNorm();
    weights_.row(i) *= add_unit(i, share, 1 - basis_.row(i).squaredNorm(), share * share);
  }
  for (const Rows& own : units_) {
    const Eigen::MatrixXd all = basis_(own, Eigen::all);
    const Eigen::MatrixXd overlap = all.transpose().lazyProduct(all.rightCols(directions()));
    const double share = all.rightCols(directions()).squaredNorm();
    weights_(own, Eigen::all) *=
        add_unit(layout_.units[own.front()], share, 1 - overlap.squaredNorm() / share,
                 overlap.bottomRows(directions()).squaredNorm());
  }
  group_df_ = of_groups.col(0).square() / of_groups.col(1).max(1e-300);
  const auto count = static_cast<double>(directions());
  sandwich_df_ = std::clamp(count * count / std::max(squares, 1e-300), 1.0, std::max(residual_df_, 1.0));
  usual_unevenness_ = count * (count + squares + traces) / (count * count + 2 * squares);
}

void ColumnsModel::whiten(Eigen::VectorXd& values) const {
  for (std::size_t unit = 0; unit < units_.size(); ++unit) {
    double mean = 0;
    for (const Index i : units_[unit])
      mean += values[i];
    mean /= static_cast<double>(units_[unit].size());
    for (const Index i : units_[unit])
      values[i] = within_weight_ * (values[i] - mean) + between_weights_[unit] * mean;
  }
}

Eigen::MatrixXd ColumnsModel::by_unit(Eigen::MatrixXd of_rows) const {
  if (units_.empty())
    return of_rows;
  Eigen::MatrixXd sums = Eigen::MatrixXd::Zero(std::ssize(units_), of_rows.cols());
  for (Index k = 0; k < sums.cols(); ++k) {
    for (Index i = 0; i < of_rows.rows(); ++i)
      sums(layout_.units[i], k) += of_rows(i, k);
  }
  return sums;
}

Eigen::VectorXd ColumnsModel::fit(Eigen::VectorXd& values) const {
  whiten(values);
  return remove_along(basis_, values);
}

Rows ColumnsModel::reading_order(const Shuffle& shuffle) const {
  if (unshuffled_.cols() == 0 && !shuffle.empty())
    return shuffle;
  Rows order(layout_.size());
  std::iota(order.begin(), order.end(), 0);
  return order;
}

Eigen::VectorXd ColumnsModel::coefficients(Eigen::VectorXd values) const {
  return to_coefficients_ * fit(values).tail(directions());
}

double ColumnsModel::excess_spread(const Eigen::MatrixXd& influence) const {
  if (directions() < 2)
    return 1;
  const Eigen::VectorXd spreads =
      influence.rowwise().norm().cwiseQuotient(influence_weights_.cwiseMax(kLeastFree));
  const Eigen::MatrixXd scores = (spreads.asDiagonal() * weights_).transpose();
  // Only a clear excess matters.
  constexpr double kTolerance = 1e-3;
  const Eigen::VectorXd largest = GramEigenpairs(scores).leading(1, kTolerance).values;
  return largest.size() > 0 ? static_cast<double>(directions()) * largest[0] / scores.squaredNorm() : 1;
}

std::array<StandardError, 2> ColumnsModel::errors_of(const Eigen::VectorXd& contrast,
                                                     Eigen::VectorXd values) const {
  fit(values);
  const Eigen::VectorXd direction = to_coefficients_.transpose() * contrast;
  const Eigen::VectorXd weights = weights_ * direction;
  const Eigen::VectorXd plain = basis_.rightCols(directions()) * direction;
  const double squares = by_unit(weights.cwiseProduct(plain)).squaredNorm();
  return {{{direction.norm() * std::sqrt(values.squaredNorm() / residual_df_), residual_df_},
           {by_unit(weights.cwiseProduct(values)).norm(),
            std::clamp(std::pow(direction.norm(), 4) / squares, 1.0, residual_df_)}}};
}

void ColumnsModel::tabulate_squares() {
  const Index groups = group_df_.size();
  of_squares_.setZero(weights_.rows(), 1 + groups + directions() * (directions() + 1) / 2);
  for (Index a = 0, column = 1 + groups; a < directions(); ++a) {
    for (Index b = 0; b <= a; ++b)
      of_squares_.col(column++) = weights_.col(a).cwiseProduct(weights_.col(b));
    of_squares_.col(0) += of_squares_.col(column - 1);
  }
  for (Index i = 0; i < std::ssize(group_of_unit_); ++i)
    of_squares_(i, 1 + group_of_unit_[i]) = of_squares_(i, 0);
}

Eigen::VectorXd ColumnsModel::sandwich_sums(const Eigen::VectorXd& residuals, bool only_trace) const {
  const Index groups = group_df_.size();
  Eigen::VectorXd sums =
      Eigen::VectorXd::Zero(only_trace ? 1 : 1 + groups + directions() * (directions() + 1) / 2);
  if (units_.empty()) {
    const Eigen::VectorXd squares = residuals.array().square();
    kernels::transposed_product(of_squares_.data(), squares.size(), sums.size(), squares.data(), sums.data());
    return sums;
  }
  const Eigen::MatrixXd scores = by_unit(residuals.asDiagonal() * weights_);
  sums[0] = scores.squaredNorm();
  if (only_trace)
    return sums;
  for (Index unit = 0; unit < std::ssize(group_of_unit_); ++unit)
    sums[1 + group_of_unit_[unit]] += scores.row(unit).squaredNorm();
  for (Index a = 0; a < directions(); ++a)
    kernels::transposed_product(scores.data(), scores.rows(), a + 1, scores.col(a).data(),
                                &sums[1 + groups + a * (a + 1) / 2]);
  return sums;
}

void ColumnsModel::describe_spread(const Eigen::VectorXd& sums, Difference& difference) const {
  const Index groups = group_df_.size();
  const double squared_trace = sums[0] * sums[0];
  // Satterthwaite's rule, with the unbiased estimate of each squared variance.
  difference.concentration =
      (sums.segment(1, groups).array().square() / (group_df_ + 2)).sum() / squared_trace;
  const auto triangle = sums.tail(sums.size() - 1 - groups);
  double square = 2 * triangle.squaredNorm();
  for (Index a = 0; a < directions(); ++a)
    square -= std::pow(triangle[a * (a + 3) / 2], 2);
  difference.unevenness = static_cast<double>(directions()) * square / squared_trace / usual_unevenness_;
}

Difference ColumnsModel::compare(Eigen::VectorXd& values, const Shuffle& shuffle, double* influence) const {
  values.array() -= double{values[0]};
  if (!shuffle.empty() && unshuffled_.cols() > 0) {
    remove_along(unshuffled_, values);
    values = values(shuffle).eval();
  }
  const Eigen::VectorXd coordinates = fit(values);
  const auto asked = coordinates.tail(directions());
  const auto count = static_cast<double>(directions());
  const double unit = error_per_spread();
  const double effect = unit * (directions() == 1 ? asked[0] : asked.norm() / std::sqrt(count));
  const double squares = values.squaredNorm();
  Difference difference = without_spread(effect, residual_df_);
  if (directions() > 1)
    difference.parts = unit * asked;
  if (!has_spread(squares, values.size()) || squares <= 1e-26 * coordinates.squaredNorm())
    return difference;
  // A pass over a whole layout without the influence only looks for the scale, or for an interval.
  const bool only_trace = influence == nullptr && !layout_.rows.empty();
  const Eigen::VectorXd sums = sandwich_sums(values, only_trace);
  difference.effect = effect;
  difference.influence_df = influence_df_;
  difference.classical.error = unit * std::sqrt(squares / residual_df_);
  difference.sandwich = {unit * std::sqrt(sums[0] / count), sandwich_df_};
  if (!only_trace && sums[0] > 0)
    describe_spread(sums, difference);
  if (influence != nullptr) {
    auto weighed = Eigen::VectorXd::Map(influence, values.size());
    weighed = values.cwiseProduct(influence_weights_);
    weighed *= 1 / std::max(weighed.norm(), 1e-300);
  }
  return difference;
}

double share_within_units(const Layout& layout, const Eigen::MatrixXd& values) {
  // Enough for a steady median.
  constexpr Index kMostFeatures = 200;
  // Keeps some weight on the unpaired units.
  constexpr double kLeastShare = 0.02;
  if (layout.units.empty())
    return 1;
  Layout independent = layout;
  independent.units.clear();
  const ColumnsModel model(independent);
  const std::vector<Rows> units = positions_by_unit(layout);
  const Index count = std::min(values.cols(), kMostFeatures);
  std::vector<double> shares;
  Eigen::VectorXd column;
  for (Index k = 0; k < count; ++k) {
    gather_scaled(values.col(k * values.cols() / count).data(), layout.rows, column);
    to_log_scale(column);
    model.fit(column);
    double within = 0;
    for (const Rows& own : units)
      within += (column(own).array() - column(own).mean()).square().sum();
    if (const double all = column.squaredNorm(); all > kRounding && within > kRounding)
      shares.push_back(within / static_cast<double>(layout.size() - std::ssize(units)) /
                       (all / static_cast<double>(layout.size())));
  }
  return shares.empty() ? 1 : std::clamp(io::median_of(shares), kLeastShare, 1.0);
}

}  // namespace multipfa::stats
