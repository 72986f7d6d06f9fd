#include "fit/peaks/bell_heights.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace multipfa::features {
namespace {

using Eigen::ArrayXf;

/// Some cells, with enough others on both sides.
struct Cells {
  const ArrayXf& values;
  Eigen::Index first = 0;
  Eigen::Index size = 0;

  auto operator()(Eigen::Index offset) const { return values.segment(first + offset, size); }
  auto both(Eigen::Index offset) const { return (*this)(-offset) + (*this)(offset); }
};

/// From the farthest flanks to the nearest, each 1 for a lone bell of height 1 that is three cells wide.
std::array<ArrayXf, 3> filtered(const Cells& at) {
  // The bell, one cell from its top.
  constexpr float kSide = 0.735F;
  constexpr float kTop = 1 + 2 * kSide;
  const ArrayXf top = at(0) + kSide * at.both(1);
  return {(top - kTop / 8 * (at.both(3) + at.both(4) + at.both(5) + at.both(6))) * (1 / 2.037F),
          (top - kTop / 2 * at.both(3)) * (1 / 1.926F), (top - kTop / 2 * at.both(2)) * (1 / 1.360F)};
}

/// The noise of each filter, where the cells have 1 and are independent.
constexpr std::array kGains = {0.83F, 1.18F, 1.67F};

/// The standard deviation that the sizes fit when they are cut off at it, so that peaks hardly raise it. It
/// is 0 where rounding is all there is.
float noise_of(const ArrayXf& heights) {
  // The mean of min(|x|, 1) for a standard normal x.
  constexpr float kOfUnitNoise = 0.6313F;
  constexpr int kMostRounds = 30;
  const ArrayXf sizes = heights.abs();
  float noise = sizes.mean() / kOfUnitNoise;
  float before = HUGE_VALF;
  for (int round = 0; round < kMostRounds && noise < 0.98F * before; ++round) {
    before = noise;
    noise = sizes.min(before).mean() / kOfUnitNoise;
  }
  return noise > 1e-5F * sizes.maxCoeff() ? noise : 0;
}

/// The noise from one cell to the next, in which peaks have next to no part.
float fine_noise(const Cells& at) {
  // The root of the sum of the squares of these weights.
  constexpr float kGain = 30.4F;
  return noise_of(20 * at(0) - 15 * at.both(1) + 6 * at.both(2) - at.both(3)) / kGain;
}

/// Crowded peaks pass for noise in a single spectrum, so `own` is too high where it is far above the fine
/// noise. But smoothing parts the two as well.
float noise_of_single(float own, float fine) {
  // Averaging points into cells correlates their noise by up to this much.
  constexpr float kCorrelated = 1.5F;
  return std::min(own, std::max(own / 2, kCorrelated * fine));
}

}  // namespace

std::optional<BellHeights> bell_heights(const TileMean& mean, Eigen::Index first, Eigen::Index size) {
  if (mean.stray_height(first, first + size) > 0)
    return std::nullopt;
  const Cells cells{mean.values, first, size};
  const float fine = fine_noise(cells);
  // Spectra that are copies of each other tell nothing of their noise.
  const bool has_halves = mean.noise.size() > 0 && fine_noise({mean.noise, first, size}) > fine / 2;
  const std::array<ArrayXf, 3> heights = filtered(cells);
  const std::array<ArrayXf, 3> of_noise = has_halves ? filtered({mean.noise, first, size}) : heights;
  BellHeights result{heights[0], heights[1].max(heights[2]), ArrayXf::Zero(size), ArrayXf::Zero(size)};
  for (std::size_t i = 0; i < heights.size(); ++i) {
    const float own = noise_of(of_noise[i]);
    const float noise = has_halves ? std::max(own, kGains[i] * fine) : noise_of_single(own, kGains[i] * fine);
    if (!std::isnormal(noise))
      return std::nullopt;
    result.ratios = result.ratios.max(heights[i] * (1 / noise));
    result.ratios_of_noise = result.ratios_of_noise.max(of_noise[i] * (1 / noise));
  }
  return result;
}

}  // namespace multipfa::features
