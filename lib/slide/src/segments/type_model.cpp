#include <Eigen/Cholesky>

#include "segments/types.h"

namespace multipfa::slide {

TypeModel fit_types(const ScoreSample& sample, std::vector<std::int32_t> types) {
  using Eigen::Index;
  using Eigen::MatrixXf;
  // How much of a piece's distance from its types is put down to the patient and the slide.
  constexpr float kShiftShare = 0.7F;
  const Index count = std::ranges::max(types) + 1;
  const Index size = sample.own.cols();
  const Index rows = sample.own.rows();
  MatrixXf centres = MatrixXf::Zero(rows, count);
  MatrixXf shifts = MatrixXf::Zero(rows, sample.piece_count);
  TypeModel model;
  for (int round = 0; round < 10; ++round) {
    MatrixXf sums = MatrixXf::Zero(rows, count);
    Eigen::ArrayXf counts = Eigen::ArrayXf::Zero(count);
    for (Index i = 0; i < size; ++i) {
      sums.col(types[i]) += sample.own.col(i) - shifts.col(sample.pieces[i]);
      ++counts[types[i]];
    }
    for (Index type = 0; type < count; ++type) {
      if (counts[type] > 0)
        centres.col(type) = sums.col(type) / counts[type];
    }
    MatrixXf residuals = sample.own - centres(Eigen::all, types);
    shifts.setZero();
    counts.setZero(sample.piece_count);
    for (Index i = 0; i < size; ++i) {
      shifts.col(sample.pieces[i]) += residuals.col(i);
      ++counts[sample.pieces[i]];
    }
    shifts.array().rowwise() *= (kShiftShare / (counts + 10)).transpose();
    residuals -= shifts(Eigen::all, sample.pieces);
    MatrixXf spread = residuals * residuals.transpose() / static_cast<float>(size);
    spread.diagonal().array() += 0.1F;
    model.weights = spread.llt().solve(centres).transpose();
    model.bases = MatrixXf::Zero(count, sample.piece_count + 1);
    model.bases.rightCols(sample.piece_count) = -model.weights * shifts;
    model.bases.colwise() -= Eigen::VectorXf((model.weights * centres).diagonal() / 2);
    const MatrixXf likelihoods = model.weights.lazyProduct(sample.smooth);
    for (Index i = 0; i < size; ++i)
      (likelihoods.col(i) + model.bases.col(sample.pieces[i] + 1)).maxCoeff(&types[i]);
  }
  return model;
}

}  // namespace multipfa::slide
