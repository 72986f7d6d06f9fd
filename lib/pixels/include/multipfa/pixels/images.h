#pragma once

#include <Eigen/SparseCore>
#include <span>
#include <vector>

#include "multipfa/features/views.h"

namespace multipfa::pixels {

/// For each column of `weights`, which has a row for each feature, the weighed sum in each of the pixels.
/// NaN for a pixel that is left out.
std::vector<std::vector<float>> ion_images(const features::PixelSource& source,
                                           std::span<const features::PixelPlace> places,
                                           const Eigen::SparseMatrix<double>& weights);

}  // namespace multipfa::pixels
