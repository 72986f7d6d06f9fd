#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "multipfa/labels/raster.h"

namespace multipfa::labels {

/// One of the eight ways to lay a grid on another: first the swap, then the mirrors.
struct Orientation {
  bool swap = false;
  bool mirror_x = false;
  bool mirror_y = false;

  /// The one that changes nothing comes first.
  static std::array<Orientation, 8> all();
  /// For options: as_is, mirror_x, rotate_90 and so on. Turns are clockwise, with y downwards.
  std::string name() const;
  /// For messages.
  std::string phrase() const;
  Transform transform() const;
  bool operator==(const Orientation&) const = default;
};

struct Placement {
  Orientation orientation;
  /// The orientation with a shift by whole pixels.
  Transform transform = {1, 0, 0, 0, 1, 0};
  /// Of the points, the share that it puts on the target.
  double share = 0;

  /// What it does, and the option that applies it.
  std::string advice() const;
};

/// The best shift of the points onto the target in each orientation, best first; of equals the simpler.
std::vector<Placement> best_placements(std::span<const spectra::Pixel> points, const Mask& target);

}  // namespace multipfa::labels
