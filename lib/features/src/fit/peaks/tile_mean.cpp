#include "fit/peaks/tile_mean.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace multipfa::features {

float TileMean::stray_height(Eigen::Index first, Eigen::Index end) const {
  const auto cells = values.segment(first, end - first);
  const Eigen::Index empty = (cells == 0).count();
  if (2 * empty <= cells.size() || empty == cells.size())
    return 0;
  std::vector<float> filled;
  for (const float value : cells) {
    if (value != 0)
      filled.push_back(std::isfinite(value) ? std::abs(value) : 0);
  }
  const auto median = filled.begin() + std::ssize(filled) / 2;
  std::ranges::nth_element(filled, median);
  // Resampling spreads a count over two cells or more.
  return 2 * *median;
}

TileMean TileAverager::take() {
  const auto sum_of = [](signal::ProfileSum& half) -> Eigen::ArrayXf {
    const std::vector<double> sum = half.take();
    return Eigen::ArrayXd::Map(sum.data(), std::ssize(sum)).cast<float>();
  };
  const std::size_t spectra = std::exchange(spectra_, 0);
  const Eigen::ArrayXf first = sum_of(halves_[0]);
  if (spectra < 2)
    return {first, {}};
  const Eigen::ArrayXf second = sum_of(halves_[1]);
  const auto all = static_cast<float>(spectra);
  // The peaks cancel, and the variance is that of the mean, even where the first half has one spectrum more.
  const float balance = std::sqrt(std::floor(all / 2) / std::ceil(all / 2));
  return {(first + second) * (1 / all), first * (balance / all) - second * (1 / (balance * all))};
}

}  // namespace multipfa::features
