#include "multipfa/signal/peak_filter.h"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>

namespace multipfa::signal {
namespace {

constexpr std::size_t kCellsInBlock = 512;
/// The filter weighs three cells in the middle against those this far to each side.
constexpr std::size_t kFlank = 3;

using Floats = Eigen::Map<Eigen::ArrayXf>;

template <std::size_t Points, typename Value>
void average_fixed(const Value* values, std::span<float> cells) {
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    Value sum = 0;
    for (std::size_t point = 0; point < Points; ++point)
      sum += values[cell * Points + point];
    cells[cell] = static_cast<float>(sum * (Value{1} / Points));
  }
}

template <typename Value>
void average(const Value* values, std::size_t points, std::span<float> cells) {
  if (points == 1)
    return average_fixed<1>(values, cells);
  if (points == 2)
    return average_fixed<2>(values, cells);
  const auto count = static_cast<Eigen::Index>(points);
  for (std::size_t cell = 0; cell < cells.size(); ++cell)
    cells[cell] = static_cast<float>(Eigen::ArrayX<Value>::Map(values + cell * points, count).mean());
}

}  // namespace

void PeakFilter::lay_blocks(std::span<const double> mz) {
  blocks_.clear();
  std::size_t cells = 0;
  for (std::size_t point = 0; point + 1 < mz.size();) {
    // The shorter of two stretches, since either may hold a gap.
    const std::size_t last = mz.size() - 1;
    const std::size_t reach = std::min<std::size_t>(3, last - point);
    const std::size_t other = std::min(point + 4, last - reach);
    const double step =
        std::min(mz[point + reach] - mz[point], mz[other + reach] - mz[other]) / static_cast<double>(reach);
    const double wanted = step > 0 ? std::round(width_.at(mz[point]) / step / 3) : 1;
    const auto points = static_cast<std::size_t>(std::clamp(wanted, 1.0, 1024.0));
    const std::size_t left = (mz.size() - point) / points;
    const std::size_t count = left < kCellsInBlock * 3 / 2 ? left : kCellsInBlock;
    if (count == 0)
      break;
    blocks_.push_back({point, points, cells, count});
    cells += count;
    point += count * points;
    if (count == left)
      break;
  }
  cells_.resize(cells);
}

void PeakFilter::judge_noise() {
  // A low quantile of the output's size, which crowded peaks raise least, and its value for normal noise.
  constexpr double kQuantile = 0.35;
  constexpr float kOfUnitNoise = 0.4538F;
  const std::size_t stride = thorough_ ? 1 : 11;
  for (Block& block : blocks_) {
    sizes_.clear();
    for (std::size_t cell = 0; cell < block.cells; cell += block.cells < kCellsInBlock ? 1 : stride)
      sizes_.push_back(std::abs(response_[block.first_cell + cell]));
    const auto rank =
        sizes_.begin() + static_cast<std::ptrdiff_t>(kQuantile * static_cast<double>(sizes_.size()));
    std::ranges::nth_element(sizes_, rank);
    block.noise = *rank / kOfUnitNoise;
    const Floats values(&cells_[block.first_cell], static_cast<Eigen::Index>(block.cells));
    // Where most points are 0, the least that is not stands for the noise.
    if (block.noise == 0 && values.minCoeff() == 0 && values.maxCoeff() > 0)
      block.noise = (values > 0).select(values, values.maxCoeff()).minCoeff() / 2;
    block.noise = std::max(block.noise, 1e-4F * values.abs().maxCoeff());
  }
  float before = blocks_.front().noise;
  for (std::size_t i = 0; i < blocks_.size(); ++i) {
    const float own = blocks_[i].noise;
    const float after = blocks_[std::min(i + 1, blocks_.size() - 1)].noise;
    // Neighbours steady the estimate, but one with far taller signal must not hide this block's peaks.
    blocks_[i].noise = (std::min(before, 3 * own) + own + std::min(after, 3 * own)) / 3;
    before = own;
  }
}

double PeakFilter::mz_at(std::span<const double> mz, double cell) const {
  const Block& block = blocks_[std::min(static_cast<std::size_t>(cell) / kCellsInBlock, blocks_.size() - 1)];
  const double point =
      static_cast<double>(block.first_point) - 0.5 +
      (cell - static_cast<double>(block.first_cell) + 0.5) * static_cast<double>(block.points_in_cell);
  const std::size_t below = std::min(static_cast<std::size_t>(point), mz.size() - 2);
  return mz[below] + (point - static_cast<double>(below)) * (mz[below + 1] - mz[below]);
}

std::vector<double> PeakFilter::noise() const {
  std::vector<double> levels(blocks_.size());
  std::ranges::transform(blocks_, levels.begin(), &Block::noise);
  return levels;
}

const std::vector<Peak>& PeakFilter::find(std::span<const double> mz, const spectra::Intensities& intensity,
                                          std::span<const double> known_noise) {
  peaks_.clear();
  lay_blocks(mz);
  const std::size_t size = cells_.size();
  if (size <= 2 * kFlank + 2)
    return peaks_;
  for (const Block& block : blocks_) {
    std::visit(
        [&](auto values) {
          average(&values[block.first_point], block.points_in_cell, {&cells_[block.first_cell], block.cells});
        },
        intensity);
  }
  response_.assign(size, 0);
  const auto inner = static_cast<Eigen::Index>(size - 2 * kFlank);
  const auto from = [&](std::size_t cell) { return Floats(&cells_[cell], inner); };
  Floats(&response_[kFlank], inner) =
      (from(kFlank - 1) + from(kFlank + 1)) * 0.25F + (from(kFlank) - from(0) - from(2 * kFlank)) * 0.5F;
  judge_noise();
  for (std::size_t i = 0; i < std::min(known_noise.size(), blocks_.size()); ++i)
    blocks_[i].noise = static_cast<float>(known_noise[i]);

  std::size_t cell = 0;
  for (const Block& block : blocks_) {
    const auto least = static_cast<float>(least_ratio_ * block.noise);
    for (; cell < block.first_cell + block.cells; ++cell) {
      if (!(response_[cell] > least))
        continue;
      std::size_t begin = cell;
      while (response_[begin - 1] > 0)
        --begin;
      std::size_t top = cell;
      for (; response_[cell] > 0; ++cell)
        top = response_[cell] > response_[top] ? cell : top;
      const double left = response_[top - 1];
      const double right = response_[top + 1];
      const double bend = 2.0 * response_[top] - left - right;
      // At an end of the axis, the top may lie outside.
      if (top == kFlank || top + 1 + kFlank == size || !(bend > 0) || !std::isfinite(bend))
        continue;
      const double centre = static_cast<double>(top) + std::clamp((right - left) / (2 * bend), -0.5, 0.5);
      const double length =
          mz_at(mz, static_cast<double>(cell) - 0.5) - mz_at(mz, static_cast<double>(begin) - 0.5);
      peaks_.push_back({mz_at(mz, centre), response_[top], length, block.noise});
    }
  }
  return peaks_;
}

}  // namespace multipfa::signal
