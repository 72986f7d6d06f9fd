#include "pixel_grid.h"

#include <algorithm>
#include <map>
#include <unordered_set>

namespace multipfa::report::html {
namespace {

/// Makes the positions start at 0, with at most two empty lines in a row. Returns whether any gap shrank.
bool narrow_gaps(std::vector<std::uint32_t>& positions) {
  constexpr std::uint32_t kWidestStep = 3;
  std::map<std::uint32_t, std::uint32_t> drawn_at;
  for (const std::uint32_t position : positions)
    drawn_at.try_emplace(position, 0);
  bool narrowed = false;
  for (auto line = drawn_at.begin(); line != drawn_at.end(); ++line) {
    if (line == drawn_at.begin())
      continue;
    const auto before = std::prev(line);
    narrowed = narrowed || line->first - before->first > kWidestStep;
    line->second = before->second + std::min(line->first - before->first, kWidestStep);
  }
  for (std::uint32_t& position : positions)
    position = drawn_at[position];
  return narrowed;
}

}  // namespace

PixelGrid sample_pixels(const std::vector<spectra::Pixel>& pixels, std::int32_t z, std::int64_t step) {
  const std::int64_t left = std::ranges::min(pixels, {}, &spectra::Pixel::x).x;
  const std::int64_t top = std::ranges::min(pixels, {}, &spectra::Pixel::y).y;
  PixelGrid grid;
  std::unordered_set<std::uint64_t> filled;
  for (std::size_t s = 0; s < pixels.size(); ++s) {
    const auto x = static_cast<std::uint32_t>((pixels[s].x - left) / step);
    const auto y = static_cast<std::uint32_t>((pixels[s].y - top) / step);
    if (pixels[s].z == z && filled.insert(std::uint64_t{x} << 32 | y).second) {
      grid.spectra.push_back(s);
      grid.x.push_back(x);
      grid.y.push_back(y);
    }
  }
  const bool columns_narrowed = narrow_gaps(grid.x);
  grid.narrowed = narrow_gaps(grid.y) || columns_narrowed;
  return grid;
}

}  // namespace multipfa::report::html
