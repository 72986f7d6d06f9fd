#include "effects/fold_change.h"

#include <algorithm>
#include <cmath>

namespace multipfa::stats {
namespace {

/// A billionfold change is as good as an infinite one.
constexpr double kFarthestChange = 21;
constexpr double kZTolerance = 1e-3;
constexpr int kMostSteps = 60;

struct Probe {
  double change = 0;
  double z = 0;
};

/// Narrows two probes on either side of the target, by the Illinois rule (Dowell and Jarratt 1971).
double between_probes(const std::function<double(double)>& z_without, double target, Probe kept, Probe last) {
  kept.z -= target;
  last.z -= target;
  for (int step = 0; step < kMostSteps && std::abs(last.z) > kZTolerance; ++step) {
    const double change = std::lerp(last.change, kept.change, last.z / (last.z - kept.z));
    const Probe next{change, z_without(change) - target};
    if ((next.z > 0) != (last.z > 0))
      kept = last;
    else
      kept.z /= 2;
    last = next;
  }
  return last.change;
}

/// Walks from `start` until Z passes the target; infinite if it never does. Z falls as the change rises.
double change_with(const std::function<double(double)>& z_without, double target, Probe start, double error) {
  const double way = start.z > target ? 1 : -1;
  double stride = std::min(std::abs(start.z - target) * error, 2.0);
  while (std::abs(start.z - target) > kZTolerance) {
    const Probe next{start.change + way * stride, z_without(start.change + way * stride)};
    if (std::abs(next.change) > kFarthestChange || std::isnan(next.z))
      return way * HUGE_VAL;
    if (way * (next.z - target) <= 0)
      return between_probes(z_without, target, start, next);
    // Aim a little past where the line through the two probes meets the target.
    const double to_go = (next.z - target) / (start.z - next.z);
    stride *= to_go > 0 ? std::clamp(1.02 * to_go, 0.05, 3.0) : 3;
    start = next;
  }
  return start.change;
}

}  // namespace

FoldChange invert_test(const std::function<double(double)>& z_without, double critical, double error) {
  const Probe none{0, z_without(0)};
  if (std::isnan(none.z) || !(error > 0))
    return {};
  const Probe best{change_with(z_without, 0, none, error), 0};
  if (std::isinf(best.change))
    return {};
  // Starting the nearer end from no change makes the interval hold 0 just when the test does not reject.
  const auto end_at = [&](double target) {
    if (target * none.z <= 0)
      return change_with(z_without, target, best, error);
    return std::abs(none.z) > critical ? between_probes(z_without, target, best, none)
                                       : change_with(z_without, target, none, error);
  };
  return {best.change, end_at(critical), end_at(-critical)};
}

}  // namespace multipfa::stats
