#pragma once

#include <cstddef>
#include <span>

/// Loops over every point of every spectrum, on the widest vectors that the processor has. None fuses a
/// product with a sum, so all processors give the same numbers.
namespace multipfa::signal::kernels {

inline constexpr std::size_t kMostLanes = 16;
/// The peak filter weighs three cells in the middle against those this far to each side.
inline constexpr std::size_t kFlank = 3;

/// The filter's output for all cells but the `kFlank` at each end.
void filter_cells(std::span<const float> cells, float* response);

/// The place of the first value above `least`, or the number of values.
std::size_t first_above(std::span<const float> values, float least);

float largest_size(std::span<const float> values);

/// The value that would stand at `rank` after sorting. May reorder the values.
float ranked_value(std::span<float> values, std::size_t rank);

void scale_and_shift(std::span<const double> values, double factor, double offset, double* result);

/// A straight piece of a baseline, from the end of the one before up to point `end`.
struct Line {
  std::size_t end = 0;
  float start = 0;
  float rise = 0;
};

/// The lines must cover all points.
void subtract_lines(std::span<const float> values, std::span<const Line> lines, float* rest);

}  // namespace multipfa::signal::kernels
