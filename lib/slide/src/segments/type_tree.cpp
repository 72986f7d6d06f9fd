// Two types lie side by side in a piece, and meet in a step. What only differs between pieces is mostly the
// patient, and what fades from one place to another is mostly the spraying, so both count for little.

#include <numeric>
#include <random>

#include "multipfa/slide/segments.h"
#include "segments/types.h"

namespace multipfa::slide {
namespace {

using Eigen::Index;
using Eigen::MatrixXf;

/// Twice as many as are ever kept, so that the joining decides and not k-means.
constexpr Index kSmallClusters = 2 * kMostSegments;
/// What a difference counts for between pieces, and at the least where it has no step.
constexpr double kApartWeight = 0.05;
constexpr double kFadingWeight = 0.02;
/// Of the pixels that could share a piece with the other cluster. With a slide of one type it is still 0.4.
constexpr double kOftenMet = 0.25;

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

std::vector<std::int32_t> nearest_centres(const MatrixXf& points, const MatrixXf& centres) {
  const Eigen::VectorXf halves = centres.colwise().squaredNorm() / 2;
  const MatrixXf nearness = centres.transpose() * points;
  std::vector<std::int32_t> nearest(points.cols());
  for (Index i = 0; i < points.cols(); ++i)
    (nearness.col(i) - halves).maxCoeff(&nearest[i]);
  return nearest;
}

/// By k-means. Each centre is the nearest of some point.
MatrixXf small_centres(const MatrixXf& points, std::uint64_t seed) {
  constexpr int kRounds = 10;
  MatrixXf centres = first_centres(points, seed);
  for (int round = 0; round <= kRounds; ++round) {
    const std::vector<std::int32_t> clusters = nearest_centres(points, centres);
    MatrixXf sums = MatrixXf::Zero(centres.rows(), centres.cols());
    Eigen::VectorXf counts = Eigen::VectorXf::Zero(centres.cols());
    for (Index i = 0; i < points.cols(); ++i) {
      sums.col(clusters[i]) += points.col(i);
      ++counts[clusters[i]];
    }
    Index kept = 0;
    for (Index cluster = 0; cluster < centres.cols(); ++cluster) {
      if (counts[cluster] > 0)
        centres.col(kept++) = round < kRounds ? Eigen::VectorXf(sums.col(cluster) / counts[cluster])
                                              : Eigen::VectorXf(centres.col(cluster));
    }
    centres.conservativeResize(Eigen::NoChange, kept);
  }
  return centres;
}

/// Sums of vectors, and how many are in each.
struct Sums {
  Eigen::MatrixXd sums;
  Eigen::VectorXd counts;

  Sums(Index rows, Index size)
      : sums(Eigen::MatrixXd::Zero(rows, size)), counts(Eigen::VectorXd::Zero(size)) {}

