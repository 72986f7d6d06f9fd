// Linear discriminants (Fisher 1936), fitted in turns with the types and with a shift for each piece.

#include <Eigen/Cholesky>

#include "segments/types.h"

namespace multipfa::slide {
namespace {

using Eigen::Index;
using Eigen::MatrixXf;

/// How much of a piece's distance from its types is put down to the patient and the slide. The rest keeps a
/// piece of one type with the type that it is nearest to.
constexpr float kShiftShare = 0.8F;
/// The shift of a piece of so few pixels is half noise.
constexpr float kFewPixels = 10;

/// The sum of each group's columns over their number plus `prior`.
MatrixXf shrunken_means(const MatrixXf& columns, const std::vector<std::int32_t>& groups, Index count,
                        float prior) {
  MatrixXf sums = MatrixXf::Zero(columns.rows(), count);
  Eigen::ArrayXf sizes = Eigen::ArrayXf::Constant(count, prior);
  for (Index i = 0; i < columns.cols(); ++i) {
    sums.col(groups[i]) += columns.col(i);
    ++sizes[groups[i]];
  }
  sums.array().rowwise() /= sizes.transpose();
  return sums;
}

MatrixXf covariance_of(const MatrixXf& deviations) {
  return deviations * deviations.transpose() / static_cast<float>(deviations.cols());
}

/// They avoid the directions in which pieces are shifted, but are as sure as the noise of a pixel allows.
MatrixXf discriminants(const MatrixXf& centres, MatrixXf noise, const MatrixXf& of_shifts) {
  // The components that are means of pieces have no noise of their own.
  noise.diagonal().array() += 0.1F;
  const MatrixXf spread = noise + 2 * of_shifts;
  const MatrixXf weights = spread.llt().solve(centres).transpose();
  const MatrixXf contrasts = weights.rowwise() - weights.colwise().mean();
  const auto variance = [&](const MatrixXf& of) {
    return MatrixXf(contrasts * of).cwiseProduct(contrasts).sum() + 1e-12F;
  };
  return weights * (variance(spread) / variance(noise));
}

}  // namespace

TypeModel fit_types(const ScoreSample& sample, std::vector<std::int32_t> types) {
  constexpr int kRounds = 10;
  const Index count = std::ranges::max(types) + 1;
  MatrixXf shifted = MatrixXf::Zero(sample.own.rows(), sample.own.cols());
  TypeModel model;
  for (int round = 0; round < kRounds; ++round) {
    const MatrixXf centres = shrunken_means(sample.own - shifted, types, count, 1e-6F);
    const MatrixXf residuals = sample.own - centres(Eigen::all, types);
    const MatrixXf shifts =
        kShiftShare * shrunken_means(residuals, sample.pieces, sample.piece_count, kFewPixels);
    shifted = shifts(Eigen::all, sample.pieces);
    model.weights = discriminants(centres, covariance_of(residuals - shifted), covariance_of(shifted));
    model.bases = MatrixXf::Zero(count, sample.piece_count + 1);
    model.bases.rightCols(sample.piece_count) = -MatrixXf(model.weights * shifts);
    model.bases.colwise() -= Eigen::VectorXf(MatrixXf(model.weights * centres).diagonal() / 2);
    const MatrixXf likelihoods = model.weights * sample.smooth;
    std::vector<bool> is_used(count);
    for (Index i = 0; i < likelihoods.cols(); ++i) {
      (likelihoods.col(i) + model.bases.col(sample.pieces[i] + 1)).maxCoeff(&types[i]);
      is_used[types[i]] = true;
    }
    if (std::ranges::count(is_used, false) > 0)
      break;
  }
  return model;
}

}  // namespace multipfa::slide
