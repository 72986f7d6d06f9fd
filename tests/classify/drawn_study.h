#pragma once

#include <cmath>

#include "multipfa/classify/training.h"
#include "multipfa/simulate/random.h"

namespace multipfa::test {

/// Log-normal values with a standard deviation of 0.3. Class k is `shift` of those higher in feature k.
struct DrawnStudy {
  matrix::FeatureMatrix matrix;
  classify::Labelling labelling;

  DrawnStudy(const std::vector<int>& sizes, int features, double shift, std::uint64_t seed = 1) {
    labelling.class_count = static_cast<int>(sizes.size());
    for (int own = 0; own < labelling.class_count; ++own) {
      for (int i = 0; i < sizes[own]; ++i) {
        labelling.units.push_back(static_cast<int>(labelling.classes.size()));
        labelling.classes.push_back(own);
        matrix.rows.push_back({std::to_string(1000 * seed + matrix.rows.size()),
                               std::string(1, static_cast<char>('a' + own)),
                               {}});
      }
    }
    simulate::Random random{seed};
    matrix.values.resize(std::ssize(matrix.rows), features);
    for (int j = 0; j < features; ++j) {
      matrix.windows.push_back({1000.0 + 10 * j});
      for (Eigen::Index row = 0; row < matrix.values.rows(); ++row)
        matrix.values(row, j) =
            (1 + j % 7) * std::exp(0.3 * (random.normal() + (labelling.classes[row] == j ? shift : 0)));
    }
  }

  classify::Training trained(io::Log& log, const std::vector<labels::Batching>& batchings = {}) const {
    return classify::train_on_study(matrix, analysis::rows_as_sample(matrix), batchings, {}, log);
  }
};

}  // namespace multipfa::test