  void add(Index to, const Eigen::VectorXd& sum, double count) {
    sums.col(to) += sum;
    counts[to] += count;
  }
};

struct Branch {
  /// Its pixels in each piece.
  Sums pixels;
  /// The steps from its pixels to nearby ones of each branch.
  Sums steps;
};

struct Joint {
  double loss = HUGE_VAL;
  double inside = 0;
  std::int32_t first = 0;
  std::int32_t second = 0;
};

/// The rise in squared distances (Ward 1963), weighted.
Joint joint_of(const std::vector<Branch>& branches, std::int32_t first, std::int32_t second) {
  const auto pairs = [](double one, double other) { return one * other / (one + other); };
  const Sums& a = branches[first].pixels;
  const Sums& b = branches[second].pixels;
  double inside = 0;
  double met = 0;
  for (Index piece = 0; piece < a.counts.size(); ++piece) {
    if (a.counts[piece] == 0 || b.counts[piece] == 0)
      continue;
    const double weight = pairs(a.counts[piece], b.counts[piece]);
    inside +=
        weight * (a.sums.col(piece) / a.counts[piece] - b.sums.col(piece) / b.counts[piece]).squaredNorm();
    met += weight;
  }
  const double whole =
      pairs(a.counts.sum(), b.counts.sum()) *
      (a.sums.rowwise().sum() / a.counts.sum() - b.sums.rowwise().sum() / b.counts.sum()).squaredNorm();
  const double apart = kApartWeight * std::max(whole - inside, 0.0);
  const Sums& there = branches[first].steps;
  const Sums& back = branches[second].steps;
  if (const double contacts = there.counts[second] + back.counts[first]; contacts > 0) {
    const double step = ((there.sums.col(second) - back.sums.col(first)) / contacts).squaredNorm();
    inside = std::clamp(met * step, kFadingWeight * inside, inside);
  }
  // Two forms of one type meet too, in the few pixels that are mixed or mistaken.
  inside *= std::min(1.0, std::pow(met / pairs(a.counts.sum(), b.counts.sum()) / kOftenMet, 2));
  return {inside + apart, inside, first, second};
}

void join(std::vector<Branch>& branches, const Joint& joint) {
  for (const auto part : {&Branch::pixels, &Branch::steps}) {
    (branches[joint.first].*part).sums += (branches[joint.second].*part).sums;
    (branches[joint.first].*part).counts += (branches[joint.second].*part).counts;
  }
  for (Branch& branch : branches)
    branch.steps.add(joint.first, branch.steps.sums.col(joint.second), branch.steps.counts[joint.second]);
}

}  // namespace

std::vector<TypeLevel> grow_type_tree(const ScoreSample& sample, std::uint64_t seed) {
  const MatrixXf centres = small_centres(sample.smooth, seed);
  std::vector<std::int32_t> types = nearest_centres(sample.smooth, centres);
  const std::vector<std::int32_t> beside = nearest_centres(sample.nearby, centres);
  std::vector<Branch> branches(centres.cols(),
                               {{centres.rows(), sample.piece_count}, {centres.rows(), centres.cols()}});
  for (Index i = 0; i < std::ssize(types); ++i) {
    branches[types[i]].pixels.add(sample.pieces[i], sample.smooth.col(i).cast<double>(), 1);
    branches[types[i]].steps.add(beside[i], (sample.nearby.col(i) - sample.smooth.col(i)).cast<double>(), 1);
  }
  // The branch of each type that is left.
  std::vector<std::int32_t> left(branches.size());
  std::iota(left.begin(), left.end(), 0);
  std::vector<TypeLevel> tree(left.size());
  while (left.size() > 1) {
    Joint best{HUGE_VAL, 0, left[0], left[1]};
    for (std::size_t second = 1; second < left.size(); ++second) {
      for (std::size_t first = 0; first < second; ++first) {
        if (const Joint joint = joint_of(branches, left[first], left[second]); joint.loss < best.loss)
          best = joint;
      }
    }
    const auto size = static_cast<double>(types.size());
    tree[left.size() - 1] = {types, best.loss / size, best.inside / size};
    join(branches, best);
    const auto kept = static_cast<std::int32_t>(std::ranges::find(left, best.first) - left.begin());
    const auto gone = static_cast<std::int32_t>(std::ranges::find(left, best.second) - left.begin());
    left.erase(left.begin() + gone);
    for (std::int32_t& type : types)
      type = type == gone ? kept : type - (type > gone ? 1 : 0);
  }
  tree.front().types = std::move(types);
  return tree;
}

std::size_t natural_count(const std::vector<TypeLevel>& tree) {
  // More would need the user's eye, and can be asked for.
  constexpr std::size_t kMostNatural = 8;
  // Parting one type's noise or slope in two gains less than this, and parting the halves again about half as
  // much.
  constexpr double kLeastLoss = 0.2;
  constexpr double kClearDrop = 2.5;
  std::size_t best = 1;
  double best_drop = 0;
  double further = 0;
  for (std::size_t count = tree.size(); count >= 2 && best_drop < kClearDrop; --count) {
    const TypeLevel& level = tree[count - 1];
    const double drop = level.inside / std::max(further, kLeastLoss / kClearDrop);
    if (count <= kMostNatural && level.is_seen_inside() && level.inside >= kLeastLoss && drop > best_drop) {
      best = count;
      best_drop = drop;
    }
    further = std::max(further, level.loss);
  }
  return best;
}

}  // namespace multipfa::slide
