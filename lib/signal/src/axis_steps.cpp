#include "multipfa/signal/axis_steps.h"

#include <algorithm>
#include <cmath>

#include "multipfa/io/quantile.h"

namespace multipfa::signal {
namespace {

/// One missing point doubles a step.
constexpr double kLeastGap = 1.75;

/// The least step near the one that ends at `point`.
double least_step_near(std::span<const double> mz, std::size_t point) {
  constexpr std::size_t kReach = 4;
  double least = HUGE_VAL;
  for (std::size_t i = std::max(point, kReach + 1) - kReach; i < std::min(point + kReach + 1, mz.size());
       ++i) {
    if (mz[i] > mz[i - 1])
      least = std::min(least, mz[i] - mz[i - 1]);
  }
  return least;
}

}  // namespace

AxisSteps axis_steps(std::span<const double> mz) {
  constexpr std::size_t kPlaces = 32;
  constexpr std::size_t kStepsInPlace = 16;
  AxisSteps result;
  if (mz.size() <= kStepsInPlace)
    return result;
  std::vector<double> steps(kStepsInPlace);
  std::size_t regular = 0;
  for (std::size_t place = 0; place <= kPlaces; ++place) {
    const auto part = mz.subspan((mz.size() - 1 - kStepsInPlace) * place / kPlaces, kStepsInPlace + 1);
    for (std::size_t i = 0; i < kStepsInPlace; ++i)
      steps[i] = part[i + 1] - part[i];
    // The mean of the usual steps, which is right for m/z values that were rounded too.
    const double usual = io::median_of(steps);
    const double limit = kLeastGap * usual;
    regular += std::ranges::count_if(steps, [&](double step) { return std::abs(step - usual) <= usual / 4; });
    double sum = 0;
    double count = 0;
    for (const double step : steps) {
      sum += step < limit ? step : 0;
      count += step < limit ? 1 : 0;
    }
    if (const double middle = part[kStepsInPlace / 2];
        sum > 0 && (result.mz.empty() || middle > result.mz.back())) {
      result.mz.push_back(middle);
      result.step.push_back(sum / count);
    }
  }
  return 2 * regular > kPlaces * kStepsInPlace ? result : AxisSteps();
}

void restore_zeros(const spectra::Spectrum& spectrum, bool beyond_ends, std::vector<double>& mz,
                   std::vector<double>& intensity) {
  constexpr int kFoot = 12;
  const std::span<const double> stored = spectrum.mz;
  const double outer_gap = beyond_ends ? HUGE_VAL : 0;
  mz.clear();
  intensity.clear();
  const auto add_zeros = [&](double from, double step, int first, int last) {
    for (int i = first; i <= last; ++i) {
      if (const double place = from + i * step; place > 0 && std::isfinite(place)) {
        mz.push_back(place);
        intensity.push_back(0);
      }
    }
  };
  std::visit(
      [&](auto values) {
        for (std::size_t i = 0; i < stored.size(); ++i) {
          const double step = least_step_near(stored, i);
          const double gap = i > 0 ? stored[i] - stored[i - 1] : outer_gap;
          if (gap > (2 * kFoot + 1) * step) {
            if (i > 0)
              add_zeros(stored[i - 1], step, 1, kFoot);
            add_zeros(stored[i], step, -kFoot, -1);
          } else if (gap > kLeastGap * step) {
            const int steps = static_cast<int>(std::round(gap / step));
            add_zeros(stored[i - 1], gap / steps, 1, steps - 1);
          }
          mz.push_back(stored[i]);
          intensity.push_back(values[i]);
        }
      },
      spectrum.intensity);
  if (beyond_ends && !stored.empty())
    add_zeros(stored.back(), least_step_near(stored, stored.size() - 1), 1, kFoot);
}

}  // namespace multipfa::signal
