#include "segments/markers.h"

#include <numeric>
#include <set>

#include "multipfa/signal/masses.h"

namespace multipfa::slide {
namespace {

using Eigen::Index;

/// As many as fit on a line of the page.
constexpr std::size_t kMostMarkers = 5;
/// Below this, an image of the feature does not show the segment.
constexpr double kLeastAuc = 0.6;

/// From 1; ties share their mean.
Eigen::VectorXf ranks_of(const Eigen::VectorXf& values) {
  std::vector<Index> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](Index i) { return values[i]; });
  Eigen::VectorXf ranks(values.size());
  for (Index first = 0, end = 0; first < values.size(); first = end) {
    for (++end; end < values.size() && values[order[end]] == values[order[first]];)
      ++end;
    for (Index i = first; i < end; ++i)
      ranks[order[i]] = static_cast<float>(first + end + 1) / 2;
  }
  return ranks;
}

/// So that a molecule is named once, by its first peak.
void drop_further_signals(std::vector<SegmentMarker>& markers, const features::Plan& plan) {
  std::set<std::optional<std::size_t>> marking;
  for (const SegmentMarker& marker : markers)
    marking.insert(marker.feature);
  const auto marks = [&](double mz) { return marking.contains(matrix::feature_at(plan.windows, mz)); };
  std::set<std::optional<std::size_t>> linked;
  for (const matrix::Link& link : plan.links) {
    if (marks(link.parent_mz))
      linked.insert(matrix::feature_at(plan.windows, link.mz));
  }
  std::erase_if(markers, [&](const SegmentMarker& marker) {
    const double lighter = marker.mz - signal::kCarbonIsotopeStep;
    return linked.contains(marker.feature) ||
           (marks(lighter) && matrix::feature_at(plan.windows, lighter) != marker.feature);
  });
}

}  // namespace

MarkerFinder::MarkerFinder(const features::PixelSource& source, const Patches& patches,
                           const StudyGround& ground)
    : source_(source),
      patches_(patches),
      ground_(ground),
      ranks_(patches.singles),
      heights_(patches.singles.array().sinh()) {
  for (Index row = 0; row < ranks_.rows(); ++row)
    ranks_.row(row) = ranks_of(patches.singles.row(row));
}

void MarkerFinder::add_markers(Segmentation& segmentation) const {
  const Index count = std::ssize(segmentation.segments);
  Eigen::MatrixXd ranks = Eigen::MatrixXd::Zero(ranks_.rows(), count + 1);
  Eigen::MatrixXd heights = ranks;
  Eigen::VectorXd sizes = Eigen::VectorXd::Zero(count + 1);
  for (Index i = 0; i < ranks_.cols(); ++i) {
    const auto [slide, spectrum] = patches_.places[i];
    const Index segment = segmentation.of_pixel[slide].at(ground_.slides[slide].pixels[spectrum]);
    ranks.col(segment) += ranks_.col(i).cast<double>();
    heights.col(segment) += heights_.col(i).cast<double>();
    ++sizes[segment];
  }
  for (Index segment = 1; segment <= count; ++segment) {
    const double inside = sizes[segment];
    const double outside = sizes.sum() - inside;
    std::vector<SegmentMarker>& markers = segmentation.segments[segment - 1].markers;
    for (Index row = 0; row < ranks.rows() && inside > 0 && outside > 0; ++row) {
      const double auc = (ranks(row, segment) / inside - (inside + 1) / 2) / outside;
      // Four standard errors, since the best of some hundred features is taken (Mann and Whitney 1947).
      if (auc < std::max(kLeastAuc, 0.5 + 4 * std::sqrt((inside + outside + 1) / (12 * inside * outside))))
        continue;
      // The floor keeps the ratio finite for a feature that the other tissue lacks.
      const double fold = std::max(heights(row, segment) / inside, 0.01) /
                          std::max((heights.row(row).sum() - heights(row, segment)) / outside, 0.01);
      const auto feature = static_cast<std::size_t>(patches_.scale.features[row]);
      markers.push_back({feature, source_.axis(features::View::Features)[feature], std::log2(fold), auc});
    }
    drop_further_signals(markers, source_.model().plan());
    std::ranges::stable_sort(markers, std::greater(), &SegmentMarker::auc);
    markers.resize(std::min(markers.size(), kMostMarkers));
  }
}

}  // namespace multipfa::slide
