#pragma once

#include <Eigen/Core>
#include <memory>
#include <vector>

#include "multipfa/signal/spans.h"
#include "multipfa/spectra/spectrum_file.h"

namespace multipfa::slide {

/// Even steps in the square root of m/z, as a time-of-flight axis has them. They are coarse, so that no
/// spectrum needs aligning.
std::vector<signal::Interval> sketch_bins(const spectra::SpectrumFile& file);

/// Sums spectra in those bins. Each thread needs its own.
class Sketcher {
 public:
  Sketcher(const spectra::SpectrumFile& file, const std::vector<signal::Interval>& bins)
      : reader_(file.reader()), bins_(bins), sums_(bins.size()) {}

  /// The sums as shares of their total; all 0 for an empty spectrum. They last until the next call.
  const Eigen::ArrayXd& shares(std::size_t spectrum);
  /// Of the last spectrum.
  double total() const { return total_; }

 private:
  std::unique_ptr<spectra::SpectrumReader> reader_;
  const std::vector<signal::Interval>& bins_;
  std::vector<signal::Span> spans_;
  std::uint64_t axis_id_ = 0;
  Eigen::ArrayXd sums_;
  double total_ = 0;
};

}  // namespace multipfa::slide
