#pragma once

#include <algorithm>
#include <vector>

namespace multipfa::signal {

/// Measured minus nominal m/z, in Da, at rising m/z. Empty where a file was not shifted.
struct MassShift {
  std::vector<double> mz;
  std::vector<double> shift;
};

/// Linear between the nodes and level beyond them; 0 for an empty curve.
inline double shift_at(const MassShift& curve, double mz) {
  if (curve.mz.empty())
    return 0;
  const auto next = static_cast<std::size_t>(std::ranges::upper_bound(curve.mz, mz) - curve.mz.begin());
  if (next == 0)
    return curve.shift.front();
  if (next == curve.mz.size())
    return curve.shift.back();
  const double part = (mz - curve.mz[next - 1]) / (curve.mz[next] - curve.mz[next - 1]);
  return curve.shift[next - 1] + part * (curve.shift[next] - curve.shift[next - 1]);
}

}  // namespace multipfa::signal
