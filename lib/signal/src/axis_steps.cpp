#include "multipfa/signal/axis_steps.h"

#include <algorithm>
#include <cmath>

#include "multipfa/io/quantile.h"

namespace multipfa::signal {
namespace {

/// One missing point doubles a step.
constexpr double kLeastGap = 1.75;
/// The relative distance between 32-bit floats, as which m/z values are often stored.
constexpr double kRounding = 1.2e-7;
/// Steps grow with a power of the m/z: 0 on an even axis, 0.5 for TOF, 1.5 for Orbitrap and 2 for FT-ICR.
constexpr double kSteepest = 2;

/// The points around the step that ends at `point`.
std::span<const double> points_near(std::span<const double> mz, std::size_t point) {
  constexpr std::size_t kReach = 4;
  const std::size_t first = std::max(point, kReach + 1) - kReach - 1;
  return mz.subspan(first, std::min(point + kReach + 1, mz.size()) - first);
}

double least_step(std::span<const double> mz) {
  double least = HUGE_VAL;
  for (std::size_t i = 1; i < mz.size(); ++i) {
    if (mz[i] > mz[i - 1])
      least = std::min(least, mz[i] - mz[i - 1]);
  }
  return least;
}

/// The steps that are no gaps if `least` is none.
struct ShortSteps {
  ShortSteps(std::span<const double> points, double least) {
    for (std::size_t i = 1; i < points.size(); ++i) {
      if (const double own = points[i] - points[i - 1]; own > 0 && own < kLeastGap * least) {
        ++count;
        mz += points[i];
        step += own;
      }
    }
    mz /= std::max(count, 1);
    step /= std::max(count, 1);
  }

  int count = 0;
  /// Their means.
  double mz = 0;
  double step = 0;
};

/// Whether three points in a row are equally spaced, with no gap between them.
bool has_run(std::span<const double> mz, double least) {
  for (std::size_t i = 2; i < mz.size(); ++i) {
    const double step = mz[i] - mz[i - 1];
    if (step > 0 && step < kLeastGap * least &&
        std::abs(mz[i - 1] - mz[i - 2] - step) <= 0.03 * step + kRounding * mz[i])
      return true;
  }
  return false;
}

/// Stray points may be equally spaced by chance. Their step is then longer than the other places allow.
void drop_chance_runs(std::vector<ShortSteps>& places) {
  std::vector<double> longest(places.size(), HUGE_VAL);
  for (std::size_t i = 1; i < places.size(); ++i)
    longest[i] =
        std::min(longest[i - 1], places[i - 1].step) * std::pow(places[i].mz / places[i - 1].mz, kSteepest);
  double later = HUGE_VAL;
  for (std::size_t i = places.size(); i-- > 0;) {
    later = std::min(later, places[i].step);
    if (places[i].step > kLeastGap * std::min(longest[i], later))
      places[i].count = 0;
  }
  std::erase_if(places, [](const ShortSteps& place) { return place.count == 0; });
}

/// Follows a power of the m/z between the places and beyond them, since those of few peaks lie far apart.
double step_by_power(const AxisSteps& steps, double mz) {
  if (steps.mz.size() < 2 || !(steps.mz.front() > 0 && mz > 0))
    return steps.at(mz);
  const auto next = static_cast<std::size_t>(std::ranges::lower_bound(steps.mz, mz) - steps.mz.begin());
  const bool is_beyond = next == 0 || next == steps.mz.size();
  const std::size_t low = is_beyond ? 0 : next - 1;
  const std::size_t high = is_beyond ? steps.mz.size() - 1 : next;
  const double power =
      std::log(steps.step[high] / steps.step[low]) / std::log(steps.mz[high] / steps.mz[low]);
  const std::size_t from = next == 0 ? low : high;
  const double step =
      steps.step[from] * std::pow(mz / steps.mz[from], is_beyond ? std::clamp(power, 0.0, kSteepest) : power);
  return std::isnormal(step) ? step : steps.at(mz);
}

/// The step of the whole axis at each point of a profile without its zeros, taken in rising order.
class StepFinder {
 public:
  StepFinder(std::span<const double> mz, const AxisSteps& steps) : mz_(mz), steps_(steps) {}

