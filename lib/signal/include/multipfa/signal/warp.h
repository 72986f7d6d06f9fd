#pragma once

#include <optional>
#include <span>
#include <vector>

#include "multipfa/signal/mass_shift.h"
#include "multipfa/signal/prominence.h"

namespace multipfa::signal {

/// Peaks to align spectra to.
struct Landmarks {
  /// Rising, and above 0.
  std::vector<double> mz;
  /// How far a peak of an aligned spectrum lies from its landmark: a standard deviation, as a share of m/z.
  double precision = 0;
};

/// A smooth mass error, as a share of the m/z: a constant, a term for an offset in Da, and one for a bend.
struct Warp {
  /// The span of the peaks that it rests on, beyond which it stays level.
  double low = 1;
  double high = 1;
  double constant = 0;
  double offset = 0;
  double bend = 0;
  /// The log likelihood ratio of its matches against chance.
  double evidence = 0;

  double error_at(double mz) const;
  MassShift curve() const;
};

/// Two spectra that are each up to 3000 ppm off.
inline constexpr double kFarthestPair = 6e-3;

/// The warp of up to `farthest` that carries the landmarks to these peaks, or nothing where chance explains
/// the best one.
std::optional<Warp> fit_warp(std::span<const Peak> peaks, const Landmarks& landmarks, double farthest);

/// The peaks to align by: the tallest of each part of the mass range, in rising m/z. Isotopes are left out,
/// since they would match just as well one Dalton off.
std::vector<Peak> anchor_peaks(std::span<const Peak> all);

}  // namespace multipfa::signal
