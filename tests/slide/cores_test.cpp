#include "multipfa/slide/cores.h"

#include <gmock/gmock.h>

#include <cstdlib>

#include "multipfa/simulate/random.h"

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

TEST(Cores, OfCrumbsAreWholeAndAScratchIsNone) {
  Mask mask({1, 1, 130, 130});
  for (int place = 0; place < 20; ++place)
    paint_disc(mask, node(place, 22), 8);
  simulate::Random random{1};
  for (std::size_t cell = 0; cell < mask.cells.size(); ++cell)
    mask.cells[cell] =
        mask.frame.pixel(cell).y / 3 == 40 || (mask.cells[cell] != 0 && random.uniform() < 0.35);
  const Cores cores = find_cores(mask, false);
  ASSERT_EQ(cores.list.size(), 20U);
  for (std::size_t cell = 0; cell < mask.cells.size(); ++cell)
    ASSERT_EQ(cores.of_pixel.cells[cell] > 0, mask.cells[cell] != 0 && mask.frame.pixel(cell).y < 120);
}

TEST(Cores, InCloseGroupsAreNotTakenForCrumbsOfOne) {
  Mask mask({1, 1, 200, 200});
  for (int core = 0; core < 64; ++core) {
    const auto place = [](int along) { return 15.0 + 47 * (along >> 1) + 14 * (along & 1); };
    paint_disc(mask, {place(core % 8), place(core / 8)}, 5.5);
  }
  for (const bool expect_grid : {false, true})
    EXPECT_EQ(find_cores(mask, expect_grid).list.size(), 64U);
}

TEST(Cores, OneThatFloatedBetweenOthersIsARegionOfItsOwn) {
  Mask mask({1, 1, 160, 130});
  for (int place = 0; place < 20; ++place)
    paint_disc(mask, node(place, 26), 6);
  paint_disc(mask, {node(6, 26).x + 13, node(6, 26).y + 10}, 6);
  const Cores cores = find_cores(mask, true);
  ASSERT_EQ(cores.list.size(), 21U);
  for (const Core& core : cores.list)
    EXPECT_NEAR(core.pixels, 113, 6);
  EXPECT_NEAR(cores.list.back().centre.x, node(6, 26).x + 13, 1);
}

TEST(Cores, SpecksAroundASectionAreCountedAndAreNoArray) {
  Mask mask({1, 1, 200, 110});
  paint_disc(mask, {60, 55}, 45);
  simulate::Random random{1};
  for (int speck = 0; speck < 150; ++speck)
    paint_disc(mask, {std::round(random.uniform(110, 199)), std::round(random.uniform(2, 109))}, 0.5);
  const Cores cores = find_cores(mask, false);
  ASSERT_EQ(cores.list.size(), 1U);
  io::Log log;
  describe_pieces(mask, cores, log);
  const std::size_t specks = std::ranges::count(mask.cells, 1) - cores.list.front().pixels;
  EXPECT_THAT(log.notes(), testing::ElementsAre(testing::HasSubstr(std::to_string(specks) + " pixels")));
  EXPECT_THAT(log.warnings(), testing::IsEmpty());
}

TEST(Cores, SectionsThatTouchAreWarnedOfButNotARingOrALobe) {
  const auto warns = [](Point second, double radius, std::uint8_t value) {
    Mask mask({1, 1, 200, 110});
    paint_disc(mask, {50, 55}, 30);
    paint_disc(mask, second, radius, value);
    io::Log log;
    describe_pieces(mask, find_cores(mask, false), log);
    return log.has_warning("touching_sections");
  };
  EXPECT_TRUE(warns({108, 60}, 30, 1));
  EXPECT_TRUE(warns({96, 60}, 22, 1));
  EXPECT_FALSE(warns({70, 60}, 30, 1));
  EXPECT_FALSE(warns({86, 55}, 8, 1));
  EXPECT_FALSE(warns({53, 55}, 15, 0));
  EXPECT_FALSE(warns({50, 55}, 3, 0));
}

}  // namespace
}  // namespace multipfa::slide
