#include "resolution.h"

#include <algorithm>
#include <cmath>

#include "multipfa/signal/masses.h"

namespace multipfa::annotate {
namespace {

// Half of the paper's window of 0.4 Da.
constexpr double kPeptideWindowReach = 0.2;
// A window of a whole dalton cannot show that its peaks are resolved.
constexpr double kWidestIsotopeReach = 0.375;
// Nitrogen and sulphur move an isotope peak by this much from where carbon alone would put it.
constexpr double kSpacingSlack = 0.003;

/// Whether the features are the steps of one axis, as opposed to picked peaks or peptide windows.
bool tile_an_axis(const std::vector<matrix::Window>& windows) {
  std::size_t even_steps = 0;
  std::size_t on_peptide_grid = 0;
  for (std::size_t j = 1; j + 1 < windows.size(); ++j) {
    const double before = windows[j].mz - windows[j - 1].mz;
    const double after = windows[j + 1].mz - windows[j].mz;
    // The steps of a TOF axis grow slowly, and a rounded heading moves them a little.
    even_steps += std::abs(after - before) <= 0.2 * before ? 1 : 0;
    on_peptide_grid += std::abs(std::remainder(windows[j].mz, signal::kPeptideSpacing)) < 0.01 ? 1 : 0;
  }
  const double nearly_all = 0.9 * (static_cast<double>(windows.size()) - 2);
  return windows.size() >= 10 && even_steps >= nearly_all && on_peptide_grid < nearly_all;
}

}  // namespace

Resolution::Resolution(const std::vector<matrix::Window>& windows)
    : windows_(windows), tiled_(tile_an_axis(windows)) {}

double Resolution::reach(std::size_t feature) const {
  const matrix::Window& window = windows_[feature];
  if (std::isfinite(window.low) && std::isfinite(window.high))
    return std::max(window.mz - window.low, window.high - window.mz);
  if (!tiled_)
    return kPeptideWindowReach;
  const std::size_t inner = std::clamp<std::size_t>(feature, 1, windows_.size() - 2);
  return std::min(mz(inner) - mz(inner - 1), mz(inner + 1) - mz(inner)) / 2;
}

bool Resolution::separates_isotopes(std::size_t feature) const {
  return reach(feature) <= kWidestIsotopeReach;
}

std::optional<std::size_t> Resolution::at_distance(std::size_t feature, double distance) const {
  const double target = mz(feature) + distance;
  const auto above = std::partition_point(windows_.begin(), windows_.end(),
                                          [&](const matrix::Window& window) { return window.mz < target; });
  auto nearest = static_cast<std::size_t>(above - windows_.begin());
  if (nearest == windows_.size() || (nearest > 0 && target - mz(nearest - 1) < mz(nearest) - target))
    --nearest;
  const double allowed = std::max(reach(feature), reach(nearest)) + kSpacingSlack;
  if (nearest == feature || std::abs(mz(nearest) - target) > allowed)
    return std::nullopt;
  return nearest;
}

}  // namespace multipfa::annotate
