#include <numeric>
#include <random>

#include "multipfa/slide/segments.h"
#include "segments/types.h"

namespace multipfa::slide {
namespace {

using Eigen::Index;
using Eigen::MatrixXf;

constexpr std::size_t kMostSampled = 20'000;
constexpr Index kSmallClusters = 2 * kMostSegments;
/// What the difference of two clusters counts for where they are not in the same piece.
constexpr double kApartWeight = 0.1;

/// Each next centre is drawn by its squared distance from the others (Arthur and Vassilvitskii 2007).
MatrixXf first_centres(const MatrixXf& points, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  std::vector<Index> chosen;
  Eigen::ArrayXd distances = Eigen::ArrayXd::Ones(points.cols());
  while (std::ssize(chosen) < kSmallClusters && distances.sum() > 0) {
    double left = std::ldexp(static_cast<double>(random() >> 11), -53) * distances.sum();
    Index next = 0;
    for (; next + 1 < points.cols() && left >= distances[next]; ++next)
      left -= distances[next];
    const Eigen::ArrayXd to_next =
        (points.colwise() - points.col(next)).colwise().squaredNorm().cast<double>();
    distances = chosen.empty() ? to_next : distances.min(to_next);
    chosen.push_back(next);
  }
  return points(Eigen::all, chosen);
}

std::vector<std::int32_t> small_clusters(const MatrixXf& points, std::uint64_t seed) {
  MatrixXf centres = first_centres(points, seed);
  std::vector<std::int32_t> clusters(points.cols());
  for (int round = 0; round < 12; ++round) {
    MatrixXf nearness = centres.transpose().lazyProduct(points);
    nearness.colwise() -= Eigen::VectorXf(centres.colwise().squaredNorm() / 2);
    MatrixXf sums = MatrixXf::Zero(centres.rows(), centres.cols());
    Eigen::VectorXf counts = Eigen::VectorXf::Zero(centres.cols());
    for (Index i = 0; i < points.cols(); ++i) {
      nearness.col(i).maxCoeff(&clusters[i]);
      sums.col(clusters[i]) += points.col(i);
      ++counts[clusters[i]];
    }
    for (Index cluster = 0; cluster < centres.cols(); ++cluster) {
      if (counts[cluster] > 0)
        centres.col(cluster) = sums.col(cluster) / counts[cluster];
    }
  }
  return clusters;
}

/// A cluster's pixels in each piece.
struct Branch {
  Eigen::MatrixXd sums;
  Eigen::VectorXd counts;
};

/// The rise in squared distances (Ward 1963), of which the part inside pieces counts in full. So one type's
/// forms in different patients are joined before two types that lie side by side.
double joining_loss(const Branch& a, const Branch& b) {
  const auto ward = [](const auto& sum_a, double count_a, const auto& sum_b, double count_b) {
    return count_a * count_b / (count_a + count_b) * (sum_a / count_a - sum_b / count_b).squaredNorm();
  };
  double inside = 0;
  for (Index piece = 0; piece < a.counts.size(); ++piece) {
    if (a.counts[piece] > 0 && b.counts[piece] > 0)
      inside += ward(a.sums.col(piece), a.counts[piece], b.sums.col(piece), b.counts[piece]);
  }
  return (1 - kApartWeight) * inside +
         kApartWeight * ward(a.sums.rowwise().sum(), a.counts.sum(), b.sums.rowwise().sum(), b.counts.sum());
}

}  // namespace

ScoreSample sample_scores(const std::vector<SlideScores>& scores, const StudyGround& ground) {
  std::vector<PixelPlace> tissue;
  for (std::size_t slide = 0; slide < scores.size(); ++slide) {
    for (std::size_t spectrum = 0; spectrum < ground.slides[slide].pixels.size(); ++spectrum) {
      if (ground.slides[slide].piece_of[spectrum] != SlideGround::kOffTissue)
        tissue.push_back({slide, spectrum});
    }
  }
  const std::vector<std::size_t> drawn = spread_sample(tissue.size(), kMostSampled);
  const MatrixXf zeros = MatrixXf::Zero(scores.front().own.rows(), std::ssize(drawn));
  ScoreSample sample{zeros, zeros, {}, std::ssize(ground.slide_of_piece)};
  for (Index i = 0; i < zeros.cols(); ++i) {
    const auto [slide, spectrum] = tissue[drawn[i]];
    sample.own.col(i) = scores[slide].own.col(static_cast<Index>(spectrum));
    sample.smooth.col(i) = scores[slide].smooth.col(static_cast<Index>(spectrum));
    sample.pieces.push_back(ground.slides[slide].piece_of[spectrum]);
  }
  return sample;
}

TypeTree grow_type_tree(const ScoreSample& sample, std::uint64_t seed) {
  std::vector<std::int32_t> types = small_clusters(sample.smooth, seed);
  std::vector<Branch> branches;
  std::vector<std::int32_t> branch_of(kSmallClusters, -1);
  for (Index i = 0; i < std::ssize(types); ++i) {
    if (branch_of[types[i]] < 0) {
      branch_of[types[i]] = static_cast<std::int32_t>(branches.size());
      branches.push_back({Eigen::MatrixXd::Zero(sample.smooth.rows(), sample.piece_count),
                          Eigen::VectorXd::Zero(sample.piece_count)});
    }
    types[i] = branch_of[types[i]];
    branches[types[i]].sums.col(sample.pieces[i]) += sample.smooth.col(i).cast<double>();
    ++branches[types[i]].counts[sample.pieces[i]];
  }
  TypeTree tree{{types}, {0}};
  while (branches.size() > 1) {
    std::tuple<double, std::int32_t, std::int32_t> best{HUGE_VAL, 0, 1};
    for (std::int32_t second = 1; second < std::ssize(branches); ++second) {
      for (std::int32_t first = 0; first < second; ++first)
        best = std::min(best, {joining_loss(branches[first], branches[second]), first, second});
    }
    const auto [loss, first, second] = best;
    branches[first].sums += branches[second].sums;
    branches[first].counts += branches[second].counts;
    branches.erase(branches.begin() + second);
    for (std::int32_t& type : types)
      type = type == second ? first : type - (type > second ? 1 : 0);
    tree.types.push_back(types);
    tree.losses.push_back(loss);
  }
  std::ranges::reverse(tree.types);
  std::ranges::reverse(tree.losses);
  return tree;
}

std::size_t TypeTree::natural_count() const {
  constexpr std::size_t kMostNatural = 8;
  constexpr double kClearStep = 3;
  std::size_t best = 1;
  double best_step = 0;
  for (std::size_t count = 2; count <= std::min(kMostNatural, losses.size()); ++count) {
    const double step = std::min(losses[count - 2] / losses[count - 1], kClearStep);
    if (step >= best_step) {
      best = count;
      best_step = step;
    }
  }
  return best;
}

}  // namespace multipfa::slide
