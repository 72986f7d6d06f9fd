#pragma once

#include <vector>

#include "bruker/flex_parameters.h"

/// From the points of a Bruker spectrum to their m/z. Bruker does not publish these formulas. The tests
/// compare them with readBrukerFlexData, and the high-precision one with an export by Bruker's CompassXport
/// too.
namespace multipfa::spectra {

struct FlexCalibration {
  /// Point i has the flight time `first + i step`.
  std::size_t points = 0;
  double first = 0;
  double step = 0;
  /// That time is `slope u + bend u² + cubic u³`, and the m/z is `u² - offset`.
  double slope = 0;
  double bend = 0;
  double cubic = 0;
  double offset = 0;
  /// The high-precision calibration: a polynomial in m/z, from its constant on, which gives the error of the
  /// m/z values from `precise_low` to `precise_high`.
  std::vector<double> error = {};
  double precise_low = 0;
  double precise_high = 0;
  /// The file uses a further calibration that could not be read.
  bool is_partial = false;

  bool operator==(const FlexCalibration&) const = default;
};

FlexCalibration read_calibration(const FlexParameters& parameters, std::size_t points);

/// The first points are left out if they come before any ion can, and so have no m/z.
std::vector<double> flex_axis(const FlexCalibration& calibration);

}  // namespace multipfa::spectra
