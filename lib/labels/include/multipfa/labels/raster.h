#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "multipfa/labels/geometry.h"

namespace multipfa::labels {

/// A rectangle of pixels.
struct Frame {
  /// No raster is made of a larger one.
  static constexpr double kMostCells = 40e6;

  std::int64_t left = 0;
  std::int64_t top = 0;
  std::int64_t width = 0;
  std::int64_t height = 0;

  /// The smallest around some pixels, of which there must be one.
  static Frame around(std::span<const spectra::Pixel> pixels) {
    const auto [leftmost, rightmost] = std::ranges::minmax(pixels, {}, &spectra::Pixel::x);
    const auto [highest, lowest] = std::ranges::minmax(pixels, {}, &spectra::Pixel::y);
    return {leftmost.x, highest.y, std::int64_t{rightmost.x} - leftmost.x + 1,
            std::int64_t{lowest.y} - highest.y + 1};
  }

  bool is_too_large() const { return static_cast<double>(width) * static_cast<double>(height) > kMostCells; }
  bool holds(std::int64_t x, std::int64_t y) const {
    return x >= left && y >= top && x < left + width && y < top + height;
  }
  std::size_t cell(std::int64_t x, std::int64_t y) const { return (y - top) * width + x - left; }
  std::size_t cell(const spectra::Pixel& pixel) const { return cell(pixel.x, pixel.y); }
  spectra::Pixel pixel(std::size_t cell) const {
    const auto at = static_cast<std::int64_t>(cell);
    return {static_cast<std::int32_t>(left + at % width), static_cast<std::int32_t>(top + at / width)};
  }
};

/// One value for each pixel of a frame, line by line.
template <typename Value>
struct Raster {
  Frame frame;
  std::vector<Value> cells;

  Raster() = default;
  explicit Raster(const Frame& around) : frame(around), cells(around.width * around.height) {}

  Value& operator[](const spectra::Pixel& pixel) { return cells[frame.cell(pixel)]; }
  /// 0 outside the frame.
  Value at(std::int64_t x, std::int64_t y) const {
    return frame.holds(x, y) ? cells[frame.cell(x, y)] : Value();
  }
  Value at(const spectra::Pixel& pixel) const { return at(pixel.x, pixel.y); }
};

using Mask = Raster<std::uint8_t>;

}  // namespace multipfa::labels
