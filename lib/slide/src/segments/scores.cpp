#include "segments/scores.h"

#include "multipfa/io/parallel.h"

namespace multipfa::slide {
namespace {

using Eigen::Index;

Eigen::MatrixXf read_scores(const features::PixelSource& source, std::size_t number,
                            const FeatureScale& scale, const Components& components, SlideGround& ground,
                            io::Log& log) {
  constexpr std::size_t kInTask = 512;
  using Reader = std::unique_ptr<features::PixelReader>;
  const std::size_t size = ground.pixels.size();
  const Eigen::MatrixXf weights = components.weights.transpose();
  Eigen::MatrixXf scores = Eigen::MatrixXf::Zero(weights.cols(), static_cast<Index>(size));
  io::for_each_in_order<Reader>(
      (size + kInTask - 1) / kInTask,
      [&](std::size_t task, Reader& reader) {
        if (!reader)
          reader = source.reader(features::View::Features, ground.file);
        std::vector<double> values(source.axis(features::View::Features).size());
        Eigen::VectorXf scaled(weights.rows());
        for (std::size_t spectrum = task * kInTask; spectrum < std::min((task + 1) * kInTask, size);
             ++spectrum) {
          if (reader->read(spectrum, values).left_out != nullptr) {
            ground.spectrum_at[ground.pixels[spectrum]] = 0;
            ground.piece_of[spectrum] = SlideGround::kOffTissue;
            continue;
          }
          scale.apply(values, scaled);
          scaled -= components.centre;
          for (Index row = 0; row < scores.rows(); ++row)
            scores(row, static_cast<Index>(spectrum)) =
                weights.col(row).dot(scaled) - components.slide_shifts(row, static_cast<Index>(number));
        }
      },
      [&](std::size_t task, const Reader&) {
        log.progress("Finding segments", std::min((task + 1) * kInTask, size), size);
      });
  return scores;
}

/// One round of a bilateral filter (Tomasi and Manduchi 1998). A neighbour that is `reach` away in squared
/// distance counts for a quarter, and one across an edge for next to nothing.
Eigen::MatrixXf smoothed(const Eigen::MatrixXf& scores, Index inner, const SlideGround& ground, float reach) {
  Eigen::MatrixXf result = scores;
  io::for_each_index(scores.cols(), [&](Index spectrum) {
    const auto own = scores.col(spectrum).head(inner);
    auto sum = result.col(spectrum).head(inner);
    float total = 1;
    ground.for_each_neighbour(spectrum, [&](Index other, bool) {
      const float distance = (scores.col(other).head(inner) - own).squaredNorm() / reach;
      const float weight = 1 / ((1 + distance * distance) * (1 + distance * distance));
      sum += weight * scores.col(other).head(inner);
      total += weight;
    });
    sum /= total;
  });
  return result;
}

void average_over_pieces(Eigen::MatrixXf& scores, Index outer, const SlideGround& ground, Index pieces) {
  Eigen::MatrixXd sums = Eigen::MatrixXd::Zero(outer, pieces + 1);
  Eigen::VectorXd counts = Eigen::VectorXd::Zero(pieces + 1);
  for (Index spectrum = 0; spectrum < scores.cols(); ++spectrum) {
    sums.col(ground.piece_of[spectrum] + 1) += scores.col(spectrum).tail(outer).cast<double>();
    ++counts[ground.piece_of[spectrum] + 1];
  }
  for (Index spectrum = 0; spectrum < scores.cols(); ++spectrum) {
    if (const Index piece = ground.piece_of[spectrum] + 1; piece > 0)
      scores.col(spectrum).tail(outer) = (sums.col(piece) / counts[piece]).cast<float>();
  }
}

}  // namespace

std::vector<SlideScores> score_pixels(const features::PixelSource& source, const FeatureScale& scale,
                                      const Components& components, StudyGround& ground, io::Log& log) {
  const Index inner = components.inner;
  // Noise alone puts two pixels 2 * inner apart, and seldom further than this.
  const float reach = 2 * (static_cast<float>(inner) + 3 * std::sqrt(2 * static_cast<float>(inner))) + 1;
  std::vector<SlideScores> all;
  for (std::size_t number = 0; number < ground.slides.size(); ++number) {
    SlideGround& slide = ground.slides[number];
    Eigen::MatrixXf own = read_scores(source, number, scale, components, slide, log);
    average_over_pieces(own, own.rows() - inner, slide, std::ssize(ground.slide_of_piece));
    Eigen::MatrixXf smooth = smoothed(smoothed(own, inner, slide, reach), inner, slide, reach / 2);
    all.push_back({std::move(own), std::move(smooth)});
  }
  return all;
}

}  // namespace multipfa::slide
