#include "calibrate/peptide_shift.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <optional>

#include "fit/windows/grids.h"
#include "multipfa/io/quantile.h"
#include "multipfa/signal/masses.h"

namespace multipfa::features {
namespace {

constexpr double kRadiansPerDalton = 2 * std::numbers::pi / signal::kPeptideSpacing;

/// A distance from the peptide mass rule, seen at one m/z.
struct Deviation {
  double mz = 0;
  double distance = 0;
  double weight = 0;
};

struct Line {
  double centre = 0;
  double offset = 0;
  double slope = 0;
  double at(double mz) const { return offset + slope * (mz - centre); }
};

/// All clear peaks count alike, so that a marker cannot pull the shift. Weak ones fade in, so that the curve
/// does not jump when one crosses the threshold.
std::vector<Deviation> deviations_of(const std::vector<signal::Peak>& peaks) {
  std::vector<Deviation> deviations;
  for (const signal::Peak& peak : peaks) {
    const double weight =
        peak.noise > 0 ? std::min(peak.height / peak.noise / signal::kClearPeak - 1, 1.0) : 1;
    if (weight > 0 && peak.width < signal::kPeptideSpacing)
      deviations.push_back({peak.mz, peptide_distance(peak.mz), weight});
  }
  return deviations;
}

/// The straight line that the wrapped distances follow, or nothing where they are scattered like noise.
std::optional<Line> rough_line(const std::vector<Deviation>& deviations, signal::Interval range) {
  // A drift of 600 ppm. Trying steeper lines would let more of them fit by chance.
  constexpr double kSteepest = 6e-4;
  double weight = 0;
  double centre = 0;
  for (const Deviation& deviation : deviations) {
    weight += deviation.weight;
    centre += deviation.weight * deviation.mz;
  }
  if (weight < 5)
    return std::nullopt;
  centre /= weight;
  const auto agreement = [&](double slope) {
    std::complex<double> sum;
    for (const Deviation& s : deviations)
      sum += std::polar(s.weight, kRadiansPerDalton * (s.distance - slope * (s.mz - centre)));
    return sum;
  };
  const std::complex<double> level = agreement(0);
  std::complex<double> best = level;
  double best_slope = 0;
  // A slope has to earn its place, since among few peaks some slope always fits by chance.
  constexpr double kLeastGain = 1.25;
  if (kLeastGain * std::abs(level) < weight) {
    const double step = 0.2 / (range.high - range.low);
    const int steps = static_cast<int>(std::min(kSteepest / step, 100.0));
    for (int i = -steps; i <= steps; ++i) {
      const std::complex<double> sum = agreement(i * step);
      if (std::abs(sum) > std::max(std::abs(best), kLeastGain * std::abs(level))) {
        best = sum;
        best_slope = i * step;
      }
    }
  }
  // Scattered distances sum to about the root of the weight, and agreeing ones to nearly all of it.
  if (std::abs(best) < std::min(0.8 * weight, 3 * std::sqrt(weight)))
    return std::nullopt;
  return Line{centre, std::arg(best) / kRadiansPerDalton, best_slope};
}

/// The middle of one mass interval's distances from the line: their median, then a mean that fades out peaks
/// far from it. That is as deaf to strays as the median, and varies less from file to file.
Deviation interval_middle(std::span<const Deviation> deviations, const Line& line) {
  // In Da. Peaks further out are no peptides, or belong to the next nominal mass.
  constexpr double kStray = 0.3;
  std::vector<double> residuals;
  for (const Deviation& deviation : deviations)
    residuals.push_back(std::remainder(deviation.distance - line.at(deviation.mz), signal::kPeptideSpacing));
  std::vector<double> reordered = residuals;
  const double median = std::clamp(io::median_of(reordered), -kStray / 2, kStray / 2);
  Deviation sum;
  for (std::size_t i = 0; i < deviations.size(); ++i) {
    const double nearness = std::max(1 - std::pow((residuals[i] - median) / kStray, 2), 0.0);
    const double weight = deviations[i].weight * nearness * nearness;
    sum = {sum.mz + weight * deviations[i].mz, sum.distance + weight * residuals[i], sum.weight + weight};
  }
  return sum.weight > 0 ? Deviation{sum.mz / sum.weight, sum.distance / sum.weight, sum.weight} : sum;
}

/// A local straight line through the intervals, evaluated at `mz`.
double smooth_middle(const std::vector<Deviation>& middles, double mz, double bandwidth) {
  double weights = 0, x = 0, y = 0, xx = 0, xy = 0;
  for (const Deviation& middle : middles) {
    const double gap = (middle.mz - mz) / bandwidth;
    const double weight = middle.weight * (std::exp(-gap * gap / 2) + 1e-9);
    weights += weight;
    x += weight * gap;
    y += weight * middle.distance;
    xx += weight * gap * gap;
    xy += weight * gap * middle.distance;
  }
  // Levels the line where the peaks are too few or too close together to carry a slope.
  constexpr double kLevelling = 0.5;
  const double slope = (xy - x * y / weights) / (xx - x * x / weights + kLevelling);
  return (y - slope * x) / weights;
}

}  // namespace

double peptide_distance(double mz) {
  return mz - signal::kPeptideSpacing * std::round(mz / signal::kPeptideSpacing);
}

double common_peptide_distance(std::span<const signal::Peak> peaks) {
  std::complex<double> sum;
  for (const signal::Peak& peak : peaks)
    sum += std::polar(1.0, kRadiansPerDalton * peptide_distance(peak.mz));
  return std::arg(sum) / kRadiansPerDalton;
}

MassShift peptide_shift(const std::vector<signal::Peak>& peaks, signal::Interval range) {
  // About 30 Da each in a usual digest: enough to follow a bend, with several peaks in each.
  constexpr int kIntervals = 50;
  const std::vector<Deviation> deviations = deviations_of(peaks);
  const std::optional<Line> line = rough_line(deviations, range);
  if (!line)
    return {};
  const double length = range.high - range.low;
  std::vector<Deviation> middles;
  auto begin = deviations.begin();
  for (int interval = 1; interval <= kIntervals; ++interval) {
    const auto end =
        std::ranges::upper_bound(deviations, range.low + length * interval / kIntervals, {}, &Deviation::mz);
    if (begin != end) {
      if (const Deviation middle = interval_middle({begin, end}, *line); middle.weight > 0)
        middles.push_back(middle);
    }
    begin = end;
  }
  MassShift curve;
  for (int node = 0; node <= kIntervals && !middles.empty(); ++node) {
    const double mz = range.low + length * node / kIntervals;
    const double seen = std::clamp(mz, middles.front().mz, middles.back().mz);
    curve.mz.push_back(mz);
    curve.shift.push_back(line->at(mz) + smooth_middle(middles, seen, std::max(length / 5, 100.0)));
  }
  return curve;
}

}  // namespace multipfa::features
