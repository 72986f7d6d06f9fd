#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "multipfa/matrix/window.h"

namespace multipfa::annotate {

/// How precisely the windows place a mass. The windows must outlive this object.
class Resolution {
 public:
  explicit Resolution(const std::vector<matrix::Window>& windows);

  double mz(std::size_t feature) const { return windows_[feature].mz; }
  double measured_mz(std::size_t feature) const { return windows_[feature].measured_mz(); }

  /// How far from the feature's m/z its signal may lie, in Da. Without bounds this is half the step of a
  /// regular axis, or else that of a peptide window.
  double reach(std::size_t feature) const;

  /// Whether the window is narrow enough to hold one isotope and not the next.
  bool separates_isotopes(std::size_t feature) const;

  /// The feature that lies `distance` Da from this one, as nearly as their windows can tell.
  std::optional<std::size_t> at_distance(std::size_t feature, double distance) const;

 private:
  const std::vector<matrix::Window>& windows_;
  bool tiled_ = false;
};

}  // namespace multipfa::annotate
