#include "html/images/pixel_grid.h"

#include <gmock/gmock.h>

#include <limits>

namespace multipfa::report::html {
namespace {

using ::testing::ElementsAre;

TEST(ReportPixelGrid, TakesOnePixelOfEachSquareInOneLayer) {
  const PixelGrid grid = sample_pixels({{5, 1, 2}, {5, 1}, {6, 1}, {7, 1}, {6, 2}, {6, 3}}, 1, 2);
  EXPECT_THAT(grid.spectra, ElementsAre(1, 3, 5));
  EXPECT_THAT(grid.x, ElementsAre(0, 1, 0));
  EXPECT_THAT(grid.y, ElementsAre(0, 0, 1));
  EXPECT_FALSE(grid.narrowed);
}

TEST(ReportPixelGrid, NarrowsWideGaps) {
  using Limits = std::numeric_limits<std::int32_t>;
  const PixelGrid grid = sample_pixels({{Limits::max(), 1}, {Limits::min(), 1}, {0, 1}, {1, 3}}, 1, 1);
  EXPECT_THAT(grid.x, ElementsAre(7, 0, 3, 4));
  EXPECT_THAT(grid.y, ElementsAre(0, 0, 0, 2));
  EXPECT_TRUE(grid.narrowed);
}

}  // namespace
}  // namespace multipfa::report::html
