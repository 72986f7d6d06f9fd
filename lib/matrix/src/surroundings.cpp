#include "multipfa/matrix/surroundings.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "multipfa/io/quantile.h"
#include "multipfa/signal/masses.h"

namespace multipfa::matrix {

Surroundings::Surroundings(const std::vector<Window>& windows) : windows_(windows) {
  // Enough that a few narrowed windows do not set the reach, and few enough to follow it along m/z.
  constexpr std::size_t kToEachSide = 7;
  std::vector<double> shares;
  for (std::size_t i = 0; i < windows.size(); ++i) {
    shares.clear();
    for (std::size_t j = std::max(i, kToEachSide) - kToEachSide;
         j < std::min(i + kToEachSide + 1, windows.size()); ++j)
      shares.push_back(std::max(windows[j].mz - windows[j].low, windows[j].high - windows[j].mz) /
                       std::max(windows[j].mz, 1.0));
    reaches_.push_back(io::quantile_of(shares, 0.75) * windows[i].mz);
  }
}

bool Surroundings::resolves_isotopes(std::size_t peak) const {
  return reaches_[peak] < signal::kIsotopeStep / 4;
}

/// The windows on either side of an m/z, if their peaks are within both distances together.
std::vector<std::size_t> Surroundings::near(double mz, double reaches, double daltons) const {
  const std::size_t next = std::ranges::lower_bound(windows_, mz, {}, &Window::mz) - windows_.begin();
  std::vector<std::size_t> found;
  for (std::size_t j = std::max<std::size_t>(next, 1) - 1; j < std::min(next + 1, windows_.size()); ++j) {
    if (std::abs(windows_[j].measured_mz() - mz) <= reaches * reaches_[j] + daltons)
      found.push_back(j);
  }
  return found;
}

std::vector<std::pair<std::size_t, double>> Surroundings::heavier_neighbours(std::size_t peak) const {
  // It bounds the work where windows are crowded.
  constexpr std::size_t kMost = 12;
  // A satellite is sought up to halfway to the next isotope, or where those are not resolved, in reaches.
  constexpr double kSatelliteDaltons = 0.45;
  constexpr double kSatelliteReaches = 8;
  const double farthest = resolves_isotopes(peak) ? kSatelliteDaltons : kSatelliteReaches * reaches_[peak];
  std::vector<std::pair<std::size_t, double>> found;
  for (std::size_t j = peak + 1; j < std::min(peak + 1 + kMost, windows_.size()); ++j) {
    if (const double distance = windows_[j].mz - windows_[peak].mz; distance <= farthest)
      found.emplace_back(j, distance / reaches_[peak]);
  }
  return found;
}

std::vector<std::pair<std::size_t, LinkKind>> Surroundings::higher_charges(std::size_t peak, bool is_negative,
                                                                           double slack) const {
  std::vector<std::pair<std::size_t, LinkKind>> found;
  const auto add = [&](double charge, double higher, LinkKind kind) {
    const double sign = is_negative ? -1 : 1;
    for (const std::size_t other :
         near(signal::with_charge(windows_[peak].measured_mz(), sign * charge, sign * higher), slack, 0)) {
      if (other < peak)
        found.emplace_back(other, kind);
    }
  };
  add(1, 2, LinkKind::DoubleCharge);
  // Only proteins take three charges in MALDI.
  if (!resolves_isotopes(peak)) {
    add(1, 3, LinkKind::TripleCharge);
    add(2, 3, LinkKind::TripleCharge);
  }
  return found;
}

std::optional<std::size_t> Surroundings::next_isotope(std::size_t peak) const {
  // The mass of deuterium less that of hydrogen.
  constexpr double kDeuteriumStep = 1.00628;
  const double mz = windows_[peak].measured_mz() + std::midpoint(signal::kCarbonIsotopeStep, kDeuteriumStep);
  const std::vector<std::size_t> found =
      near(mz, kMatching, (kDeuteriumStep - signal::kCarbonIsotopeStep) / 2);
  if (found.empty() || !resolves_isotopes(peak))
    return std::nullopt;
  return std::ranges::min(found, {}, [&](std::size_t other) { return std::abs(windows_[other].mz - mz); });
}

}  // namespace multipfa::matrix
