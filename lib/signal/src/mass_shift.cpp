#include "multipfa/signal/mass_shift.h"

#include <cmath>

#include "point_kernels.h"

namespace multipfa::signal {

MassShift followed_by(MassShift first, const MassShift& second) {
  if (second.mz.empty())
    return first;
  MassShift both{first.mz, {}};
  for (const double mz : second.mz)
    both.mz.push_back(mz + shift_at(first, mz));
  std::ranges::sort(both.mz);
  both.mz.erase(std::unique(both.mz.begin(), both.mz.end()), both.mz.end());
  for (const double mz : both.mz) {
    const double shift = shift_at(first, mz);
    both.shift.push_back(shift + shift_at(second, mz - shift));
  }
  return both;
}

void subtract_shift(const MassShift& curve, std::span<const double> mz, std::vector<double>& corrected) {
  corrected.resize(mz.size());
  std::size_t begin = 0;
  for (std::size_t node = 0; node <= curve.mz.size() && begin < mz.size(); ++node) {
    const bool inner = node > 0 && node < curve.mz.size();
    const auto end = node < curve.mz.size()
                         ? static_cast<std::size_t>(std::ranges::lower_bound(mz, curve.mz[node]) - mz.begin())
                         : mz.size();
    if (end == begin)
      continue;
    const double slope =
        inner ? (curve.shift[node] - curve.shift[node - 1]) / (curve.mz[node] - curve.mz[node - 1]) : 0;
    const double offset = slope * mz[begin] - shift_at(curve, mz[begin]);
    const double factor = 1 - slope;
    // Rounding at a node must not make the axis fall.
    const double least = begin > 0 ? corrected[begin - 1] : -HUGE_VAL;
    kernels::scale_and_shift(mz.subspan(begin, end - begin), factor, offset, &corrected[begin]);
    for (std::size_t i = begin; i < end && corrected[i] < least; ++i)
      corrected[i] = least;
    begin = end;
  }
}

}  // namespace multipfa::signal
