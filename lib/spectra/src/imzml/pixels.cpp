#include "imzml/pixels.h"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace multipfa::spectra {
namespace {

/// Marks each pixel that came before. Empty if none did.
std::vector<bool> repeated_pixels(const std::vector<Pixel>& pixels) {
  std::vector<std::size_t> order(pixels.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  const auto key = [&](std::size_t i) { return std::tuple(pixels[i].z, pixels[i].y, pixels[i].x, i); };
  if (!std::ranges::is_sorted(order, {}, key))
    std::ranges::sort(order, {}, key);
  std::vector<bool> repeated;
  for (std::size_t k = 1; k < order.size(); ++k) {
    if (pixels[order[k]] == pixels[order[k - 1]]) {
      repeated.resize(pixels.size());
      repeated[order[k]] = true;
    }
  }
  return repeated;
}

void number_sections(std::vector<Pixel>& pixels, const Sections& sections) {
  Sections levels = sections;
  std::ranges::sort(levels);
  levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
  if (levels.size() < 2)
    return;
  for (std::size_t i = 0; i < pixels.size(); ++i)
    pixels[i].z =
        static_cast<std::int32_t>(std::ranges::lower_bound(levels, sections[i]) - levels.begin() + 1);
}

}  // namespace

void settle_pixels(Catalogue& catalogue, const Sections& sections) {
  std::vector<Pixel>& pixels = catalogue.index.pixels;
  std::vector<bool> repeated = repeated_pixels(pixels);
  const auto in_first_plane = [&](const Pixel& pixel) { return pixel.z == pixels.front().z; };
  if (!repeated.empty() && sections.size() == pixels.size() && std::ranges::all_of(pixels, in_first_plane)) {
    number_sections(pixels, sections);
    repeated = repeated_pixels(pixels);
  }
  if (!repeated.empty())
    catalogue.leave_out(repeated, Problem::RepeatedPixel);
}

}  // namespace multipfa::spectra
