#pragma once

#include <algorithm>
#include <span>
#include <vector>

namespace multipfa::signal {

/// Measured minus nominal m/z, in Da, at rising m/z. Empty where a file was not shifted.
struct MassShift {
  std::vector<double> mz;
  std::vector<double> shift;
};

/// Linear between the nodes and level beyond them; 0 where there are none.
inline double interpolated(std::span<const double> nodes, std::span<const double> values, double place) {
  if (nodes.empty())
    return 0;
  const auto next = static_cast<std::size_t>(std::ranges::upper_bound(nodes, place) - nodes.begin());
  if (next == 0)
    return values.front();
  if (next == nodes.size())
    return values.back();
  const double part = (place - nodes[next - 1]) / (nodes[next] - nodes[next - 1]);
  return values[next - 1] + part * (values[next] - values[next - 1]);
}

inline double shift_at(const MassShift& curve, double mz) {
  return interpolated(curve.mz, curve.shift, mz);
}

/// The one curve that does what `first` and then `second` do.
MassShift followed_by(MassShift first, const MassShift& second);

/// Takes the shift from each m/z of a rising axis, which stays rising.
void subtract_shift(const MassShift& curve, std::span<const double> mz, std::vector<double>& corrected);

}  // namespace multipfa::signal
