#include "array_layout.h"

#include <numbers>

#include "multipfa/simulate/random.h"
#include "population.h"

namespace multipfa::simulate {
namespace {

using labels::Point;

/// Between neighbours, in radii.
constexpr double kPitch = 2.9;

struct Disc {
  std::int32_t core = 0;
  Point centre;
  double radius = 0;
  /// Across a crack near its middle; 0, 0 for a whole core.
  Point crack = {};
};

/// The corner of the first row and the end of the last are empty, so that no mirror or turn looks the same.
labels::Raster<std::int32_t> draw_map(std::size_t cores, Random& random) {
  const std::vector<std::int64_t> empty = {0, 1, 3};
  const auto columns = std::max<std::int64_t>(std::llround(std::sqrt(1.3 * static_cast<double>(cores))), 5);
  labels::Raster<std::int32_t> map(
      {0, 0, columns, (static_cast<std::int64_t>(cores) + 3 + columns) / columns});
  const std::vector<std::size_t> order = random.sample(cores, cores);
  auto next = order.begin();
  for (std::int64_t place = 0; next != order.end(); ++place) {
    if (std::ranges::count(empty, place) == 0 && place != columns + 2)
      map.cells[place] = static_cast<std::int32_t>(*next++ + 1);
  }
  return map;
}

std::vector<Disc> place_discs(const labels::Raster<std::int32_t>& map, double radius,
                              const MicroarrayOptions& options, Random& random) {
  const double angle = options.tilt_degrees * std::numbers::pi / 180;
  const double pitch = kPitch * radius;
  const labels::Transform to_slide = labels::followed_by(
      options.orientation.transform(),
      labels::followed_by(
          {pitch, random.uniform(-0.05, 0.05) * pitch, 0, 0, random.uniform(0.95, 1.1) * pitch, 0},
          {std::cos(angle), -std::sin(angle), 0, std::sin(angle), std::cos(angle), 0}));
  std::vector<Disc> discs;
  for (std::size_t place = 0; place < map.cells.size(); ++place) {
    if (map.cells[place] == 0)
      continue;
    Point at = labels::point_of(map.frame.pixel(place));
    at = {at.x + 0.03 * random.normal(), at.y + 0.03 * random.normal()};
    Disc disc{map.cells[place], {}, radius * random.uniform(0.92, 1.08)};
    if (random.uniform() < options.touching) {
      (random.sign() > 0 ? at.x : at.y) += 0.28 * random.sign();
      disc.radius *= 1.1;
    }
    if (const double turn = random.uniform(0, std::numbers::pi); random.uniform() < options.broken)
      disc.crack = {std::cos(turn), std::sin(turn)};
    disc.centre = labels::transformed(at, to_slide);
    discs.push_back(disc);
  }
  const auto lost = static_cast<std::size_t>(options.lost * static_cast<double>(discs.size()));
  for (const std::size_t disc : random.sample(lost, discs.size()))
    discs[disc].core = 0;
  return discs;
}

}  // namespace

ArrayLayout lay_out_array(std::size_t cores, std::size_t pixels, const MicroarrayOptions& options,
                          std::uint64_t seed) {
  Random random{seed, kArray};
  const double radius = std::sqrt(static_cast<double>(pixels) / std::numbers::pi);
  ArrayLayout layout{draw_map(cores, random), {}};
  const std::vector<Disc> discs = place_discs(layout.map, radius, options, random);
  std::vector<spectra::Pixel> centres(discs.size());
  std::ranges::transform(discs, centres.begin(), [](const Disc& disc) {
    return spectra::Pixel{static_cast<std::int32_t>(std::lround(disc.centre.x)),
                          static_cast<std::int32_t>(std::lround(disc.centre.y))};
  });
  const labels::Frame around = labels::Frame::around(centres);
  const auto reach = static_cast<std::int32_t>(1.2 * radius) + 2;
  layout.slide =
      labels::Raster<std::int32_t>({1, 1, around.width + 2L * reach + 2, around.height + 2L * reach + 2});
  // Where two cores meet, a pixel goes to the one that it lies deeper in.
  labels::Raster<float> depth(layout.slide.frame);
  for (std::size_t i = 0; i < discs.size(); ++i) {
    const Disc& disc = discs[i];
    for (std::int32_t y = centres[i].y - reach; disc.core > 0 && y <= centres[i].y + reach; ++y) {
      for (std::int32_t x = centres[i].x - reach; x <= centres[i].x + reach; ++x) {
        const Point from{x - disc.centre.x, y - disc.centre.y};
        const auto deep = static_cast<float>(disc.radius - std::hypot(from.x, from.y));
        const bool in_crack = std::abs(from.x * disc.crack.x + from.y * disc.crack.y - 0.2 * radius) <
                              std::hypot(disc.crack.x, disc.crack.y) * std::max(0.5, 0.1 * radius);
        const spectra::Pixel pixel{static_cast<std::int32_t>(x - around.left + reach + 2),
                                   static_cast<std::int32_t>(y - around.top + reach + 2)};
        if (deep > depth[pixel] && !in_crack) {
          depth[pixel] = deep;
          layout.slide[pixel] = disc.core;
        }
      }
    }
  }
  return layout;
}

}  // namespace multipfa::simulate
