#include "multipfa/classify/folds.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <random>
#include <set>

namespace multipfa::classify {
namespace {

std::vector<Rows> rows_by_unit(const Labelling& labelling) {
  std::map<int, Rows> by_unit;
  for (Eigen::Index row = 0; row < std::ssize(labelling.units); ++row)
    by_unit[labelling.units[row]].push_back(row);
  std::vector<Rows> units;
  units.reserve(by_unit.size());
  for (auto& entry : by_unit)
    units.push_back(std::move(entry.second));
  return units;
}

/// std::shuffle differs between standard libraries.
std::vector<Rows> shuffled_units(std::vector<Rows> units, std::mt19937_64& random) {
  for (std::size_t left = units.size(); left > 1; --left)
    std::swap(units[left - 1], units[random() % left]);
  return units;
}

}  // namespace

Labelling Labelling::of_rows(const Rows& rows) const {
  Labelling some{class_count, {}, {}};
  for (const Eigen::Index row : rows) {
    some.classes.push_back(classes[row]);
    some.units.push_back(units[row]);
  }
  return some;
}

std::vector<int> Labelling::class_sizes() const {
  std::vector<int> sizes(class_count);
  for (const int index : classes)
    ++sizes[index];
  return sizes;
}

int Labelling::unit_count() const {
  return static_cast<int>(std::set(units.begin(), units.end()).size());
}

std::vector<int> deal_folds(const Labelling& labelling, int count, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  std::vector<Rows> units = shuffled_units(rows_by_unit(labelling), random);
  const std::vector<int> sizes = labelling.class_sizes();
  // The smallest classes go first, while there are still empty folds for them.
  std::ranges::stable_sort(units, {}, [&](const Rows& rows) {
    std::pair smallest(std::ssize(labelling.classes), 0);
    for (const Eigen::Index row : rows)
      smallest = std::min(smallest, {sizes[labelling.classes[row]], labelling.classes[row]});
    return smallest;
  });
  Eigen::MatrixXi dealt = Eigen::MatrixXi::Zero(count, labelling.class_count);
  std::vector<int> all(count);
  std::iota(all.begin(), all.end(), 0);
  std::vector<int> folds(labelling.classes.size());
  for (const Rows& rows : units) {
    const int emptiest = std::ranges::min(all, {}, [&](int fold) {
      double share = 0;
      for (const Eigen::Index row : rows)
        share += static_cast<double>(dealt(fold, labelling.classes[row])) / sizes[labelling.classes[row]];
      return std::pair(share, dealt.row(fold).sum());
    });
    for (const Eigen::Index row : rows) {
      folds[row] = emptiest;
      ++dealt(emptiest, labelling.classes[row]);
    }
  }
  return folds;
}

std::vector<int> shuffle_folds(const Labelling& labelling, std::vector<int> folds, std::uint64_t seed) {
  std::map<std::vector<int>, std::vector<Rows>> alike;
  for (Rows& rows : rows_by_unit(labelling)) {
    std::ranges::stable_sort(rows, {}, [&](Eigen::Index row) { return labelling.classes[row]; });
    alike[labelling.of_rows(rows).classes].push_back(rows);
  }
  std::mt19937_64 random(seed);
  const std::vector<int> given = folds;
  for (const auto& [classes, units] : alike) {
    const std::vector<Rows> others = shuffled_units(units, random);
    for (std::size_t unit = 0; unit < units.size(); ++unit) {
      for (std::size_t i = 0; i < classes.size(); ++i)
        folds[units[unit][i]] = given[others[unit][i]];
    }
  }
  return folds;
}

}  // namespace multipfa::classify
