#include "checks/shuffle_plan.h"

#include <cmath>
#include <map>
#include <numeric>
#include <random>
#include <set>

namespace multipfa::stats {
namespace {

/// The sets of positions that may exchange their values.
std::vector<Rows> exchangeable_blocks(const PairLayout& layout) {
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

int possible_shuffles(const PairLayout& layout, int wanted) {
  return static_cast<int>(std::min<double>(wanted, other_splits(exchangeable_blocks(layout), layout.tested)));
}

std::vector<Shuffle> draw_shuffles(const PairLayout& layout, int wanted, std::uint64_t seed) {
  const std::vector<Rows> blocks = exchangeable_blocks(layout);
  const auto count = static_cast<std::size_t>(possible_shuffles(layout, wanted));
  Shuffle shuffle(layout.size());
  std::iota(shuffle.begin(), shuffle.end(), 0);
  std::set<std::vector<bool>> seen{split_of(shuffle, layout.tested)};
  std::mt19937_64 random(seed);
  std::vector<Shuffle> shuffles;
  while (shuffles.size() < count) {
    // std::shuffle differs between standard libraries, and a seed should mean the same everywhere.
    for (const Rows& block : blocks) {
      for (std::size_t i = block.size(); i > 1; --i)
        std::swap(shuffle[block[i - 1]], shuffle[block[random() % i]]);
    }
    if (seen.insert(split_of(shuffle, layout.tested)).second)
      shuffles.push_back(shuffle);
  }
  return shuffles;
}

}  // namespace multipfa::stats
