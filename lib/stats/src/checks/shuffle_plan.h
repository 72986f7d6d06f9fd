#pragma once

#include <cstdint>
#include <vector>

#include "design/layout.h"

namespace multipfa::stats {

/// 100, or fewer where the two classes hold over 5 million values or there are over 100 pairs, down to 20.
int default_shuffles(Index rows, Index features, Index pairs);

/// Further shuffles that steady the bound: up to three times as many, as far as they are quick.
int extra_shuffles(Index rows, Index features, int shuffles);

/// How many draw_shuffles gives.
int possible_shuffles(const Layout& layout, int wanted, std::uint64_t seed);

/// `wanted` shuffles, or as many as exist, that each split the rows in a new way: not as the real labels
/// do, nor as another shuffle does, even with the two classes exchanged. A pair is only swapped within
/// itself, and other rows stay in their batch. Outside pairs, whole units of one size change places too.
std::vector<Shuffle> draw_shuffles(const Layout& layout, int wanted, std::uint64_t seed);

}  // namespace multipfa::stats
