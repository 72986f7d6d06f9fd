#include "background.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "multipfa/io/median_ratios.h"
#include "multipfa/io/quantile.h"
#include "multipfa/signal/masses.h"

namespace multipfa::analysis {
namespace {

using Eigen::Index;

/// The background is judged at every `kStep` windows, from the emptiest of `kNeighbours`.
constexpr Index kStep = 16;
constexpr Index kNeighbours = 60;
constexpr Index kEmptiest = 20;
/// In deviations of the background: what makes a peak in two units, or in the mean of all.
constexpr double kInUnits = 6;
constexpr double kInMean = 3;

bool is_nominal_grid(const std::vector<matrix::Window>& windows) {
  std::size_t steps = 0;
  for (std::size_t j = 1; j < windows.size(); ++j)
    steps += std::abs(windows[j].mz - windows[j - 1].mz - signal::kPeptideSpacing) < 2e-4;
  return std::ssize(windows) >= kNeighbours && 10 * steps >= 9 * windows.size();
}

/// For each unit.
struct Background {
  Eigen::VectorXd level;
  Eigen::VectorXd deviation;
  /// The features whose mean the level is.
  std::vector<Index> emptiest;
};

Background background_at(const Eigen::MatrixXd& values, const Eigen::VectorXd& means, Index centre) {
  const Index first = std::clamp<Index>(centre - kNeighbours / 2, 0, values.cols() - kNeighbours);
  std::vector<Index> emptiest(kNeighbours);
  std::iota(emptiest.begin(), emptiest.end(), first);
  std::ranges::stable_sort(emptiest, {}, [&](Index j) { return means[j]; });
  emptiest.resize(kEmptiest);
  const Eigen::MatrixXd some = values(Eigen::all, emptiest);
  const Eigen::VectorXd level = some.rowwise().mean();
  const Eigen::VectorXd variance = (some.colwise() - level).rowwise().squaredNorm() / (kEmptiest - 1);
  return {level, variance.cwiseMax(variance.mean()).cwiseSqrt(), emptiest};
}

}  // namespace

PeakValues above_background(const matrix::FeatureMatrix& matrix) {
  const Index count = matrix.values.cols();
  const Eigen::VectorXd means = matrix.values.colwise().mean();
  PeakValues peaks{matrix.values, std::vector<bool>(count, true), Eigen::VectorXd(count)};
  if (!is_nominal_grid(matrix.windows)) {
    std::vector<double> sizes(means.begin(), means.end());
    peaks.least_peak.setConstant(std::max(io::quantile_of(sizes, 0.05), 0.0));
    return peaks;
  }
  Background next = background_at(matrix.values, means, 0);
  for (Index first = 0; first < count; first += kStep) {
    const Background last = std::exchange(next, background_at(matrix.values, means, first + kStep));
    for (Index j = first; j < std::min(first + kStep, count); ++j) {
      const double part = static_cast<double>(j - first) / kStep;
      const Eigen::VectorXd deviation = (1 - part) * last.deviation + part * next.deviation;
      auto column = peaks.values.col(j);
      column -= (1 - part) * last.level + part * next.level;
      for (Index k = 0; k < kEmptiest; ++k) {
        peaks.background.emplace_back(last.emptiest[k], j, (1 - part) / kEmptiest);
        peaks.background.emplace_back(next.emptiest[k], j, part / kEmptiest);
      }
      peaks.least_peak[j] = kInMean * deviation.mean();
      peaks.has_peak[j] =
          column.mean() > peaks.least_peak[j] || (column.array() > kInUnits * deviation.array()).count() > 1;
    }
  }
  return peaks;
}

Eigen::VectorXd steady_scales(const PeakValues& peaks) {
  // The median of the steadier half then rests on six peaks, and two markers cannot move it far.
  constexpr Index kFewestPeaks = 12;
  constexpr int kRounds = 4;
  std::vector<Index> everywhere;
  for (Index j = 0; j < peaks.values.cols(); ++j) {
    if (peaks.has_peak[j] && peaks.values.col(j).minCoeff() > 0)
      everywhere.push_back(j);
  }
  if (std::ssize(everywhere) < kFewestPeaks)
    return Eigen::VectorXd::Ones(peaks.values.rows());
  Eigen::MatrixXd logs = peaks.values(Eigen::all, everywhere).array().log();
  logs.rowwise() -= logs.colwise().mean();
  std::vector<Index> order(everywhere.size());
  std::iota(order.begin(), order.end(), 0);
  Eigen::VectorXd scales(logs.rows());
  for (int round = 0; round < kRounds; ++round) {
    const Index steadiest = round == 0 ? logs.cols() : logs.cols() / 2;
    std::ranges::copy(io::median_ratios(logs.rows(), steadiest, 1, 0,
                                        [&](Index unit, Index k) { return logs(unit, order[k]); }),
                      scales.begin());
    const Eigen::VectorXd spread = (logs.colwise() - scales).colwise().squaredNorm();
    std::ranges::stable_sort(order, {}, [&](Index j) { return spread[j]; });
  }
  return scales.array().exp();
}

}  // namespace multipfa::analysis
