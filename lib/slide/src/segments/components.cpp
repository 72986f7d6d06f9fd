// A slide or a patient shifts a whole piece, so what varies inside pieces is the tissue's type. The
// directions come from there, but no piece is centred: one of a single type keeps its place among the types.

#include "segments/components.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <set>

namespace multipfa::slide {
namespace {

using Eigen::Index;
using Eigen::MatrixXf;

/// More directions tell more types apart, and cost time and memory for every pixel.
constexpr Index kMostInner = 12;
constexpr Index kMostOuter = 3;
/// What a difference counts for that is seen only between pieces.
constexpr float kPieceWeight = 0.4F;
/// Slides differ by their shares of the types. If half of them hold one type only, the variance between them
/// equals that inside them; more than this many times as much is the slides' own.
constexpr float kMostBetweenSlides = 2;

MatrixXf scatter_of(const MatrixXf& columns) {
  MatrixXf scatter = MatrixXf::Zero(columns.rows(), columns.rows());
  scatter.selfadjointView<Eigen::Lower>().rankUpdate(columns);
  return scatter.selfadjointView<Eigen::Lower>();
}

/// Makes the noise of the features equal and independent (Green et al. 1988).
MatrixXf noise_whitener(const Patches& patches) {
  const Index features = patches.means.rows();
  const MatrixXf overall = patches.means.colwise() - Eigen::VectorXf(patches.means.rowwise().mean());
  const Eigen::VectorXf totals = overall.rowwise().squaredNorm() / static_cast<float>(overall.cols());
  const auto seen = static_cast<float>(patches.with_noise);
  MatrixXf noise = scatter_of(patches.noise) / std::max(seen, 1.0F);
  // Correlations need many more squares than features. No feature is taken to be free of noise.
  const Eigen::VectorXf variances = noise.diagonal() + 0.02F * totals;
  noise *= seen / (seen + 2 * static_cast<float>(features) + 0.1F * seen);
  noise.diagonal() = variances.array() + 0.05F * variances.mean() + 1e-12F;
  return noise.llt().matrixL().solve(MatrixXf::Identity(features, features));
}

/// The directions in which the columns vary more than `noise`, clearest first, as rows.
MatrixXf clear_directions(const MatrixXf& columns, float noise, Index most) {
  const Eigen::SelfAdjointEigenSolver<MatrixXf> solver(scatter_of(columns));
  const Index count = std::min(most, (solver.eigenvalues().array() > noise).count());
  return solver.eigenvectors().rightCols(count).rowwise().reverse().transpose();
}

/// The largest eigenvalue of the scatter of pure noise (Marchenko and Pastur 1967), with a margin.
float noise_edge(Index features, Index samples) {
  return 1.3F *
         std::pow(std::sqrt(static_cast<float>(features)) + std::sqrt(static_cast<float>(samples)), 2.0F);
}

MatrixXf slide_shifts(const MatrixXf& scores, const std::vector<std::int32_t>& slides,
                      const Eigen::VectorXf& sizes, Index count) {
  const MatrixXf of_slide = group_means(scores, slides, sizes);
  MatrixXf shifts = MatrixXf::Zero(scores.rows(), count);
  for (Index row = 0; row < scores.rows(); ++row) {
    const float between = of_slide.row(row).squaredNorm();
    const float allowed = kMostBetweenSlides * (scores.row(row) - of_slide.row(row)).squaredNorm();
    for (Index i = 0; between > allowed && i < scores.cols(); ++i)
      shifts(row, slides[i]) = (1 - allowed / between) * of_slide(row, i);
  }
  return shifts;
}

}  // namespace

Components find_components(const Patches& patches, const StudyGround& ground) {
  const Index features = patches.means.rows();
  Components components{patches.means.rowwise().mean(), MatrixXf(0, features)};
  const MatrixXf whitener = noise_whitener(patches);
  const MatrixXf white =
      whitener.triangularView<Eigen::Lower>() * (patches.means.colwise() - components.centre);
  std::vector<std::int32_t> slides;
  for (const std::int32_t piece : patches.pieces)
    slides.push_back(ground.slide_of_piece[piece]);
  const MatrixXf of_piece = group_means(white, patches.pieces, patches.sizes);
  const MatrixXf of_slide = group_means(white, slides, patches.sizes);
  const auto groups_in = [](const std::vector<std::int32_t>& groups) {
    return std::ssize(std::set(groups.begin(), groups.end()));
  };

  MatrixXf found(0, features);
  const auto add_level = [&](MatrixXf columns, Index samples, Index most, float weight) {
    columns *= patches.sizes.cwiseSqrt().asDiagonal();
    columns -= found.transpose() * (found * columns);
    const MatrixXf directions = clear_directions(columns, noise_edge(features, samples), most);
    found.conservativeResize(found.rows() + directions.rows(), features);
    found.bottomRows(directions.rows()) = directions;
    components.weights.conservativeResize(found.rows(), features);
    components.weights.bottomRows(directions.rows()) = weight * directions * whitener;
  };
  const Index pieces = groups_in(patches.pieces);
  const Index slide_count = groups_in(slides);
  add_level(white - of_piece, white.cols() - pieces, kMostInner, 1);
  components.inner = found.rows();
  if (pieces > slide_count)
    add_level(of_piece - of_slide, pieces - slide_count, kMostOuter, kPieceWeight);
  components.slide_shifts = slide_shifts(components.weights * (patches.means.colwise() - components.centre),
                                         slides, patches.sizes, std::ssize(ground.slides));
  // Slides that are each uniform can only be sorted whole.
  if (found.rows() == 0 && slide_count > 1) {
    add_level(of_slide, slide_count - 1, kMostOuter, 1);
    components.slide_shifts.setZero(found.rows(), std::ssize(ground.slides));
  }
  return components;
}

}  // namespace multipfa::slide
