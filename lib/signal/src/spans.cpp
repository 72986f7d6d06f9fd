#include "multipfa/signal/spans.h"

#include <algorithm>

namespace multipfa::signal {
namespace {

constexpr double kGapRatio = 4;

/// A place on the axis: all points before `point` lie below it, and so does `share` of that one.
struct Cut {
  std::size_t point = 0;
  double share = 0;
};

/// The first point at or above `target`, found fast where it lies a little after `hint`.
std::size_t first_point_from(std::span<const double> mz, double target, std::size_t hint) {
  std::size_t low = hint > 0 && mz[hint - 1] >= target ? 0 : hint;
  std::size_t step = 8;
  while (low + step < mz.size() && mz[low + step - 1] < target) {
    low += step;
    step *= 2;
  }
  const auto rest = mz.subspan(low, std::min(step, mz.size() - low));
  return low + static_cast<std::size_t>(std::ranges::lower_bound(rest, target) - rest.begin());
}

Cut profile_cut(std::span<const double> mz, double target, std::size_t next) {
  for (std::size_t point = next > 0 ? next - 1 : 0; point <= next && point < mz.size(); ++point) {
    const Interval cell = cell_of(mz, point);
    if (cell.low < target && target <= cell.high)
      return {point, (target - cell.low) / (cell.high - cell.low)};
  }
  return {next, 0};
}

/// The same cut without a search or an unforeseeable branch, if the axis is even from `guess` to there.
/// Alignment gives each spectrum an axis of its own, so this is the innermost loop of a run.
inline bool cut_near(const double* mz, std::int64_t last, double target, std::int64_t guess, Cut& cut) {
  if (guess < 1 || guess >= last)
    return false;
  const double place = static_cast<double>(guess) + 0.5 + (target - mz[guess]) / (mz[guess + 1] - mz[guess]);
  if (!(place >= 1 && place < static_cast<double>(last)))
    return false;
  const auto point = static_cast<std::int64_t>(place);
  const double left = mz[point] - mz[point - 1];
  const double right = mz[point + 1] - mz[point];
  const double low = mz[point] - left / 2;
  const double high = mz[point] + right / 2;
  cut = {static_cast<std::size_t>(point), (target - low) / (high - low)};
  return std::max(left, right) <= kGapRatio * std::min(left, right) && low < target && target < high;
}

}  // namespace

Interval cell_of(std::span<const double> mz, std::size_t point) {
  double left = point > 0 ? mz[point] - mz[point - 1] : 0;
  double right = point + 1 < mz.size() ? mz[point + 1] - mz[point] : 0;
  if (right > 0 && left > kGapRatio * right)
    left = right;
  else if (left > 0 && right > kGapRatio * left)
    right = left;
  return {mz[point] - left / 2, mz[point] + right / 2};
}

void find_spans(std::span<const double> mz, spectra::SpectrumType type, std::span<const Interval> intervals,
                std::vector<Span>& spans) {
  spans.resize(intervals.size());
  std::size_t next = 0;
  const std::int64_t last = std::ssize(mz) - 1;
  const auto search = [&](double target) {
    next = first_point_from(mz, target, next);
    return type == spectra::SpectrumType::Profile ? profile_cut(mz, target, next) : Cut{next, 0};
  };
  for (std::size_t i = 0; i < intervals.size(); ++i) {
    Cut low;
    Cut high;
    if (type == spectra::SpectrumType::Profile &&
        cut_near(mz.data(), last, intervals[i].low, spans[i].begin, low) &&
        cut_near(mz.data(), last, intervals[i].high, spans[i].end, high)) {
      next = low.point;
    } else {
      low = search(intervals[i].low);
      high = search(intervals[i].high);
    }
    const auto begin = static_cast<std::uint32_t>(low.point);
    const auto end = static_cast<std::uint32_t>(high.point);
    if (begin >= end)
      spans[i] = {end, end, 0, std::max(high.share - low.share, 0.0)};
    else if (low.share > 0)
      spans[i] = {begin + 1, end, 1 - low.share, high.share};
    else
      spans[i] = {begin, end, 0, high.share};
  }
}

}  // namespace multipfa::signal
