#include "multipfa/slide/cores.h"

#include <gtest/gtest.h>

#include <cstdlib>

namespace multipfa::slide {
namespace {

void paint_disc(Mask& mask, Point centre, double radius, std::uint8_t value = 1) {
  for (std::size_t cell = 0; cell < mask.cells.size(); ++cell) {
    const spectra::Pixel pixel = mask.frame.pixel(cell);
    if (std::hypot(pixel.x - centre.x, pixel.y - centre.y) <= radius)
      mask.cells[cell] = value;
  }
}

Point node(int place, double pitch) {
  const auto [row, column] = std::div(place, 5);
  return {20 + pitch * (column + 0.1 * row), 25 + pitch * (row - 0.1 * column)};
}

TEST(Cores, AreFoundWhenAllTouchOrAllAreHollow) {
  for (const bool hollow : {false, true}) {
    Mask mask({1, 1, 130, 110});
    const double pitch = hollow ? 22 : 15.5;
    for (int place = 0; place < 20; ++place) {
      paint_disc(mask, node(place, pitch), 8);
      paint_disc(mask, node(place, pitch), hollow ? 3 : -1, 0);
    }
    const Cores cores = find_cores(mask, true);
    ASSERT_EQ(cores.list.size(), 20U) << hollow;
    EXPECT_EQ(std::pair(cores.columns, cores.rows), std::pair(5, 4));
    for (int place = 0; place < 20; ++place)
      EXPECT_NEAR(cores.list[place].centre.x, node(place, pitch).x, 1);
  }
}

TEST(Cores, ASectionBesideTheArrayIsAPieceOfItsOwn) {
  Mask mask({1, 1, 200, 110});
  for (int place = 0; place < 20; ++place)
    paint_disc(mask, node(place, 20), 6);
  paint_disc(mask, {160, 50}, 30);
  const Cores cores = find_cores(mask, true);
  ASSERT_EQ(cores.list.size(), 21U);
  EXPECT_FALSE(cores.list.back().in_grid);
  EXPECT_EQ(cores.columns, 5);
}

TEST(Cores, SectionsAreNumberedWholeAndDebrisIsLeftOut) {
  Mask mask({-40, 1, 200, 110});
  for (const auto& [centre, radius] :
       {std::pair<Point, double>{{0, 30}, 20}, {{25, 45}, 18}, {{100, 60}, 30}, {{50, 100}, 1}})
    paint_disc(mask, centre, radius);
  const Cores cores = find_cores(mask, false);
  EXPECT_EQ(cores.list.size(), 2U);
  EXPECT_EQ(cores.of_pixel.at(0, 30), cores.of_pixel.at(25, 45));
  EXPECT_EQ(cores.of_pixel.at(50, 100), 0);
}

}  // namespace
}  // namespace multipfa::slide
