#include "multipfa/signal/edge_slopes.h"

#include <cmath>

namespace multipfa::signal {
namespace {

/// How much more the upper part of a cut cell holds than its share, and the lower part less.
template <typename Value>
inline double tilt(std::span<const Value> values, std::size_t point, double share) {
  if (point == 0 || point >= values.size() - 1)
    return 0;
  // No part of a cell may become negative. Absolute values clamp without the branches that noise would foil.
  const double value = values[point];
  const double steepest = value + std::abs(value);
  const double rise = (static_cast<double>(values[point + 1]) - values[point - 1]) / 2;
  return (std::abs(rise + steepest) - std::abs(rise - steepest)) * (share * (1 - share) / 4);
}

}  // namespace

void add_edge_slopes(const spectra::Intensities& intensity, std::span<const Span> spans, double* sums) {
  std::visit(
      [&](auto values) {
        for (const Span& span : spans) {
          const bool within_one_cell = span.begin == span.end && span.before == 0;
          if (!within_one_cell)
            *sums += tilt(values, span.begin - 1, span.before) - tilt(values, span.end, span.after);
          ++sums;
        }
      },
      intensity);
}

}  // namespace multipfa::signal