  double before(std::size_t point) {
    if (steps_.mz.empty())
      return least_step(points_near(mz_, point));
    if (mz_[point] > holds_to_) {
      known_ = step_by_power(steps_, mz_[point]);
      holds_to_ = 1.002 * mz_[point];
    }
    if (point == 0 || mz_[point] - mz_[point - 1] <= kLeastGap * known_)
      return known_;
    // An axis may be joined from parts. A coarser one shows in many equal steps, which gaps do not have.
    constexpr int kManySteps = 5;
    const auto near = points_near(mz_, point);
    const double least = least_step(near);
    return least > kLeastGap * known_ && ShortSteps(near, 1.1 * least / kLeastGap).count >= kManySteps
               ? least
               : known_;
  }

 private:
  std::span<const double> mz_;
  const AxisSteps& steps_;
  double known_ = 0;
  double holds_to_ = -HUGE_VAL;
};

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

AxisSteps steps_within_peaks(std::span<const double> mz) {
  // Within such a stretch, a step changes by 4% at most.
  constexpr double kStretch = 1.02;
  constexpr int kLeastSteps = 8;
  std::vector<ShortSteps> places;
  for (auto first = std::ranges::upper_bound(mz, 0.0); first != mz.end();) {
    const std::span stretch(first, std::upper_bound(first, mz.end(), kStretch * *first));
    if (const double least = least_step(stretch); has_run(stretch, least))
      places.emplace_back(stretch, least);
    first += std::ssize(stretch);
  }
  drop_chance_runs(places);
  AxisSteps result;
  int count = 0;
  for (const ShortSteps& place : places) {
    result.mz.push_back(place.mz);
    result.step.push_back(place.step);
    count += place.count;
  }
  return count >= kLeastSteps ? result : AxisSteps();
}

bool same_steps(const AxisSteps& own, const AxisSteps& usual) {
  std::size_t unusual = 0;
  for (std::size_t i = 0; i < own.mz.size(); ++i) {
    const double step = step_by_power(usual, own.mz[i]);
    unusual += std::abs(own.step[i] - step) > 0.03 * step + kRounding * own.mz[i] / 2;
  }
  return 4 * unusual <= own.mz.size();
}

void restore_zeros(const spectra::Spectrum& spectrum, bool beyond_ends, std::vector<double>& mz,
                   std::vector<double>& intensity) {
  restore_zeros_by_steps(spectrum, steps_within_peaks(spectrum.mz), beyond_ends, mz, intensity);
}

void restore_zeros_by_steps(const spectra::Spectrum& spectrum, const AxisSteps& steps, bool beyond_ends,
                            std::vector<double>& mz, std::vector<double>& intensity) {
  // Zeros to each side of a peak: enough for a filter to see its feet, without filling the whole axis.
  constexpr int kFoot = 12;
  const std::span<const double> stored = spectrum.mz;
  const double outer_gap = beyond_ends ? HUGE_VAL : 0;
  StepFinder finder(stored, steps);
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
          const double step = finder.before(i);
          const double gap = i > 0 ? stored[i] - stored[i - 1] : outer_gap;
          if (gap > (2 * kFoot + 1) * step) {
            if (i > 0)
              add_zeros(stored[i - 1], step, 1, kFoot);
            add_zeros(stored[i], step, -kFoot, -1);
          } else if (gap > kLeastGap * step) {
            const int parts = static_cast<int>(std::round(gap / step));
            add_zeros(stored[i - 1], gap / parts, 1, parts - 1);
          }
          mz.push_back(stored[i]);
          intensity.push_back(values[i]);
        }
      },
      spectrum.intensity);
  if (beyond_ends && !stored.empty())
    add_zeros(stored.back(), finder.before(stored.size() - 1), 1, kFoot);
}

}  // namespace multipfa::signal
