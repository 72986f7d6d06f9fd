#include "multipfa/io/quantile.h"
#include "segments/types.h"

namespace multipfa::slide {
namespace {

using Eigen::Index;

/// A type with 1% of the tissue still gets 200 pixels. The time grows in proportion.
constexpr std::size_t kMostSampled = 20'000;

/// The spectrum some way from another if it is of the same piece, and else that other.
Index spectrum_beside(const SlideGround& ground, std::size_t spectrum, std::int64_t across,
                      std::int64_t down) {
  const spectra::Pixel& pixel = ground.pixels[spectrum];
  const Index other = ground.spectrum_at.at(pixel.x + across, pixel.y + down) - 1;
  return other >= 0 && ground.piece_of[other] == ground.piece_of[spectrum] ? other
                                                                           : static_cast<Index>(spectrum);
}

/// Large where a pixel lies between its neighbours on opposite sides. A thin layer does not.
float betweenness(const Eigen::MatrixXf& smooth, const SlideGround& ground, std::size_t spectrum) {
  const auto own = smooth.col(static_cast<Index>(spectrum));
  float most = 0;
  for (const auto& [across, down] : {std::pair(1, 0), {0, 1}, {1, 1}, {1, -1}})
    most = std::max(most, (smooth.col(spectrum_beside(ground, spectrum, across, down)) - own)
                              .dot(own - smooth.col(spectrum_beside(ground, spectrum, -across, -down))));
  return most;
}

}  // namespace

ScoreSample sample_scores(const std::vector<SlideScores>& scores, const StudyGround& ground) {
  // Steps of twice a pixel's noise to either side.
  constexpr double kOnEdge = 4;
  std::vector<PixelPlace> tissue;
  for (std::size_t slide = 0; slide < scores.size(); ++slide) {
    for (std::size_t spectrum = 0; spectrum < ground.slides[slide].pixels.size(); ++spectrum) {
      if (ground.slides[slide].piece_of[spectrum] != SlideGround::kOffTissue)
        tissue.push_back({slide, spectrum});
    }
  }
  std::vector<PixelPlace> drawn;
  std::vector<float> between;
  const auto between_at = [&](const PixelPlace& place) {
    return betweenness(scores[place.slide].smooth, ground.slides[place.slide], place.spectrum);
  };
  for (const std::size_t i : spread_sample(tissue.size(), kMostSampled))
    between.push_back(between_at(drawn.emplace_back(tissue[i])));
  const double limit = std::max(kOnEdge, io::quantile_of(between, 0.6));
  std::erase_if(drawn, [&](const PixelPlace& place) { return between_at(place) > limit; });

  const Eigen::MatrixXf zeros = Eigen::MatrixXf::Zero(scores.front().own.rows(), std::ssize(drawn));
  ScoreSample sample{zeros, zeros, zeros, {}, std::ssize(ground.slide_of_piece)};
  for (Index i = 0; i < zeros.cols(); ++i) {
    const auto [slide, spectrum] = drawn[i];
    const std::int64_t way = i % 4 < 2 ? 2 : -2;
    sample.own.col(i) = scores[slide].own.col(static_cast<Index>(spectrum));
    sample.smooth.col(i) = scores[slide].smooth.col(static_cast<Index>(spectrum));
    sample.nearby.col(i) = scores[slide].smooth.col(
        spectrum_beside(ground.slides[slide], spectrum, way * (i % 2), way * (1 - i % 2)));
    sample.pieces.push_back(ground.slides[slide].piece_of[spectrum]);
  }
  return sample;
}

}  // namespace multipfa::slide
