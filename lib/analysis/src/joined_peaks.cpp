#include "joined_peaks.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "tails.h"

namespace multipfa::analysis {
namespace {

std::vector<std::optional<Parent>> parents_of(const matrix::FeatureMatrix& matrix,
                                              const std::vector<bool>& has_peak) {
  std::vector<std::optional<Parent>> parents(matrix.windows.size());
  for (const matrix::Link& link : matrix.links) {
    const auto feature = matrix::feature_at(matrix.windows, link.mz);
    const auto parent = matrix::feature_at(matrix.windows, link.parent_mz);
    if (!feature || !parent || parents[*feature] || !has_peak[*feature] || !has_peak[*parent])
      continue;
    std::size_t root = *parent;
    while (const auto& next = parents[root])
      root = next->feature;
    if (root != *feature)
      parents[*feature] = {*parent, link.kind};
  }
  return parents;
}

double usual_correlation(const PeakValues& peaks) {
  // Enough for a mean square to within a tenth.
  constexpr std::size_t kMostPairs = 500;
  std::vector<Eigen::Index> all;
  for (Eigen::Index j = 0; j < peaks.values.cols(); ++j) {
    if (peaks.has_peak[j])
      all.push_back(j);
  }
  // A third of the way round is neither an isotope, an adduct nor another charge, except by chance.
  const std::size_t pairs = std::min(all.size(), kMostPairs);
  double squares = 0;
  for (std::size_t i = 0; i < pairs; ++i) {
    const std::size_t first = i * all.size() / pairs;
    const Eigen::VectorXd x = centred(peaks.values.col(all[first])).normalized();
    const Eigen::VectorXd y =
        centred(peaks.values.col(all[(first + all.size() / 3) % all.size()])).normalized();
    squares += std::pow(x.dot(y), 2) / static_cast<double>(pairs);
  }
  return std::sqrt(std::max(squares - 1 / static_cast<double>(peaks.values.rows()), 0.0));
}

}  // namespace

JoinedPeaks join_peaks(const matrix::FeatureMatrix& matrix) {
  const Eigen::Index count = matrix.values.cols();
  JoinedPeaks joined{matrix.windows, above_background(matrix), {}, {count, count}, {}, {}};
  PeakValues& peaks = joined.peaks;
  joined.parents = parents_of(matrix, peaks.has_peak);
  std::vector<Eigen::Triplet<double>> sums;
  for (Eigen::Index j = 0; j < count; ++j) {
    std::size_t host = j;
    bool is_split = true;
    for (auto next = joined.parents[j]; next && !matrix::is_charge(next->kind); next = joined.parents[host]) {
      host = next->feature;
      is_split = is_split && next->kind == matrix::LinkKind::Split;
    }
    joined.hosts.push_back(host);
    sums.emplace_back(j, host, 1);
    if (std::cmp_equal(host, j))
      continue;
    auto whole = peaks.values.col(static_cast<Eigen::Index>(host));
    whole += peaks.values.col(j);
    peaks.has_peak[j] = false;
    if (matrix::Window& window = joined.windows[host]; is_split && whole.sum() > 0) {
      const matrix::Window& part = matrix.windows[j];
      window.mz =
          std::lerp(window.mz, part.mz, std::clamp(peaks.values.col(j).sum() / whole.sum(), 0.0, 1.0));
      window.low = std::min(window.low, part.low);
      window.high = std::max(window.high, part.high);
    }
  }
  joined.weights.setFromTriplets(sums.begin(), sums.end());
  Eigen::SparseMatrix<double> background(count, count);
  background.setFromTriplets(peaks.background.begin(), peaks.background.end());
  joined.weights = (joined.weights - background * joined.weights).eval();
  joined.scales = steady_scales(peaks);
  peaks.values.array().colwise() /= joined.scales.array();
  joined.likeness = usual_correlation(peaks);
  return joined;
}

}  // namespace multipfa::analysis
