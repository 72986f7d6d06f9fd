#include "tests/log_scale.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "numerics/kernels.h"

namespace multipfa::stats {

namespace {

/// The range of the noise around 0, from the values below it. A scale that bends within it would make the
/// noisier class look lower, and would part a few units into two clumps, which makes a t too liberal.
double noise_range(const Eigen::Ref<const Eigen::VectorXd>& values) {
  const Index negative = std::max<Index>((values.array() < 0).count(), 1);
  return 2 * values.cwiseMin(0).norm() / std::sqrt(static_cast<double>(negative));
}

}  // namespace

double to_log_scale(Eigen::Ref<Eigen::VectorXd> values) {
  // Lower, and a 0 lies so far from all other values that it decides the test. Higher, and the scale is no
  // logarithm for the values of the lower class.
  constexpr double kOffsetInMeans = 0.25;
  const double total = values.cwiseAbs().sum();
  if (total == 0)
    return 0;
  const auto nonzero = static_cast<double>((values.array() != 0).count());
  const double factor = std::min(nonzero / (kOffsetInMeans * total), 1 / noise_range(values));
  return kernels::scaled_asinh(values.data(), values.size(), factor) / static_cast<double>(values.size());
}

void LogValues::fill(const Eigen::MatrixXd& matrix, const Rows& rows, const Eigen::VectorXd& scales) {
  const Index features = matrix.cols();
  values.resize(std::ssize(rows), features);
  response.resize(features);
  std::vector<double> intensity(features);
  parallel_ranges(features, kFeaturesPerTask, [&](Index begin, Index end) {
    Eigen::VectorXd column;
    for (Index j = begin; j < end; ++j) {
      const double factor = gather_scaled(matrix.col(j).data(), rows, column);
      values.col(j) = column.cwiseQuotient(scales);
      intensity[j] = values.col(j).cwiseAbs().mean() / factor;
      response[j] = to_log_scale(values.col(j));
    }
  });
  std::vector<Index> order(features);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](Index j) { return intensity[j]; });
  intensity_rank.resize(features);
  for (Index rank = 0; rank < features; ++rank)
    intensity_rank[order[rank]] = (static_cast<double>(rank) + 0.5) / static_cast<double>(features) - 0.5;
}

}  // namespace multipfa::stats
