#pragma once

#include "segments/scores.h"

namespace multipfa::slide {

/// Some pixels of the tissue, with a column for each.
struct ScoreSample {
  Eigen::MatrixXf own;
  Eigen::MatrixXf smooth;
  std::vector<std::int32_t> pieces;
  Eigen::Index piece_count = 0;
};

ScoreSample sample_scores(const std::vector<SlideScores>& scores, const StudyGround& ground);

/// Many small clusters of the sample, joined two at a time.
struct TypeTree {
  /// For each count from 1, the type of each pixel of the sample.
  std::vector<std::vector<std::int32_t>> types;
  /// For each count from 1, what is lost by having no more types than that.
  std::vector<double> losses;

  /// The count beyond which more types explain little.
  std::size_t natural_count() const;
};

TypeTree grow_type_tree(const ScoreSample& sample, std::uint64_t seed);

/// What tells the type of any pixel.
struct TypeModel {
  /// A pixel's log-likelihood for each type is `weights * scores + bases.col(piece + 1)`.
  Eigen::MatrixXf weights;
  Eigen::MatrixXf bases;
};

TypeModel fit_types(const ScoreSample& sample, std::vector<std::int32_t> types);

}  // namespace multipfa::slide
