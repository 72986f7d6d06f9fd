#pragma once

#include <Eigen/Core>
#include <vector>

#include "multipfa/classify/model.h"

namespace multipfa::classify {

/// For each feature of a model, its column among new values, or kNotMeasured.
using Columns = std::vector<Eigen::Index>;
inline constexpr Eigen::Index kNotMeasured = -1;

Columns matching_columns(const Model& model, const std::vector<matrix::Window>& windows);

/// Without the features that lie outside the file's mass range.
Columns within_file(const Model& model, Columns columns, const spectra::FileIndex& file);

/// What `predict` takes.
Eigen::VectorXd molecules_of(const Model& model, const Columns& columns,
                             const Eigen::Ref<const Eigen::VectorXd>& values);

/// Whether enough was measured for a prediction.
bool suffices(const Model& model, const Columns& columns);

}  // namespace multipfa::classify
