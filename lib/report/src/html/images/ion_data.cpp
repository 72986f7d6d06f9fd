#include "ion_data.h"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "html/packing.h"
#include "multipfa/io/quantile.h"
#include "multipfa/pixels/images.h"

namespace multipfa::report::html {
namespace {

/// 18 MB in the page, with the maps, which leaves the whole under the 25 MB that mail takes.
constexpr std::size_t kImageBytes = 13'500'000;
/// Its x, y, unit and square take four bytes each, and its class one.
constexpr std::size_t kMapBytesOfPixel = 17;
constexpr std::size_t kBytesAroundImage = 50;
/// 20 by 20. Fewer are no picture.
constexpr std::size_t kFewestSquares = 400;

/// The squares of `step` by `step` pixels, numbered over all files.
struct Squares {
  std::uint32_t step = 1;
  std::size_t count = 0;
  std::vector<std::uint32_t> of_pixel;
};

Squares squares_of(const ImagedFiles& imaged, std::uint32_t step) {
  Squares squares{step, 0, {}};
  for (const ImagedFile& file : imaged.files) {
    std::unordered_map<std::uint64_t, std::size_t> numbers;
    for (std::size_t i = 0; i < file.grid.x.size(); ++i) {
      const std::uint64_t key = std::uint64_t{file.grid.x[i] / step} << 32 | file.grid.y[i] / step;
      squares.of_pixel.push_back(numbers.try_emplace(key, squares.count + numbers.size()).first->second);
    }
    squares.count += numbers.size();
  }
  return squares;
}

/// The scale ends at the 99th percentile of the values above 0, so that a hot pixel does not darken the rest.
Json ion_image(const Eigen::Ref<const Eigen::ArrayXf>& values) {
  std::vector<float> positive;
  std::copy_if(values.begin(), values.end(), std::back_inserter(positive),
               [](float value) { return value > 0 && std::isfinite(value); });
  const auto top = static_cast<float>(positive.empty() ? 1 : io::quantile_of(positive, 0.99));
  std::vector<std::uint8_t> levels;
  levels.reserve(values.size());
  for (const float value : values)
    levels.push_back(std::isnan(value) ? kNoValue
                                       : static_cast<std::uint8_t>(
                                             std::lround(std::clamp(value / top, 0.0F, 1.0F) * kBrightest)));
  return {{"top", top}, {"levels", packed(levels)}};
}

/// Features by rows of the table: what was tested for each, as a weighed sum.
Eigen::SparseMatrix<double> weights_of_rows(const Run& run, const std::vector<std::size_t>& rows) {
  // A program that puts an analysis of molecules together itself may give no weights.
  const Eigen::SparseMatrix<double>& weights = run.analysis.makeup.weights;
  const bool is_weighed = run.analysis.molecules && weights.size() > 0;
  Eigen::SparseMatrix<double> chosen(is_weighed ? weights.cols() : std::ssize(run.matrix.windows),
                                     std::ssize(rows));
  chosen.reserve(Eigen::VectorXi::Ones(chosen.cols()));
  for (Eigen::Index i = 0; i < chosen.cols(); ++i)
    chosen.insert(
        static_cast<Eigen::Index>(is_weighed ? run.analysis.tested_as(rows[i]).value_or(0) : rows[i]), i) = 1;
  return is_weighed ? weights * chosen : chosen;
}

}  // namespace

Json ion_data(const Run& run, const features::PixelSource& pixels, const ImagedFiles& imaged,
              const Selection& selection) {
  const std::vector<features::PixelPlace> places = imaged.places();
  const std::size_t budget = kImageBytes - kMapBytesOfPixel * places.size();
  const std::size_t full_size = places.size() + kBytesAroundImage;
  std::vector<std::size_t> rows = selection.features;
  const std::size_t full = rows.size() * full_size <= budget
                               ? rows.size()
                               : std::min(selection.important, 9 * budget / 10 / full_size);
  const std::size_t room = budget - full * full_size;
  Squares squares = squares_of(imaged, 1);
  while ((rows.size() - full) * (squares.count + kBytesAroundImage) > room &&
         squares.count > std::max(kFewestSquares, 4 * imaged.files.size()))
    squares = squares_of(imaged, squares.step + 1 + squares.step / 8);
  rows.resize(std::min(rows.size(), full + room / (squares.count + kBytesAroundImage)));

  const Eigen::SparseMatrix<double> weights = weights_of_rows(run, rows);
  Eigen::ArrayXXf fine(places.size(), full);
  Eigen::ArrayXXf sums = Eigen::ArrayXXf::Zero(static_cast<Eigen::Index>(squares.count),
                                               static_cast<Eigen::Index>(rows.size() - full));
  Eigen::ArrayXf counts = Eigen::ArrayXf::Zero(sums.rows());
  const std::size_t at_once = std::max<std::size_t>((std::size_t{1} << 22) / rows.size(), 1);
  for (std::size_t first = 0; first < places.size(); first += at_once) {
    const auto images = pixels::ion_images(
        pixels, std::span(places).subspan(first, std::min(at_once, places.size() - first)), weights);
    for (Eigen::Index image = 0; image < std::ssize(images); ++image) {
      for (std::size_t i = 0; i < images[image].size(); ++i) {
        const float value = images[image][i];
        const std::uint32_t square = squares.of_pixel[first + i];
        counts[square] += image == 0 && !std::isnan(value) ? 1 : 0;
        if (image < fine.cols())
          fine(static_cast<Eigen::Index>(first + i), image) = value;
        else if (!std::isnan(value))
          sums(square, image - fine.cols()) += value;
      }
    }
  }
  Json ions = Json::object();
  for (Eigen::Index image = 0; image < std::ssize(rows); ++image)
    ions[std::to_string(rows[image])] =
        image < fine.cols() ? ion_image(fine.col(image)) : ion_image(sums.col(image - fine.cols()) / counts);
  return {{"ions", ions}, {"squares", packed(squares.of_pixel)}, {"squareStep", squares.step}};
}

}  // namespace multipfa::report::html
