#include "checks/shuffle_plan.h"

#include <cmath>
#include <map>
#include <numeric>
#include <random>
#include <set>

#include "models/columns_model.h"

namespace multipfa::stats {
namespace {

/// The sets of positions that may exchange their values.
std::vector<Rows> exchangeable_blocks(const Layout& layout) {
  std::vector<Rows> blocks;
  std::map<int, Rows> batches;
  for (Index i = 0; i < layout.size(); ++i) {
    if (i < layout.pairs)
      blocks.push_back({i, layout.tested + i});
    else if (i < layout.tested || i >= layout.tested + layout.pairs)
      batches[layout.batches[i]].push_back(i);
  }
  for (auto& batch : batches)
    blocks.push_back(std::move(batch.second));
  return blocks;
}

/// The number of splits other than the real one; may be infinite.
double other_splits(const std::vector<Rows>& blocks, Index tested) {
  double splits = 1;
  bool mirrored = true;
  for (const Rows& block : blocks) {
    const Index chosen = std::count_if(block.begin(), block.end(), [&](Index i) { return i < tested; });
    for (Index i = 1; i <= chosen; ++i)
      splits =
          std::round(splits * static_cast<double>(std::ssize(block) - chosen + i) / static_cast<double>(i));
    mirrored = mirrored && 2 * chosen == std::ssize(block);
  }
  return splits / (mirrored ? 2 : 1) - 1;
}

/// For each row, whether it lands in the same class as the first row.
std::vector<bool> split_of(const Shuffle& shuffle, Index tested) {
  std::vector<bool> split(shuffle.size());
  for (Index i = 0; i < tested; ++i)
    split[shuffle[i]] = true;
  if (!split[0])
    split.flip();
  return split;
}

/// std::shuffle differs between standard libraries, and a seed should mean the same everywhere.
template <typename Swap>
void mix(std::size_t count, std::mt19937_64& random, const Swap& swap) {
  for (std::size_t i = count; i > 1; --i)
    swap(i - 1, random() % i);
}

/// For any question. Two shuffles count as one where they give some irregular values the same statistic.
std::vector<Shuffle> draw_for_columns(const Layout& layout, int wanted, std::uint64_t seed) {
  // If a fortieth of the splits were still unused, so many repeats would have a chance under 1%.
  constexpr int kMostRepeatsInARow = 200;
  std::map<std::multiset<int>, std::vector<Rows>> alike_units;
  for (Rows& unit : positions_by_unit(layout)) {
    std::multiset<int> batches;
    for (const Index i : unit)
      batches.insert(layout.batches[i]);
    alike_units[batches].push_back(std::move(unit));
  }
  const ColumnsModel model(layout);
  const Eigen::VectorXd irregular = Eigen::VectorXd::NullaryExpr(
      layout.size(), [](Index i) { return std::sin(static_cast<double>((i + 1) * (i + 1))); });
  const auto key_of = [&](const Shuffle& shuffle) {
    Eigen::VectorXd values = irregular(model.reading_order(shuffle));
    const double effect = model.of(values, shuffle).effect;
    return std::isnan(effect) ? 0 : std::llround(1e11 * std::abs(effect));
  };
  Shuffle shuffle(layout.size());
  std::iota(shuffle.begin(), shuffle.end(), 0);
  std::set<long long> seen{key_of(shuffle)};
  std::mt19937_64 random(seed);
  std::vector<Shuffle> shuffles;
  for (int repeats = 0; std::ssize(shuffles) < wanted && repeats < kMostRepeatsInARow; ++repeats) {
    for (const auto& entry : alike_units) {
      const std::vector<Rows>& units = entry.second;
      mix(units.size(), random, [&](std::size_t a, std::size_t b) {
        for (std::size_t k = 0; k < units[a].size(); ++k)
          std::swap(shuffle[units[a][k]], shuffle[units[b][k]]);
      });
      for (const Rows& unit : units)
        mix(unit.size(), random,
            [&](std::size_t a, std::size_t b) { std::swap(shuffle[unit[a]], shuffle[unit[b]]); });
    }
    if (seen.insert(key_of(shuffle)).second) {
      shuffles.push_back(shuffle);
      repeats = 0;
    }
  }
  return shuffles;
}

}  // namespace

int default_shuffles(Index rows, Index features, Index pairs) {
  const Index affordable = std::min(500'000'000 / std::max<Index>(1, rows * features), 10'000 / pairs);
  return static_cast<int>(std::clamp<Index>(affordable, 20, 100));
}

int extra_shuffles(Index rows, Index features, int shuffles) {
  // Beside its values, a feature costs as much as 100 rows.
  return static_cast<int>(
      std::min<Index>(40'000'000 / std::max<Index>(1, (rows + 100) * features), 3 * shuffles));
}

int possible_shuffles(const Layout& layout, int wanted, std::uint64_t seed) {
  if (!layout.is_pair())
    return static_cast<int>(draw_for_columns(layout, wanted, seed).size());
  return static_cast<int>(std::min<double>(wanted, other_splits(exchangeable_blocks(layout), layout.tested)));
}

std::vector<Shuffle> draw_shuffles(const Layout& layout, int wanted, std::uint64_t seed) {
  if (!layout.is_pair())
    return draw_for_columns(layout, wanted, seed);
  const std::vector<Rows> blocks = exchangeable_blocks(layout);
  const auto count = static_cast<std::size_t>(possible_shuffles(layout, wanted, seed));
  Shuffle shuffle(layout.size());
  std::iota(shuffle.begin(), shuffle.end(), 0);
  std::set<std::vector<bool>> seen{split_of(shuffle, layout.tested)};
  std::mt19937_64 random(seed);
  std::vector<Shuffle> shuffles;
  while (shuffles.size() < count) {
    for (const Rows& block : blocks)
      mix(block.size(), random,
          [&](std::size_t a, std::size_t b) { std::swap(shuffle[block[a]], shuffle[block[b]]); });
    if (seen.insert(split_of(shuffle, layout.tested)).second)
      shuffles.push_back(shuffle);
  }
  return shuffles;
}

}  // namespace multipfa::stats
