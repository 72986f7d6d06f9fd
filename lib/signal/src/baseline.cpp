#include "multipfa/signal/baseline.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "multipfa/io/quantile.h"
#include "multipfa/signal/smoothing.h"
#include "multipfa/signal/span_sums.h"
#include "point_kernels.h"

namespace multipfa::signal {
namespace {

/// All in peak widths.
/// Shorter blocks and runs follow a hump more closely, but are noisier and cut into wide peaks.
constexpr double kQuietBlock = 10;
constexpr double kPeakFoot = 1.5;
constexpr double kPeakCore = 1;
constexpr double kLeastRun = 3;
constexpr double kLongestRun = 8;
/// As a share of the peaks around it.
constexpr double kHighValley = 0.03;
/// In blocks.
constexpr int kLongestBridge = 10;

std::vector<bool> near_peaks(std::span<const double> mz, std::span<const double> peaks,
                             const PeakWidth& width, double widths) {
  std::vector<bool> near(mz.size());
  for (const double peak : peaks) {
    const double foot = widths * width.at(peak);
    for (auto point = std::ranges::lower_bound(mz, peak - foot); point != mz.end() && *point < peak + foot;
         ++point)
      near[point - mz.begin()] = true;
  }
  return near;
}

/// Chooses the cells of a mean spectrum that hold only baseline, one block at a time.
class QuietCells {
 public:
  QuietCells(std::span<const double> mz, std::span<const double> intensity, std::span<const double> peaks,
             const PeakWidth& width, std::size_t block)
      : intensity_(intensity),
        smooth_(smoothed(mz, {intensity.begin(), intensity.end()}, width)),
        raised_(above_envelope(smooth_, block)),
        far_raised_(above_envelope(smooth_, 3 * block)),
        feet_(near_peaks(mz, peaks, width, kPeakFoot)),
        cores_(near_peaks(mz, peaks, width, kPeakCore)) {}

  /// For one block after the other.
  std::vector<std::size_t> within(std::size_t begin, std::size_t end) {
    std::vector<std::size_t> free = outside(feet_, begin, end);
    const bool crowded = 3 * free.size() < end - begin;
    const auto [valley, top] = std::ranges::minmax(std::span(far_raised_).subspan(begin, end - begin));
    // The valleys of a cluster rise and fall with its peaks, so it is bridged.
    bridged_ = crowded && valley > kHighValley * top && bridged_ < kLongestBridge ? bridged_ + 1 : 0;
    if (bridged_ > 0)
      return {};
    if (crowded)
      return lowest_valleys(begin, end);
    const double limit = quantile(free, 0.15, [&](std::size_t i) { return raised_[i]; }) +
                         4 * quantile(all_of(begin, end), 0.4,
                                      [&](std::size_t i) { return std::abs(intensity_[i] - smooth_[i]); });
    std::erase_if(free, [&](std::size_t i) { return raised_[i] > limit; });
    return free;
  }

 private:
  static std::vector<std::size_t> all_of(std::size_t begin, std::size_t end) {
    std::vector<std::size_t> cells(end - begin);
    std::iota(cells.begin(), cells.end(), begin);
    return cells;
  }

  static std::vector<std::size_t> outside(const std::vector<bool>& taken, std::size_t begin,
                                          std::size_t end) {
    std::vector<std::size_t> cells = all_of(begin, end);
    std::erase_if(cells, [&](std::size_t i) { return taken[i]; });
    return cells;
  }

  template <typename ValueOf>
  static double quantile(const std::vector<std::size_t>& cells, double share, const ValueOf& value_of) {
    std::vector<double> values(cells.size());
    std::ranges::transform(cells, values.begin(), value_of);
    return io::quantile_of(values, share);
  }

  /// A valley between tall peaks changes with their height and with any drift, so only those serve whose
  /// walls are low among all of five blocks.
  std::vector<std::size_t> lowest_valleys(std::size_t begin, std::size_t end) const {
    const std::size_t reach = 2 * (end - begin);
    const std::vector<std::size_t> around =
        all_of(begin - std::min(begin, reach), std::min(end + reach, raised_.size()));
    const auto wall = [&](std::size_t i) {
      return std::max({raised_[i > 0 ? i - 1 : i], raised_[i], raised_[std::min(i + 1, raised_.size() - 1)]});
    };
    // More cells let a drift between the classes show in the baseline, and fewer make it noisier.
    const double limit = quantile(around, 0.1, wall);
    std::vector<std::size_t> cells = outside(cores_, begin, end);
    if (cells.empty())
      cells = all_of(begin, end);
    std::erase_if(cells, [&](std::size_t i) { return wall(i) > limit; });
    return cells;
  }

