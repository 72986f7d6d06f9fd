#pragma once

#include "segments/scores.h"

namespace multipfa::slide {

/// Some pixels of the tissue, with a column for each.
struct ScoreSample {
  Eigen::MatrixXf own;
  Eigen::MatrixXf smooth;
  /// The smooth scores two pixels away, or its own where the piece ends.
  Eigen::MatrixXf nearby;
  std::vector<std::int32_t> pieces;
  Eigen::Index piece_count = 0;
};

/// It passes over pixels that lie across an edge, which would else make a type of their own.
ScoreSample sample_scores(const std::vector<SlideScores>& scores, const StudyGround& ground);

/// The sample with one number of types.
struct TypeLevel {
  std::vector<std::int32_t> types;
  /// What each pixel loses on average when the two most alike are joined, and how much of that is seen inside
  /// pieces.
  double loss = 0;
  double inside = 0;

  bool is_seen_inside() const { return 2 * inside >= loss; }
};

/// Joins many small clusters two at a time. Returns a level for each count from 1.
std::vector<TypeLevel> grow_type_tree(const ScoreSample& sample, std::uint64_t seed);

/// The count beyond which more types explain little.
std::size_t natural_count(const std::vector<TypeLevel>& tree);

/// What tells the type of any pixel.
struct TypeModel {
  /// A pixel's log-likelihood for each type is `weights * scores + bases.col(piece + 1)`.
  Eigen::MatrixXf weights;
  Eigen::MatrixXf bases;
};

TypeModel fit_types(const ScoreSample& sample, std::vector<std::int32_t> types);

}  // namespace multipfa::slide
