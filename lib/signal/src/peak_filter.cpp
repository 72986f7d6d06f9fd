#include "multipfa/signal/peak_filter.h"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstdint>

#include "point_kernels.h"

namespace multipfa::signal {
namespace {

/// A longer block gives a steadier noise, and a shorter one follows it and the peak width along m/z.
constexpr std::size_t kCellsInBlock = 512;
using kernels::kFlank;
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
  if (points == 3)
    return average_fixed<3>(values, cells);
  if (points == 4)
    return average_fixed<4>(values, cells);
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
    const std::size_t step = block.cells < kCellsInBlock ? 1 : stride;
    sizes_.resize((block.cells + step - 1) / step);
    for (std::size_t i = 0; i < sizes_.size(); ++i)
      sizes_[i] = std::abs(response_[block.first_cell + i * step]);
    const auto rank = static_cast<std::size_t>(kQuantile * static_cast<double>(sizes_.size()));
    block.noise = kernels::ranked_value(sizes_, rank) / kOfUnitNoise;
    const Floats values(&cells_[block.first_cell], static_cast<Eigen::Index>(block.cells));
    // Where most points are 0, the least that is not stands for the noise.
    if (block.noise == 0 && values.minCoeff() == 0 && values.maxCoeff() > 0)
      block.noise = (values > 0).select(values, values.maxCoeff()).minCoeff() / 2;
    block.noise = std::max(block.noise, 1e-4F * kernels::largest_size({values.data(), block.cells}));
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

inline double PeakFilter::mz_at(std::span<const double> mz, double cell) const {
  // Signed numbers convert to and from doubles in one instruction.
  const auto real = [](std::size_t number) { return static_cast<double>(static_cast<std::int64_t>(number)); };
  const auto whole = [](double number) {
    return static_cast<std::size_t>(static_cast<std::int64_t>(number));
  };
  const Block& block = blocks_[std::min(whole(cell) / kCellsInBlock, blocks_.size() - 1)];
  const double point =
      real(block.first_point) - 0.5 + (cell - real(block.first_cell) + 0.5) * real(block.points_in_cell);
  const std::size_t below = std::min(whole(point), mz.size() - 2);
  return mz[below] + (point - real(below)) * (mz[below + 1] - mz[below]);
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
  response_.resize(size);
  std::fill_n(response_.begin(), kFlank, 0);
  std::fill_n(response_.rbegin(), kFlank, 0);
  kernels::filter_cells(cells_, response_.data());
  judge_noise();
  for (std::size_t i = 0; i < std::min(known_noise.size(), blocks_.size()); ++i)
    blocks_[i].noise = static_cast<float>(known_noise[i]);

  std::size_t cell = 0;
  for (const Block& block : blocks_) {
    const auto least = static_cast<float>(least_ratio_ * block.noise);
    for (const std::size_t end = block.first_cell + block.cells; cell < end; ++cell) {
      cell += kernels::first_above({&response_[cell], end - cell}, least);
      if (cell == end)
        break;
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
