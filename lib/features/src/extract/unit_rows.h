#pragma once

#include <Eigen/Core>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "multipfa/features/options.h"

namespace multipfa::features {

/// What a few consecutive spectra add to their groups: one sum for each group, or for medians each spectrum.
class Batch {
 public:
  Batch(std::size_t features, Aggregate aggregate) : features_(features), aggregate_(aggregate) {}

  void clear() { parts_.clear(); }
  /// Room for the values of the next spectrum.
  double* next_values();
  /// Counts those values towards a group.
  void keep(std::int32_t group);

 private:
  friend class UnitRows;
  struct Part {
    std::int32_t group = 0;
    std::size_t spectra = 0;
  };

  std::size_t features_;
  Aggregate aggregate_;
  std::vector<Part> parts_;
  /// One row for each part, and spare ones.
  std::vector<Eigen::VectorXd> rows_;
};

/// Gathers batches into one row for each group. The same batches in the same order give the same bits.
class UnitRows {
 public:
  UnitRows(std::size_t groups, std::size_t features, Aggregate aggregate);

  void add(const Batch& batch);
  const std::vector<std::size_t>& counts() const { return counts_; }
  /// The mean or median of each group that has spectra.
  Eigen::MatrixXd values() const;

 private:
  std::size_t features_;
  Aggregate aggregate_;
  std::vector<std::size_t> counts_;
  /// For means: features by groups, so that a group's values lie together.
  Eigen::MatrixXd sums_;
  /// For medians: the spectra of each group.
  std::vector<std::vector<Eigen::VectorXd>> spectra_;
};

}  // namespace multipfa::features
