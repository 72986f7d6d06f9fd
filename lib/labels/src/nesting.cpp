#include "multipfa/labels/nesting.h"

#include <algorithm>
#include <map>
#include <numeric>

namespace multipfa::labels {
namespace {

/// An outline that follows the edge of the one around it is drawn a little across that here and there.
constexpr double kShareInside = 0.9;
/// Tissue is nested a few levels deep. The bound keeps a file of very many copies from taking hours.
constexpr std::size_t kDeepestNesting = 64;

/// The outlines over a pixel: the smallest, and the pile of the larger ones. Pile 0 is the empty one.
struct Pile {
  std::size_t outline = 0;
  std::uint32_t below = 0;
  std::int32_t verdict = kInNoOutline;
};

template <typename Visit>
void for_each_outline_of(std::uint32_t pile, const std::vector<Pile>& piles, const Visit& visit) {
  for (std::size_t depth = 0; pile != 0 && depth < kDeepestNesting; pile = piles[pile].below, ++depth)
    visit(piles[pile].outline);
}

}  // namespace

std::vector<std::int32_t> innermost_classes(
    std::span<const std::int32_t> classes, std::size_t pixels,
    const std::function<std::vector<std::size_t>(std::size_t outline)>& pixels_in) {
  std::vector<double> sizes;
  for (std::size_t outline = 0; outline < classes.size(); ++outline)
    sizes.push_back(static_cast<double>(pixels_in(outline).size()));
  std::vector<std::size_t> largest_first(classes.size());
  std::iota(largest_first.begin(), largest_first.end(), 0);
  std::ranges::stable_sort(largest_first, std::greater(), [&](std::size_t at) { return sizes[at]; });

  std::vector<Pile> piles(1);
  std::vector<std::uint32_t> pile_of(pixels);
  for (const std::size_t outline : largest_first) {
    const std::vector<std::size_t> inside = pixels_in(outline);
    std::map<std::uint32_t, double> pixels_on_pile;
    for (const std::size_t pixel : inside)
      ++pixels_on_pile[pile_of[pixel]];
    std::map<std::size_t, double> shared_with;
    for (const auto& entry : pixels_on_pile)
      for_each_outline_of(entry.first, piles, [&](std::size_t other) { shared_with[other] += entry.second; });
    std::map<std::uint32_t, std::uint32_t> raised;
    for (const auto& entry : pixels_on_pile) {
      bool has_rival = false;
      for_each_outline_of(entry.first, piles, [&](std::size_t other) {
        const double shared = shared_with[other];
        const bool is_inside = shared >= kShareInside * sizes[outline] && shared < sizes[other];
        has_rival = has_rival || (classes[other] != classes[outline] && !is_inside);
      });
      const bool holds = !has_rival || piles[entry.first].verdict == classes[outline];
      raised[entry.first] = static_cast<std::uint32_t>(piles.size());
      piles.push_back({outline, entry.first, holds ? classes[outline] : kInRivalOutlines});
    }
    for (const std::size_t pixel : inside)
      pile_of[pixel] = raised.at(pile_of[pixel]);
  }
  std::vector<std::int32_t> verdicts(pixels);
  std::ranges::transform(pile_of, verdicts.begin(), [&](std::uint32_t pile) { return piles[pile].verdict; });
  return verdicts;
}

}  // namespace multipfa::labels
