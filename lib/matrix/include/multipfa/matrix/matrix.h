#pragma once

#include <Eigen/Core>
#include <cstddef>
#include <string>
#include <vector>

#include "multipfa/io/released.h"
#include "multipfa/labels/assignment.h"
#include "multipfa/matrix/links.h"
#include "multipfa/matrix/window.h"

namespace multipfa::matrix {

/// What every output of a matrix with `pixels_as_units` has to say.
inline constexpr const char* kPixelsAsUnitsWarning =
    "The error rate does not hold, because single pixels were taken for independent units. Use the result "
    "only "
    "to explore this tissue.";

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
  /// What was done to each spectrum, such as `align baseline failed_spectra`; empty for none or unknown.
  std::string steps = {};
  /// What the pixels showed to be signals of one molecule.
  std::vector<Link> links = {};
  /// The classes were found in these same spectra, so a comparison of them is circular.
  bool classes_are_segments = false;

  MULTIPFA_BINDS(windows, rows, spectra, covariate_names, values, normalization, medians,
                 pixels_as_units MULTIPFA_SINCE_1_1(steps))
};

}  // namespace multipfa::matrix
