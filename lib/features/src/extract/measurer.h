#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "multipfa/features/extraction.h"
#include "multipfa/signal/spans.h"
#include "steps/step_chain.h"

namespace multipfa::features {

struct Measurement : Findings {
  /// The shared peak list holds under half of this spectrum's centroids, by intensity.
  bool poorly_covered = false;
};

/// Turns the spectra of one file into normalised window values. Each thread needs its own.
class Measurer {
 public:
  /// `windows` may be any, not only the plan's.
  Measurer(const spectra::SpectrumFile& file, const Calibration& calibration, const Plan& plan,
           const FeatureOptions& options, std::span<const Window> windows);

  /// Writes one value for each window, unless the spectrum is not to be used.
  Measurement measure(std::size_t index, double* values);

 private:
  void follow_axis(const spectra::Spectrum& spectrum);
  void require_native_axis(std::span<const double> mz) const;

  const Plan& plan_;
  StepContext context_;
  StepChain chain_;
  /// The windows, then the internal standard if there is one.
  std::vector<signal::Interval> intervals_;
  std::size_t window_count_;
  std::vector<signal::Span> spans_;
  std::vector<double> axis_;
  std::uint64_t axis_id_ = 0;
  spectra::SpectrumType axis_type_ = spectra::SpectrumType::Profile;
};

}  // namespace multipfa::features
