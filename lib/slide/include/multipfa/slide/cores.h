#pragma once

#include <cstdint>
#include <vector>

#include "multipfa/slide/tissue.h"

namespace multipfa::slide {

/// A core with all its fragments, or any other piece of tissue.
struct Core {
  Point centre;
  std::size_t pixels = 0;
  /// Its place in the grid, from 0, where it has one.
  int column = 0;
  int row = 0;
  bool in_grid = false;
  /// So little of it is there that it may have floated to this place.
  bool is_scrap = false;
};

struct Cores {
  /// Those of the grid line by line, then the others.
  std::vector<Core> list;
  /// For each pixel, its place in `list` plus 1; 0 for matrix and debris.
  Raster<std::int32_t> of_pixel;
  /// Of the grid; 0 where there is none.
  int columns = 0;
  int rows = 0;
  double tilt_degrees = 0;
};

/// Parts touching cores and joins broken ones, where they form a grid. Unless `expect_grid`, the grid must be
/// beyond doubt; otherwise each piece stands for itself.
Cores find_cores(const Mask& on_tissue, bool expect_grid);

/// Says how many pixels of tissue were dropped as specks, and warns of touching sections.
void describe_pieces(const Mask& on_tissue, const Cores& cores, io::Log& log);

}  // namespace multipfa::slide
