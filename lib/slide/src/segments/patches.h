#pragma once

#include <Eigen/Core>
#include <vector>

#include "segments/ground.h"

namespace multipfa::slide {

/// Some features on a scale that is logarithmic above a knee and straight through 0.
struct FeatureScale {
  std::vector<Eigen::Index> features;
  Eigen::ArrayXf knees;

  void apply(std::span<const double> values, Eigen::Ref<Eigen::VectorXf> scaled) const;
};

/// A sample of small squares of tissue. Each is parted like a chessboard: the two halves share the tissue but
/// not the noise. The matrices have a row for each feature of `scale`, and a column for each square.
struct Patches {
  FeatureScale scale;
  std::vector<std::int32_t> pieces;
  Eigen::MatrixXf means;
  /// The difference of the halves, scaled to vary as the noise of one pixel does. 0 with only one half.
  Eigen::MatrixXf noise;
  /// The pixels in each, and how many squares have both halves.
  Eigen::VectorXf sizes;
  Eigen::Index with_noise = 0;
  /// One pixel of each.
  Eigen::MatrixXf singles;
  std::vector<PixelPlace> places;
};

/// Of many features, it keeps those that vary most clearly from place to place.
Patches sample_patches(const features::PixelSource& source, const StudyGround& ground);

/// Each column's group's mean, with the columns weighted.
Eigen::MatrixXf group_means(const Eigen::MatrixXf& columns, const std::vector<std::int32_t>& groups,
                            const Eigen::VectorXf& weights);

}  // namespace multipfa::slide
