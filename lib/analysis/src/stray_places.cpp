#include "stray_places.h"

#include <algorithm>
#include <cmath>

#include "multipfa/matrix/surroundings.h"

namespace multipfa::analysis {

std::vector<StrayPlace> stray_places(const std::vector<matrix::Window>& windows) {
  // A higher charge may be as tall as the first.
  constexpr double kMostOfCharge = 1;
  std::vector<StrayPlace> places;
  if (windows.empty() || std::isnan(windows.front().low))
    return places;
  const matrix::Surroundings surroundings(windows);
  for (std::size_t peak = 0; peak < windows.size(); ++peak) {
    for (const auto& [other, reaches] : surroundings.heavier_neighbours(peak)) {
      const double most =
          reaches <= matrix::kShoulderReaches ? matrix::kShoulderHeight : matrix::kSatelliteHeight;
      places.insert(places.end(), {{other, peak, most}, {peak, other, most}});
    }
    // The matrix does not tell the polarity, and ions with several charges are nearly always positive.
    const auto matching = surroundings.higher_charges(peak, false, matrix::Surroundings::kMatching);
    for (const auto& charge : surroundings.higher_charges(peak, false, matrix::Surroundings::kOverlapping))
      places.push_back({charge.first, peak, kMostOfCharge, true, std::ranges::count(matching, charge) == 0});
  }
  return places;
}

}  // namespace multipfa::analysis
