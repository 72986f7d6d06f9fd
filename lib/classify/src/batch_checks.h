#pragma once

#include "multipfa/classify/training.h"

namespace multipfa::classify {

/// The covariates that are no quantities. Warns of the others, since nothing is adjusted for them.
std::vector<labels::Batching> batchings_of_covariates(const matrix::FeatureMatrix& matrix, io::Log& log);

/// Leaves out each batch in turn, and warns where that does much worse than `training.validation`. Where the
/// test of MultiPFA blames a batch, the classifier must show that it does not.
std::vector<BatchCheck> check_batches(const std::vector<labels::Group>& rows, const Eigen::MatrixXd& values,
                                      const std::vector<labels::Batching>& batchings,
                                      const Training& training, const TrainOptions& options,
                                      bool test_blames_batch, io::Log& log);

}  // namespace multipfa::classify