  std::span<const double> intensity_;
  std::vector<double> smooth_;
  std::vector<double> raised_;
  std::vector<double> far_raised_;
  std::vector<bool> feet_;
  std::vector<bool> cores_;
  int bridged_ = 0;
};

}  // namespace

std::vector<double> above_envelope(const std::vector<double>& values, std::size_t reach) {
  std::vector<double> envelope = values;
  std::vector<double> next = values;
  for (; reach > 0; reach -= reach / 4 + 1) {
    for (std::size_t i = reach; i + reach < values.size(); ++i)
      next[i] = std::min(envelope[i], (envelope[i - reach] + envelope[i + reach]) / 2);
    envelope = next;
  }
  std::ranges::transform(values, envelope, next.begin(), std::minus());
  return next;
}

std::vector<Interval> quiet_stretches(std::span<const double> mz, std::span<const double> intensity,
                                      std::span<const double> peaks, const PeakWidth& width) {
  if (mz.size() < 2)
    return {};
  const std::size_t middle = mz.size() / 2;
  const auto block = static_cast<std::size_t>(
      std::clamp(kQuietBlock * width.at(mz[middle]) / (mz[middle] - mz[middle - 1]), 8.0, 1000.0));
  QuietCells cells(mz, intensity, peaks, width, block);
  std::vector<Interval> quiet;
  for (std::size_t begin = 0; begin < mz.size(); begin += block) {
    for (const std::size_t i : cells.within(begin, std::min(begin + block, mz.size()))) {
      const Interval cell = cell_of(mz, i);
      if (i > begin && !quiet.empty() && quiet.back().high > mz[i - 1])
        quiet.back().high = cell.high;
      else
        quiet.push_back({std::max(cell.low, quiet.empty() ? 0 : quiet.back().high), cell.high});
    }
  }
  return quiet;
}

Baseline::Baseline(std::span<const Interval> quiet, const PeakWidth& width) : sums_(quiet.size()) {
  double length = 0;
  std::size_t first = 0;
  for (std::size_t i = 0; i < quiet.size(); ++i) {
    length += quiet[i].high - quiet[i].low;
    const double peak = width.at(quiet[i].low);
    if (i + 1 == quiet.size() || length >= kLeastRun * peak ||
        quiet[i + 1].low - quiet[first].low > kLongestRun * peak) {
      run_ends_.push_back(i + 1);
      first = i + 1;
      length = 0;
    }
  }
}

void Baseline::remove(const spectra::Intensities& intensity, std::span<const Span> places,
                      std::vector<float>& rest) {
  sum_spans(intensity, places, sums_.data());
  std::span<const float> values;
  if (const auto* floats = std::get_if<std::span<const float>>(&intensity)) {
    values = *floats;
  } else {
    const auto doubles = std::get<std::span<const double>>(intensity);
    narrowed_.assign(doubles.begin(), doubles.end());
    values = narrowed_;
  }
  rest.resize(values.size());
  std::vector<kernels::Line> lines;
  lines.reserve(run_ends_.size() + 1);
  // The level at a place between the points.
  struct Anchor {
    double point = 0;
    double level = 0;
  };
  std::size_t done = 0;
  const auto add_line = [&](Anchor from, Anchor to, std::size_t end) {
    const double slope = to.point > from.point ? (to.level - from.level) / (to.point - from.point) : 0;
    const auto start = static_cast<float>(to.level + slope * (static_cast<double>(done) - to.point));
    done = std::max(end, done);
    lines.push_back({done, start, static_cast<float>(slope)});
  };
  std::optional<Anchor> last;
  std::size_t stretch = 0;
  for (const std::size_t end : run_ends_) {
    Anchor sum;
    double points = 0;
    for (; stretch < end; ++stretch) {
      const Span& span = places[stretch];
      const double count = span.end - span.begin + span.before + span.after;
      sum.point += count * (span.begin - span.before + span.end + span.after - 1) / 2;
      sum.level += sums_[stretch];
      points += count;
    }
    if (points <= 0)
      continue;
    const Anchor anchor{sum.point / points, sum.level / points};
    add_line(last.value_or(anchor), anchor,
             std::min(static_cast<std::size_t>(anchor.point + 1), rest.size()));
    last = anchor;
  }
  add_line(last.value_or(Anchor()), last.value_or(Anchor()), rest.size());
  kernels::subtract_lines(values, lines, rest.data());
}

}  // namespace multipfa::signal
