#include "fit/peaks/strays.h"

#include <algorithm>
#include <cmath>

namespace multipfa::features {
namespace {

/// A long stretch gives a steady rate of strays, and a short one follows the clouds around tall peaks.
constexpr std::int64_t kReachesInBlock = 512;
constexpr std::int64_t kNearbyReaches = 24;

}  // namespace

Strays::Strays(std::span<const Picks> picks, std::span<const double> places, Counted counted) {
  for (std::size_t i = 0; i < picks.size(); ++i) {
    const auto number = static_cast<std::int64_t>(places[i]);
    if (cells_.empty() || cells_.back().number != number)
      cells_.push_back({number, 0});
    cells_.back().count += picks[i].*counted;
  }
  // A block may well have none of strays that are rare.
  const double overall = static_cast<double>(std::ranges::count(cells_, 1.0, &Cell::count)) /
                         static_cast<double>(std::max(cells_.back().number, kReachesInBlock));
  for (const Cell& cell : cells_) {
    const std::int64_t block = cell.number / kReachesInBlock;
    if (blocks_.empty() || blocks_.back().number != block) {
      const std::int64_t last = std::min((block + 1) * kReachesInBlock - 1, cells_.back().number);
      blocks_.push_back({block, std::max(overall, rate(last + 1 - kReachesInBlock, last))});
    }
  }
}

double Strays::usual(double place) const {
  const auto block = std::ranges::lower_bound(blocks_, static_cast<std::int64_t>(place) / kReachesInBlock, {},
                                              &Cell::number);
  return block == blocks_.end() ? 0 : block->count;
}

double Strays::nearby(double place) const {
  const auto cell = static_cast<std::int64_t>(place);
  return std::max(usual(place), rate(cell - kNearbyReaches, cell + kNearbyReaches));
}

/// For Poisson counts k p(k) = rate p(k - 1), so the low counts alone give the rate, and real peaks can be
/// left out.
double Strays::rate(std::int64_t first, std::int64_t last) const {
  // Nothing is known beyond the outermost picks, unless all lie close together.
  if (cells_.back().number > 2 * kNearbyReaches) {
    first = std::max<std::int64_t>(first, 0);
    last = std::min(last, cells_.back().number);
  }
  std::vector<double> counts(last + 1 - first);
  for (auto cell = std::ranges::lower_bound(cells_, first, {}, &Cell::number);
       cell != cells_.end() && cell->number <= last; ++cell)
    counts[cell->number - first] = cell->count;
  std::vector<double> sorted = counts;
  const auto median = sorted.begin() + std::ssize(sorted) / 2;
  std::ranges::nth_element(sorted, median);
  const double low = std::floor(*median + 2 * std::sqrt(*median));
  double picks = 0;
  double cells = 0;
  for (std::size_t i = 1; i + 1 < counts.size(); ++i) {
    // A real peak spills into the cells beside it.
    if (counts[i - 1] > low + 1 || counts[i + 1] > low + 1)
      continue;
    picks += counts[i] <= low + 1 ? counts[i] : 0;
    cells += counts[i] <= low ? 1 : 0;
  }
  return cells > 0 ? picks / cells : *median;
}

double surprise_of(double count, double expected) {
  return count > expected ? count * std::log(count / expected) - count + expected : 0;
}

}  // namespace multipfa::features
