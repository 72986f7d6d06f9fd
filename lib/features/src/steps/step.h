#pragma once

#include <cstdint>
#include <memory>

#include "multipfa/features/plan.h"
#include "multipfa/signal/span_sums.h"

namespace multipfa::features {

enum class Verdict : std::uint8_t { Used, Empty, OffTissue, NoStandard };

/// What the steps found out about one spectrum.
struct Findings {
  Verdict verdict = Verdict::Used;
  /// In the pruned range, before the baseline is removed.
  double tic = 0;
  bool has_negative = false;
  /// It had no lock peak, so only the file's curve corrected it.
  bool missed_locks = false;
};

/// A spectrum on its way through the steps.
struct PreparedSpectrum : Findings {
  spectra::Spectrum spectrum;
  /// The pruned range on its axis, and the totals of the intensities there as they now are.
  signal::Span range;
  signal::Totals totals;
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
  /// Null while the windows are still being chosen.
  const Plan* plan = nullptr;

  /// Where a stretch of the plan's m/z lies in this file.
  signal::Interval placed(double low, double high) const;
  /// A native window holds its one point whole.
  spectra::SpectrumType summed_as(const spectra::Spectrum& spectrum) const;
};

}  // namespace multipfa::features
