#include "multipfa/signal/resampling.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

namespace multipfa::signal {
namespace {

/// Two spectra that are 6000 ppm apart drift by 0.4 points over so many.
constexpr std::ptrdiff_t kPointsInBlock = 64;
constexpr double kMostDrift = 0.5;

/// Adds the line through `values` to the points `begin` to `end` of `sum`, read `offset` points further on.
template <typename Value>
void add_block(std::span<const Value> values, double weight, double offset, std::ptrdiff_t begin,
               std::ptrdiff_t end, float* __restrict sum) {
  const std::ptrdiff_t last = std::ssize(values) - 1;
  const auto whole = static_cast<std::ptrdiff_t>(offset + static_cast<double>(last)) - last;
  const double part = offset - static_cast<double>(whole);
  const auto left = static_cast<Value>(weight * (1 - part));
  const auto right = static_cast<Value>(weight * part);
  if (begin + whole >= 0 && end + whole <= last) {
    for (std::ptrdiff_t i = begin; i < end; ++i)
      sum[i] += static_cast<float>(left * values[i + whole] + right * values[i + whole + 1]);
    return;
  }
  const auto at = [&](std::ptrdiff_t i) { return values[std::clamp<std::ptrdiff_t>(i, 0, last)]; };
  for (std::ptrdiff_t i = begin; i < end; ++i)
    sum[i] += static_cast<float>(left * at(i + whole) + right * at(i + whole + 1));
}

}  // namespace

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

void ProfileSum::add(const spectra::Spectrum& profile, double weight) {
  const auto size = std::ssize(profile.mz);
  if (!find_offsets(profile.mz)) {
    move_to_edges();
    axis_.assign(profile.mz.begin(), profile.mz.end());
    on_axis_.assign(size, 0);
    offsets_.assign(size / kPointsInBlock + 1, 0);
  }
  std::visit(
      [&]<typename Value>(std::span<const Value> values) {
        const double factor = std::min<double>(weight, std::numeric_limits<Value>::max());
        for (std::ptrdiff_t begin = 0; begin < size; begin += kPointsInBlock)
          add_block(values, factor, offsets_[begin / kPointsInBlock], begin,
                    std::min(begin + kPointsInBlock, size), on_axis_.data());
      },
      profile.intensity);
}

std::vector<double> ProfileSum::take() {
  move_to_edges();
  heights_.resize(edges_.size() - 1);
  return std::exchange(heights_, {});
}

bool ProfileSum::find_offsets(std::span<const double> mz) {
  const auto size = std::ssize(mz);
  if (size != std::ssize(axis_) || size < 2)
    return false;
  std::ptrdiff_t whole = 0;
  const auto offset_at = [&](std::ptrdiff_t point) {
    std::ptrdiff_t below = std::clamp<std::ptrdiff_t>(point + whole, 0, size - 2);
    while (below > 0 && mz[below] > axis_[point])
      --below;
    while (below + 2 < size && mz[below + 1] <= axis_[point])
      ++below;
    whole = below - point;
    return static_cast<double>(whole) + (axis_[point] - mz[below]) / (mz[below + 1] - mz[below]);
  };
  double first = offset_at(0);
  for (std::ptrdiff_t begin = 0; begin < size; begin += kPointsInBlock) {
    const double middle = offset_at(std::min(begin + kPointsInBlock / 2, size - 1));
    const double last = offset_at(std::min(begin + kPointsInBlock, size - 1));
    // Repeated m/z values give no number here.
    if (!(std::abs(middle - first) + std::abs(last - middle) <= kMostDrift &&
          std::abs(middle) < static_cast<double>(size - 1)))
      return false;
    offsets_[begin / kPointsInBlock] = middle;
    first = last;
  }
  return true;
}

void ProfileSum::move_to_edges() {
  if (axis_.empty())
    return;
  std::vector<double> heights;
  resample({axis_, std::span<const float>(on_axis_)}, edges_, heights);
  if (!heights_.empty())
    std::ranges::transform(heights, heights_, heights.begin(), std::plus());
  heights_ = std::move(heights);
  axis_.clear();
}

}  // namespace multipfa::signal
