#pragma once

#include <cstdint>
#include <memory>

#include "multipfa/features/plan.h"
#include "multipfa/signal/span_sums.h"

namespace multipfa::features {

enum class Verdict : std::uint8_t { Used, Empty, OffTissue, NoStandard, Failed, TooShort };

/// What the steps found out about one spectrum.
struct Findings {
  Verdict verdict = Verdict::Used;
  /// In the pruned range, before the baseline is removed.
  double tic = 0;
  bool has_negative = false;
  /// It had no lock peak, so only the file's curve corrected it.
  bool missed_locks = false;
  /// Its own peaks did not match the cohort's.
  bool unaligned = false;
};

/// A spectrum on its way through the steps.
struct PreparedSpectrum : Findings {
  const spectra::FileIndex* file = nullptr;
  spectra::Spectrum spectrum;
  /// The pruned range on its axis, and the totals of the intensities there as they now are.
  signal::Span range;
  signal::Totals totals;
  std::optional<signal::Warp> warp;
  /// The baseline is gone, and `totals` are still those with it.
  bool above_baseline = false;
  /// Its clear peaks at their m/z as measured, where a step needs them.
  std::span<const signal::Peak> peaks;
};

/// One step on each spectrum. It may point the spectrum at buffers of its own.
class Step {
 public:
  virtual ~Step() = default;
  virtual void apply(PreparedSpectrum& prepared) = 0;
};

/// All of these must outlive the steps.
struct StepContext {
  const spectra::FileIndex& file;
  const Calibration& calibration;
  const FeatureOptions& options;
  /// Null at the first look. While the windows are being chosen, it has the steps that are settled.
  const Plan* plan = nullptr;
  /// Find the peaks even if no step needs them.
  bool wants_peaks = false;

  /// The plan's; before there is one, only those that need nothing from the cohort.
  const Steps& steps() const;
  /// Where a stretch of the plan's m/z lies in this file.
  signal::Interval placed(double low, double high) const;
  /// A native window holds its one point whole.
  spectra::SpectrumType summed_as(const spectra::Spectrum& spectrum) const;
};

}  // namespace multipfa::features
