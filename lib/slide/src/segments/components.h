#pragma once

#include "segments/patches.h"

namespace multipfa::slide {

/// A few weighted sums of the scaled features that tell types of tissue apart.
struct Components {
  Eigen::VectorXf centre;
  /// A row for each.
  Eigen::MatrixXf weights;
  /// The first so many vary inside pieces, and have noise of 1 in a pixel. The others only tell whole pieces
  /// apart.
  Eigen::Index inner = 0;
  /// For each slide, the part of its components that is put down to the slide itself.
  Eigen::MatrixXf slide_shifts = {};
};

Components find_components(const Patches& patches, const StudyGround& ground);

}  // namespace multipfa::slide
