#include "design/pair_layout.h"

#include <map>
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

void add_categorical(const Covariate& covariate, PairLayout& layout) {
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

}  // namespace

Pairing PairLayout::pairing() const {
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

PairLayout lay_out(const Design& design, ClassPair pair) {
  std::vector<Rows> classes = rows_by_class(design);
  Rows& tested = classes[pair.tested];
  Rows& baseline = classes[pair.baseline];
  PairLayout layout;
  layout.pair = pair;
  if (!design.units.empty())
    layout.pairs = match_units(design.units, tested, baseline);
  layout.tested = std::ssize(tested);
  layout.baseline = std::ssize(baseline);
  layout.rows = tested;
  layout.rows.insert(layout.rows.end(), baseline.begin(), baseline.end());
  layout.batches.assign(layout.rows.size(), 0);
  for (const Covariate& covariate : design.covariates) {
    if (covariate.categorical)
      add_categorical(covariate, layout);
    else
      layout.covariates.push_back(numeric_column(covariate, layout.rows));
  }
  return layout;
}

Rows shuffled_rows(const PairLayout& layout, const Shuffle& shuffle) {
  Rows rows = layout.rows;
  for (std::size_t i = 0; i < shuffle.size(); ++i)
    rows[i] = layout.rows[shuffle[i]];
  return rows;
}

}  // namespace multipfa::stats
