#pragma once

#include "multipfa/slide/segments.h"
#include "segments/patches.h"

namespace multipfa::slide {

/// Finds the markers of any segmentation from the patches' single pixels.
class MarkerFinder {
 public:
  /// All three must outlive it.
  MarkerFinder(const features::PixelSource& source, const Patches& patches, const StudyGround& ground);

  void add_markers(Segmentation& segmentation) const;

 private:
  const features::PixelSource& source_;
  const Patches& patches_;
  const StudyGround& ground_;
  /// Shaped as the patches' matrices. The heights are in knees.
  Eigen::MatrixXf ranks_;
  Eigen::MatrixXf heights_;
};

}  // namespace multipfa::slide
