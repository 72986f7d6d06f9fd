#include "fit/links/covariation.h"

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <cmath>

#include "multipfa/io/parallel.h"

namespace multipfa::features {
namespace {

/// Sums over tiles, for each feature and then for each pair.
struct TileSums {
  Eigen::ArrayXd means;
  Eigen::ArrayXd squared_means;
  Eigen::ArrayXd squares;
  Eigen::ArrayXd products_of_means;
  Eigen::ArrayXd products;
  Eigen::ArrayXd with_both;
  Eigen::ArrayXd with_both_by_chance;
  double tiles = 0;
  double pixels = 0;
  double reciprocal_pixels = 0;

  static constexpr std::array kOfFeatures = {&TileSums::means, &TileSums::squared_means, &TileSums::squares};
  static constexpr std::array kOfPairs = {&TileSums::products_of_means, &TileSums::products,
                                          &TileSums::with_both, &TileSums::with_both_by_chance};

  void clear(Eigen::Index features, Eigen::Index pairs) {
    for (const auto sums : kOfFeatures)
      (this->*sums).setZero(features);
    for (const auto sums : kOfPairs)
      (this->*sums).setZero(pairs);
    tiles = pixels = reciprocal_pixels = 0;
  }

  void add(const TileSums& more) {
    for (const auto sums : kOfFeatures)
      this->*sums += more.*sums;
    for (const auto sums : kOfPairs)
      this->*sums += more.*sums;
    tiles += more.tiles;
    pixels += more.pixels;
    reciprocal_pixels += more.reciprocal_pixels;
  }

  /// `values` is pixels by features.
  void add_tile(const Eigen::Ref<const Eigen::ArrayXXd>& values, std::span<const FeaturePair> pairs) {
    const auto count = static_cast<double>(values.rows());
    const Eigen::ArrayXd mean = values.colwise().mean();
    const Eigen::ArrayXd detected = (values != 0).cast<double>().colwise().sum();
    means += mean;
    squared_means += mean.square();
    squares += (values.rowwise() - mean.transpose()).square().colwise().sum().transpose();
    for (Eigen::Index i = 0; i < products.size(); ++i) {
      const auto a = static_cast<Eigen::Index>(pairs[i].first);
      const auto b = static_cast<Eigen::Index>(pairs[i].second);
      if (detected[a] == 0 || detected[b] == 0)
        continue;
      products_of_means[i] += mean[a] * mean[b];
      with_both_by_chance[i] += detected[a] * detected[b] / count;
      for (Eigen::Index pixel = 0; pixel < values.rows(); ++pixel) {
        products[i] += (values(pixel, a) - mean[a]) * (values(pixel, b) - mean[b]);
        with_both[i] += values(pixel, a) * values(pixel, b) != 0 ? 1 : 0;
      }
    }
    ++tiles;
    pixels += count;
    reciprocal_pixels += 1 / count;
  }
};

struct TileWorker {
  std::unique_ptr<PixelReader> reader;
  std::size_t file = 0;
  std::vector<double> row;
  Eigen::ArrayXXd values;
  TileSums sums;

  void add(const PixelSource& pixels, const Tile& tile, std::span<const FeaturePair> pairs) {
    Eigen::Index read = 0;
    // A tile of failed spectra is given up.
    for (const RankedSpectrum& one :
         std::span(tile.spectra).first(std::min<std::size_t>(tile.spectra.size(), 2 * values.rows()))) {
      if (!reader || file != one.file)
        reader = pixels.reader(View::Features, file = one.file);
      if (reader->read(one.spectrum, row).left_out == nullptr)
        values.row(read++) = Eigen::ArrayXd::Map(row.data(), values.cols()).transpose();
      if (read == values.rows())
        break;
    }
    if (read > 0)
      sums.add_tile(values.topRows(read), pairs);
  }
};

Covariation covariation_of(const TileSums& sums, FeaturePair pair, Eigen::Index number) {
  const auto a = static_cast<Eigen::Index>(pair.first);
  const auto b = static_cast<Eigen::Index>(pair.second);
  const auto between = [&](double products, Eigen::Index x, Eigen::Index y) {
    return (products - sums.means[x] * sums.means[y] / sums.tiles) / (sums.tiles - 1);
  };
  const double df = std::max(sums.pixels - sums.tiles, 1.0);
  return {sums.means[a] / sums.tiles,
          sums.means[b] / sums.tiles,
          {between(sums.squared_means[a], a, a), between(sums.squared_means[b], b, b),
           between(sums.products_of_means[number], a, b)},
          {sums.squares[a] / df, sums.squares[b] / df, sums.products[number] / df},
          sums.with_both[number],
          sums.with_both_by_chance[number]};
}

}  // namespace

double PairMoments::correlation() const {
  return first > 0 && second > 0 ? both / std::sqrt(first) / std::sqrt(second) : 0;
}

Covariation Covariation::swapped() const {
  Covariation other = *this;
  std::swap(other.first_mean, other.second_mean);
  std::swap(other.between.first, other.between.second);
  std::swap(other.within.first, other.within.second);
  return other;
}

Covariations measure_covariation(const PixelSource& pixels, const Tiling& tiling, std::size_t in_tile,
                                 std::span<const FeaturePair> pairs) {
  constexpr std::size_t kSpectraInTask = 32;
  const std::size_t tiles_in_task = std::max<std::size_t>(kSpectraInTask / in_tile, 1);
  const Eigen::Index features = std::ssize(pixels.axis(View::Features));
  TileSums sums;
  sums.clear(features, std::ssize(pairs));
  io::for_each_in_order<TileWorker>(
      (tiling.tiles.size() + tiles_in_task - 1) / tiles_in_task,
      [&](std::size_t task, TileWorker& worker) {
        worker.row.resize(features);
        worker.values.resize(static_cast<Eigen::Index>(in_tile), features);
        worker.sums.clear(features, std::ssize(pairs));
        for (std::size_t tile = task * tiles_in_task;
             tile < std::min((task + 1) * tiles_in_task, tiling.tiles.size()); ++tile)
          worker.add(pixels, tiling.tiles[tile], pairs);
      },
      [&](std::size_t /*task*/, const TileWorker& worker) { sums.add(worker.sums); });
  Covariations result{
      {}, sums.tiles, sums.pixels - sums.tiles, sums.reciprocal_pixels / std::max(sums.tiles, 1.0)};
  for (Eigen::Index i = 0; sums.tiles > 1 && i < std::ssize(pairs); ++i)
    result.pairs.push_back(covariation_of(sums, pairs[i], i));
  return result;
}

}  // namespace multipfa::features
