#include "point_kernels.h"

#include <algorithm>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "point_kernels.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h has to come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace multipfa::signal::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, kMostLanes>;

void filter(std::span<const float> cells, float* HWY_RESTRICT response) {
  const float* HWY_RESTRICT values = cells.data();
  for (std::size_t i = kFlank; i + kFlank < cells.size(); ++i)
    response[i] = (values[i - 1] + values[i + 1]) * 0.25F +
                  (values[i] - values[i - kFlank] - values[i + kFlank]) * 0.5F;
}

void find_above(std::span<const float> values, float least, std::size_t& place) {
  const Floats tag;
  std::size_t i = 0;
  for (; i + hn::Lanes(tag) <= values.size(); i += hn::Lanes(tag)) {
    if (const auto above = hn::Gt(hn::LoadU(tag, &values[i]), hn::Set(tag, least));
        !hn::AllFalse(tag, above)) {
      place = i + static_cast<std::size_t>(hn::FindFirstTrue(tag, above));
      return;
    }
  }
  while (i < values.size() && !(values[i] > least))
    ++i;
  place = i;
}

void find_largest(std::span<const float> values, float& largest) {
  const Floats tag;
  auto most = hn::Zero(tag);
  std::size_t i = 0;
  for (; i + hn::Lanes(tag) <= values.size(); i += hn::Lanes(tag))
    most = hn::Max(most, hn::Abs(hn::LoadU(tag, &values[i])));
  largest = hn::GetLane(hn::MaxOfLanes(tag, most));
  for (; i < values.size(); ++i)
    largest = std::max(largest, std::abs(values[i]));
}

// Counting has no branches to mispredict, as a partial sort has on noise.
void find_ranked(std::span<const float> values, std::size_t rank, float& ranked) {
  const Floats tag;
  const hn::RebindToSigned<Floats> whole;
  const std::size_t lanes = hn::Lanes(tag);
  const auto lowest = hn::Set(tag, -HUGE_VALF);
  auto best = lowest;
  for (std::size_t i = 0; i < values.size(); i += lanes) {
    const auto some = hn::LoadU(tag, &values[std::min(i, values.size() - lanes)]);
    auto below = hn::Zero(whole);
    for (const float value : values)
      below = hn::Sub(below, hn::BitCast(whole, hn::VecFromMask(tag, hn::Lt(hn::Set(tag, value), some))));
    const auto too_high = hn::RebindMask(tag, hn::Gt(below, hn::Set(whole, static_cast<std::int32_t>(rank))));
    best = hn::Max(best, hn::IfThenElse(too_high, lowest, some));
  }
  ranked = hn::GetLane(hn::MaxOfLanes(tag, best));
}

void scale(std::span<const double> values, double factor, double offset, double* HWY_RESTRICT result) {
  for (std::size_t i = 0; i < values.size(); ++i)
    result[i] = values[i] * factor + offset;
}

void subtract(std::span<const float> values, std::span<const Line> lines, float* rest) {
  const Floats tag;
  const std::size_t lanes = hn::Lanes(tag);
  std::size_t begin = 0;
  for (const Line& line : lines) {
    auto steps = hn::Iota(tag, 0);
    std::size_t i = begin;
    // What is written beyond a line's end is overwritten by the next.
    for (; i < line.end && i + lanes <= values.size(); i += lanes) {
      const auto level = hn::Add(hn::Set(tag, line.start), hn::Mul(hn::Set(tag, line.rise), steps));
      hn::StoreU(hn::Sub(hn::LoadU(tag, &values[i]), level), tag, rest + i);
      steps = hn::Add(steps, hn::Set(tag, static_cast<float>(lanes)));
    }
    for (; i < line.end; ++i)
      rest[i] = values[i] - (line.start + line.rise * static_cast<float>(i - begin));
    begin = line.end;
  }
}

}  // namespace multipfa::signal::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace multipfa::signal::kernels {

HWY_EXPORT(filter);
HWY_EXPORT(find_above);
HWY_EXPORT(find_largest);
HWY_EXPORT(find_ranked);
HWY_EXPORT(scale);
HWY_EXPORT(subtract);

void filter_cells(std::span<const float> cells, float* response) {
  HWY_DYNAMIC_DISPATCH(filter)(cells, response);
}

std::size_t first_above(std::span<const float> values, float least) {
  std::size_t place = 0;
  HWY_DYNAMIC_DISPATCH(find_above)(values, least, place);
  return place;
}

float largest_size(std::span<const float> values) {
  float largest = 0;
  HWY_DYNAMIC_DISPATCH(find_largest)(values, largest);
  return largest;
}

float ranked_value(std::span<float> values, std::size_t rank) {
  constexpr std::size_t kMostToCount = 128;
  if (values.size() < kMostLanes || values.size() > kMostToCount) {
    std::ranges::nth_element(values, values.begin() + static_cast<std::ptrdiff_t>(rank));
    return values[rank];
  }
  float ranked = 0;
  HWY_DYNAMIC_DISPATCH(find_ranked)(values, rank, ranked);
  return ranked;
}

void scale_and_shift(std::span<const double> values, double factor, double offset, double* result) {
  HWY_DYNAMIC_DISPATCH(scale)(values, factor, offset, result);
}

void subtract_lines(std::span<const float> values, std::span<const Line> lines, float* rest) {
  HWY_DYNAMIC_DISPATCH(subtract)(values, lines, rest);
}

}  // namespace multipfa::signal::kernels
#endif
