#pragma once

#include <Eigen/Core>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "multipfa/features/pixel_source.h"

namespace multipfa::features {

/// Gathers pixels into one row for each group. The same pass gives the same bits.
class UnitRows final : public PixelSink {
 public:
  UnitRows(const labels::Assignment& assignment, std::size_t features, Aggregate aggregate);

  std::unique_ptr<Part> part() override;
  const std::vector<std::size_t>& counts() const { return counts_; }
  /// One row for each group that has a spectrum.
  Eigen::MatrixXd values() const;

 private:
  class Batch;

  const labels::Assignment& assignment_;
  std::size_t features_;
  Aggregate aggregate_;
  std::vector<std::size_t> counts_;
  /// For means: features by groups, so that a group's values lie together.
  Eigen::MatrixXd sums_;
  /// For medians: the spectra of each group.
  std::vector<std::vector<Eigen::VectorXd>> spectra_;
};

}  // namespace multipfa::features
