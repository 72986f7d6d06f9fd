#pragma once

#include <string_view>
#include <vector>

#include "multipfa/signal/mass_shift.h"

namespace multipfa::features {

/// The steps' rows of a windows file. A step names its values once, and they are written or read.
class StepItems {
 public:
  virtual ~StepItems() = default;
  /// One row, with a value of 0 or more.
  virtual void number(std::string_view item, double& value) = 0;
  /// A row for each rising m/z, with one number more if `values` is given.
  virtual void curve(std::string_view item, std::vector<double>& mz, std::vector<double>* values) = 0;
  /// Refuses what was read unless this holds.
  virtual void require(bool holds, std::string_view fault) const = 0;

  void flag(std::string_view item, bool& value);
  void count(std::string_view item, std::size_t& value);
  void shift(std::string_view item, signal::MassShift& shift);
};

}  // namespace multipfa::features
