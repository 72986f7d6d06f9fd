#include "multipfa/pixels/images.h"

#include <algorithm>
#include <limits>

#include "multipfa/io/parallel.h"

namespace multipfa::pixels {

std::vector<std::vector<float>> ion_images(const features::PixelSource& source,
                                           std::span<const features::PixelPlace> places,
                                           const Eigen::SparseMatrix<double>& weights) {
  constexpr std::size_t kPixelsInTask = 256;
  std::vector images(weights.cols(), std::vector(places.size(), std::numeric_limits<float>::quiet_NaN()));
  io::for_each_index((places.size() + kPixelsInTask - 1) / kPixelsInTask, [&](std::size_t task) {
    const std::size_t first = task * kPixelsInTask;
    std::unique_ptr<features::PixelReader> reader;
    std::vector<double> values(weights.rows());
    Eigen::VectorXd sums;
    for (std::size_t i = first; i < std::min(first + kPixelsInTask, places.size()); ++i) {
      if (i == first || places[i].file != places[i - 1].file)
        reader = source.reader(features::View::Features, places[i].file);
      if (reader->read(places[i].spectrum, values).left_out != nullptr)
        continue;
      sums.noalias() = weights.transpose() * Eigen::VectorXd::Map(values.data(), weights.rows());
      for (Eigen::Index image = 0; image < sums.size(); ++image)
        images[image][i] = static_cast<float>(sums[image]);
    }
  });
  return images;
}

}  // namespace multipfa::pixels
