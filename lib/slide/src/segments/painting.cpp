// A Potts model, solved by its mean field (Celeux, Forbes and Peyrard 2003). Neighbours decide a pixel whose
// own spectrum leaves doubt, but cannot outvote a clear one, so edges and thin layers stay.

#include "segments/painting.h"

#include "multipfa/io/parallel.h"
#include "multipfa/slide/segments.h"

namespace multipfa::slide {

labels::Mask paint_types(const SlideScores& scores, const SlideGround& ground, const TypeModel& model) {
  using Eigen::Index;
  using Odds = Eigen::Array<float, Eigen::Dynamic, 1, 0, kMostSegments>;
  // The log odds that a neighbour at a side adds to its type.
  constexpr float kPull = 1.0F;
  // Just under the pull of all eight, since a single odd spectrum is more often a poor shot than a type.
  constexpr float kMostEvidence = 6;
  // Each carries a neighbour's vote a pixel or two further, and costs a pass over the slide.
  constexpr int kRounds = 8;
  const labels::Frame& frame = ground.spectrum_at.frame;
  Eigen::ArrayXXf chances(model.weights.rows(), scores.own.cols());
  const auto evidence = [&](const Eigen::MatrixXf& from, Index spectrum) -> Odds {
    const Odds odds =
        model.weights.lazyProduct(from.col(spectrum)) + model.bases.col(ground.piece_of[spectrum] + 1);
    return (odds - odds.maxCoeff()).max(-kMostEvidence);
  };
  const auto settle = [&](Index spectrum, const Odds& log_odds) {
    const Odds odds = (log_odds - log_odds.maxCoeff()).max(-30).exp();
    chances.col(spectrum) = odds / odds.sum();
  };
  // Smoothing leaves about a quarter of the noise's variance.
  io::for_each_index(chances.cols(),
                     [&](Index spectrum) { settle(spectrum, 4 * evidence(scores.smooth, spectrum)); });
  // Every other line at a time: these do not touch, so their order does not matter.
  for (int half = 0; half < 2 * kRounds; ++half) {
    io::for_each_index((frame.height + 1) / 2, [&](std::int64_t pair) {
      for (std::int64_t x = frame.left; x < frame.left + frame.width; ++x) {
        const Index spectrum = ground.spectrum_at.at(x, frame.top + 2 * pair + half % 2) - 1;
        if (spectrum < 0)
          continue;
        Odds log_odds = evidence(scores.own, spectrum);
        ground.for_each_neighbour(spectrum, [&](Index other, bool is_diagonal) {
          log_odds += (is_diagonal ? 0.7F * kPull : kPull) * chances.col(other);
        });
        settle(spectrum, log_odds);
      }
    });
  }
  labels::Mask types(frame);
  for (std::size_t cell = 0; cell < types.cells.size(); ++cell) {
    if (const Index spectrum = ground.spectrum_at.cells[cell] - 1; spectrum >= 0) {
      Index type = 0;
      chances.col(spectrum).maxCoeff(&type);
      types.cells[cell] = static_cast<std::uint8_t>(type + 1);
    }
  }
  return types;
}

}  // namespace multipfa::slide
