#include "design/layout.h"

#include <map>
#include <span>
#include <utility>

namespace multipfa::stats {
namespace {

/// Moves the units that are in both lists to the front of each, and returns their number.
Index match_units(const std::vector<int>& units, Rows& tested, Rows& baseline) {
  std::map<int, Index> partners;
  for (const Index row : baseline)
    partners[units[row]] = row;
  const auto alone = std::stable_partition(tested.begin(), tested.end(),
                                           [&](Index row) { return partners.contains(units[row]); });
  Rows ordered;
  for (auto row = tested.begin(); row != alone; ++row)
    ordered.push_back(partners.extract(units[*row]).mapped());
  for (const Index row : baseline) {
    if (partners.contains(units[row]))
      ordered.push_back(row);
  }
  baseline = std::move(ordered);
  return alone - tested.begin();
}

Eigen::MatrixXd numeric_column(const Covariate& covariate, const Rows& rows) {
  Eigen::VectorXd column;
  gather_scaled(covariate.values.data(), rows, column);
  const double range = column.maxCoeff() - column.minCoeff();
  if (range <= kRounding)
    return Eigen::MatrixXd::Zero(column.size(), 0);
  return (column.array() - column.mean()) / range;
}

void add_categorical(const Covariate& covariate, Layout& layout) {
  std::map<double, int> levels;
  for (const Index row : layout.rows)
    levels.emplace(covariate.values[row], static_cast<int>(levels.size()));
  Eigen::MatrixXd indicators = Eigen::MatrixXd::Zero(layout.size(), std::ssize(levels));
  std::map<std::pair<int, int>, int> batches;
  for (Index i = 0; i < layout.size(); ++i) {
    const int level = levels[covariate.values[layout.rows[i]]];
    indicators(i, level) = 1;
    const int next = static_cast<int>(batches.size());
    layout.batches[i] = batches.emplace(std::pair(layout.batches[i], level), next).first->second;
  }
  layout.covariates.push_back(std::move(indicators));
}

/// Numbers the keys from 0, in the order in which they first come.
template <typename KeyOf>
std::vector<int> numbered(const Rows& rows, const KeyOf& key_of) {
  std::map<decltype(key_of(0)), int> numbers;
  std::vector<int> result;
  result.reserve(rows.size());
  for (const Index row : rows)
    result.push_back(numbers.try_emplace(key_of(row), static_cast<int>(numbers.size())).first->second);
  return result;
}

std::vector<int> units_of(const std::vector<int>& units, const Rows& rows) {
  std::vector<int> result = numbered(units.empty() ? Rows() : rows, [&](Index row) { return units[row]; });
  if (!result.empty() && result.back() + 1 == std::ssize(result))
    result.clear();
  return result;
}

std::vector<int> cells_of(const Question& question) {
  // A column with more values is a quantity, and its values are no groups with a spread of their own.
  constexpr int kMostOfOneColumn = 12;
  std::vector<int> cells = numbered(question.rows, [&](Index row) {
    std::vector<double> key(question.asked.row(row).begin(), question.asked.row(row).end());
    if (question.main_effects.size() > 0)
      key.insert(key.end(), question.main_effects.row(row).begin(), question.main_effects.row(row).end());
    return key;
  });
  if (question.asked.cols() > 1 || std::ranges::max(cells) < kMostOfOneColumn)
    return cells;
  Eigen::VectorXd sorted = question.asked(question.rows, 0);
  std::ranges::sort(sorted);
  return numbered(question.rows, [&](Index row) {
    return 4 * (std::ranges::lower_bound(sorted, question.asked(row, 0)) - sorted.begin()) / sorted.size();
  });
}

void order_pair(const Question& question, Layout& layout) {
  Rows baseline;
  for (const Index row : question.rows)
    (question.asked(row, 0) != 0 ? layout.rows : baseline).push_back(row);
  if (!question.units.empty())
    layout.pairs = match_units(question.units, layout.rows, baseline);
  layout.tested = std::ssize(layout.rows);
  layout.baseline = std::ssize(baseline);
  layout.rows.insert(layout.rows.end(), baseline.begin(), baseline.end());
}

Eigen::MatrixXd basis_of_blocks(Index size, std::span<const Eigen::MatrixXd> blocks) {
  Eigen::MatrixXd basis = Eigen::VectorXd::Ones(size).normalized();
  for (const Eigen::MatrixXd& block : blocks) {
    for (const auto& column : block.colwise())
      extend_basis(basis, column, column.norm());
  }
  return basis.rightCols(basis.cols() - 1);
}

}  // namespace

Pairing Layout::pairing() const {
  if (!units.empty()) {
    const std::vector<Rows> each = positions_by_unit(*this);
    return std::ranges::all_of(each, [&](const Rows& own) { return own.size() == each.front().size(); })
               ? Pairing::Paired
               : Pairing::PartlyPaired;
  }
  if (pairs == 0)
    return Pairing::Independent;
  return 2 * pairs == size() ? Pairing::Paired : Pairing::PartlyPaired;
}

std::vector<Rows> rows_by_class(const Design& design) {
  std::vector<Rows> rows(design.class_names.size());
  for (Index row = 0; row < std::ssize(design.classes); ++row)
    rows[design.classes[row]].push_back(row);
  return rows;
}

Layout lay_out(const Question& question) {
  Layout layout;
  if (question.pair) {
    order_pair(question, layout);
  } else {
    layout.rows = question.rows;
    layout.units = units_of(question.units, layout.rows);
  }
  layout.asked = question.asked(layout.rows, Eigen::all);
  layout.batches.assign(layout.rows.size(), 0);
  for (const Covariate& covariate : question.nuisance) {
    if (covariate.categorical)
      add_categorical(covariate, layout);
    else
      layout.covariates.push_back(numeric_column(covariate, layout.rows));
  }
  const bool has_main_effects = question.main_effects.size() > 0;
  if (has_main_effects)
    layout.covariates.emplace_back(question.main_effects(layout.rows, Eigen::all));
  if (!question.pair)
    layout.cells = cells_of(question);
  if (question.contrasts.size() > 0 || question.survival)
    return layout;
  layout.along = has_main_effects ? asked_beyond(layout, layout.covariates.back()) : layout.asked;
  return layout;
}

Layout part_of(const Layout& layout, const Rows& positions) {
  Layout part;
  part.asked = layout.asked(positions, Eigen::all);
  for (const Eigen::MatrixXd& covariate : layout.covariates)
    part.covariates.emplace_back(covariate(positions, Eigen::all));
  part.units = units_of(layout.units, positions);
  return part;
}

std::vector<Rows> positions_by_unit(const Layout& layout) {
  std::vector<Rows> units(layout.units.empty() ? layout.size() : std::ranges::max(layout.units) + 1);
  for (Index i = 0; i < layout.size(); ++i)
    units[layout.units.empty() ? i : layout.units[i]].push_back(i);
  return units;
}

Eigen::MatrixXd centred_basis(const Eigen::MatrixXd& columns) {
  return basis_of_blocks(columns.rows(), {&columns, 1});
}

Eigen::MatrixXd covariate_basis(const Layout& layout) {
  return basis_of_blocks(layout.size(), layout.covariates);
}

Eigen::MatrixXd asked_beyond(const Layout& layout, const Eigen::MatrixXd& columns) {
  const Eigen::MatrixXd basis = centred_basis(columns);
  return layout.asked - basis.lazyProduct(Eigen::MatrixXd(basis.transpose().lazyProduct(layout.asked)));
}

Rows shuffled_rows(const Layout& layout, const Shuffle& shuffle) {
  Rows rows = layout.rows;
  for (std::size_t i = 0; i < shuffle.size(); ++i)
    rows[i] = layout.rows[shuffle[i]];
  return rows;
}

}  // namespace multipfa::stats
