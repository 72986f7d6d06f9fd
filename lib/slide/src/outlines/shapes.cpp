#include "outlines/shapes.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace multipfa::slide {
namespace {

/// Right, down, left and up. An outline goes clockwise, so side 0 of a pixel is its top.
constexpr std::array<std::array<std::int64_t, 2>, 4> kHeadings = {{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};

/// Follows the edges of patches: pixels of one value that touch by a side.
class PatchTracer {
 public:
  explicit PatchTracer(const labels::Raster<std::int32_t>& values)
      : values_(values), patches_(values.frame), walked_(values.cells.size()) {}

  bool is_new(std::size_t cell) const { return values_.cells[cell] != 0 && patches_.cells[cell] == 0; }

  /// `first` is the patch's first cell, so its top lies on the outer ring.
  labels::Polygon outline_from(std::size_t first) {
    labels::Polygon polygon;
    for (const std::size_t cell : mark_patch(first)) {
      const spectra::Pixel pixel = values_.frame.pixel(cell);
      for (std::size_t side = 0; side < 4; ++side) {
        const auto [out_x, out_y] = kHeadings.at((side + 3) % 4);
        if ((walked_[cell] >> side & 1) == 0 && !holds(pixel.x + out_x, pixel.y + out_y))
          polygon.push_back(ring_from(pixel.x, pixel.y, side));
      }
    }
    return polygon;
  }

 private:
  bool holds(std::int64_t x, std::int64_t y) const { return patches_.at(x, y) == patch_; }

  CellList mark_patch(std::size_t first) {
    CellList cells = {first};
    patches_.cells[first] = ++patch_;
    for (std::size_t at = 0; at < cells.size(); ++at) {
      const spectra::Pixel pixel = values_.frame.pixel(cells[at]);
      for (const auto& [across, down] : kHeadings) {
        const auto [x, y] = std::pair(pixel.x + across, pixel.y + down);
        if (values_.at(x, y) == values_.cells[first] && !holds(x, y))
          patches_.cells[cells.emplace_back(values_.frame.cell(x, y))] = patch_;
      }
    }
    return cells;
  }

  std::vector<labels::Point> ring_from(std::int64_t x, std::int64_t y, std::size_t side) {
    std::vector<labels::Point> corners;
    while ((walked_[values_.frame.cell(x, y)] >> side & 1) == 0) {
      walked_[values_.frame.cell(x, y)] |= 1 << side;
      const auto [on_x, on_y] = kHeadings.at(side);
      const auto [out_x, out_y] = kHeadings.at((side + 3) % 4);
      const bool turns_out = holds(x + on_x + out_x, y + on_y + out_y);
      if (!turns_out && holds(x + on_x, y + on_y)) {
        x += on_x;
        y += on_y;
        continue;
      }
      corners.push_back(
          {static_cast<double>(2 * x + on_x + out_x) / 2, static_cast<double>(2 * y + on_y + out_y) / 2});
      x += turns_out ? on_x + out_x : 0;
      y += turns_out ? on_y + out_y : 0;
      side = (side + (turns_out ? 3 : 1)) % 4;
    }
    return corners;
  }

  const labels::Raster<std::int32_t>& values_;
  labels::Raster<std::int32_t> patches_;
  std::int32_t patch_ = 0;
  /// A bit for each side of each pixel.
  std::vector<std::uint8_t> walked_;
};

}  // namespace

labels::Transform inverse_of(const labels::Transform& by) {
  const double scale = 1 / (by[0] * by[4] - by[1] * by[3]);
  const labels::Transform linear = {by[4] * scale, -by[1] * scale, 0, -by[3] * scale, by[0] * scale, 0};
  const labels::Point origin = labels::transformed({-by[2], -by[5]}, linear);
  return {linear[0], linear[1], origin.x, linear[3], linear[4], origin.y};
}

CellList cells_in(labels::Polygon polygon, const labels::Transform& to_slide, const labels::Frame& frame) {
  double top = HUGE_VAL;
  double bottom = -HUGE_VAL;
  for (std::vector<labels::Point>& ring : polygon) {
    for (labels::Point& corner : ring) {
      corner = labels::transformed(corner, to_slide);
      if (!(std::abs(corner.x) + std::abs(corner.y) < 1e12))
        return {};
      top = std::min(top, corner.y);
      bottom = std::max(bottom, corner.y);
    }
  }
  const auto from = [](double place, std::int64_t first, std::int64_t count) {
    return std::clamp<std::int64_t>(std::llround(std::ceil(place)), first, first + count);
  };
  CellList cells;
  for (std::int64_t y = from(top, frame.top, frame.height); y < from(bottom, frame.top, frame.height); ++y) {
    const std::vector<double> edges = labels::crossings(polygon, static_cast<double>(y));
    for (std::size_t edge = 0; edge + 1 < edges.size(); edge += 2) {
      for (auto x = from(edges[edge], frame.left, frame.width);
           x < from(edges[edge + 1], frame.left, frame.width); ++x)
        cells.push_back(frame.cell(x, y));
    }
  }
  return cells;
}

std::map<std::int32_t, std::vector<labels::Polygon>> traced(const labels::Raster<std::int32_t>& values) {
  PatchTracer tracer(values);
  std::map<std::int32_t, std::vector<labels::Polygon>> outlines;
  for (std::size_t cell = 0; cell < values.cells.size(); ++cell) {
    if (tracer.is_new(cell))
      outlines[values.cells[cell]].push_back(tracer.outline_from(cell));
  }
  return outlines;
}

}  // namespace multipfa::slide
