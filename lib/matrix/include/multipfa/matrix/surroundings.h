#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "multipfa/matrix/links.h"

namespace multipfa::matrix {

/// The lower a signal beside a peak, the farther from it it may lie. The heights are shares of the peak's,
/// and are those of the species and hippocampus studies with a margin.
inline constexpr double kShoulderReaches = 4;
inline constexpr double kShoulderHeight = 0.4;
inline constexpr double kSatelliteHeight = 0.15;

/// Where the further signals of each window's molecule would lie. Distances are in reaches: how far a window
/// there reaches to one side if no neighbour cuts it, which for a profile is the width of a peak.
class Surroundings {
 public:
  /// How far from where it should be a signal is that window's peak, and how far it still overlaps that
  /// window. The charges of the species and breast studies are up to 0.5 off.
  static constexpr double kMatching = 0.6;
  static constexpr double kOverlapping = 1.5;

  /// The windows must have their ends, and outlive it.
  explicit Surroundings(const std::vector<Window>& windows);

  /// Those that may be a shoulder or satellite of `peak`, or have it as theirs, each with its distance.
  std::vector<std::pair<std::size_t, double>> heavier_neighbours(std::size_t peak) const;
  std::vector<std::pair<std::size_t, LinkKind>> higher_charges(std::size_t peak, bool is_negative,
                                                               double slack) const;
  /// One step of carbon or deuterium up. Empty where the windows do not resolve isotopes.
  std::optional<std::size_t> next_isotope(std::size_t peak) const;

 private:
  bool resolves_isotopes(std::size_t peak) const;
  std::vector<std::size_t> near(double mz, double reaches, double daltons) const;

  const std::vector<Window>& windows_;
  std::vector<double> reaches_;
};

}  // namespace multipfa::matrix
