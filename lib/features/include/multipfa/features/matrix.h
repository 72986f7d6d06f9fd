#pragma once

#include <Eigen/Core>
#include <cstddef>
#include <string>
#include <vector>

#include "multipfa/features/window.h"
#include "multipfa/labels/assignment.h"

namespace multipfa::features {

struct FeatureMatrix {
  /// In rising m/z.
  std::vector<Window> windows;
  std::vector<labels::Group> rows;
  /// How many spectra each row stands for; empty where that is unknown.
  std::vector<std::size_t> spectra;
  std::vector<std::string> covariate_names;
  /// Rows by features, all finite.
  Eigen::MatrixXd values;
  /// `tic`, `rms`, `median_ratio`, `none` or `standard <m/z>`; empty where it is unknown.
  std::string normalization;
  /// Rows are medians of their spectra, so parts of one unit cannot be merged.
  bool medians = false;
  /// Rows are single pixels, so no error rate holds.
  bool pixels_as_units = false;
};

}  // namespace multipfa::features
