#include "multipfa/signal/resampling.h"

#include <algorithm>
#include <numeric>

namespace multipfa::signal {

void resample(const spectra::Spectrum& profile, std::span<const double> edges, std::vector<double>& heights) {
  heights.assign(edges.size() - 1, 0);
  const std::span<const double> mz = profile.mz;
  if (mz.empty())
    return;
  std::visit(
      [&](auto values) {
        const auto level = [](auto some) {
          return std::reduce(some.begin(), some.end(), 0.0) / static_cast<double>(some.size());
        };
        const std::size_t outermost = std::min<std::size_t>(3, mz.size());
        const double first = level(values.first(outermost));
        const double last = level(values.last(outermost));
        // Twice the area from the first point up to `point`, and up to the edge before.
        double area = 0;
        double before = 0;
        std::size_t point = 0;
        for (std::size_t edge = 0; edge < edges.size(); ++edge) {
          for (; point + 1 < mz.size() && mz[point + 1] <= edges[edge]; ++point)
            area += (values[point] + static_cast<double>(values[point + 1])) * (mz[point + 1] - mz[point]);
          const double beyond = edges[edge] - mz[point];
          double twice_height = 2 * (beyond < 0 ? first : last);
          if (beyond >= 0 && point + 1 < mz.size())
            twice_height = 2.0 * values[point] + (static_cast<double>(values[point + 1]) - values[point]) *
                                                     beyond / (mz[point + 1] - mz[point]);
          const double here = area + twice_height * beyond;
          if (edge > 0)
            heights[edge - 1] = (here - before) / (2 * (edges[edge] - edges[edge - 1]));
          before = here;
        }
      },
      profile.intensity);
}

}  // namespace multipfa::signal
