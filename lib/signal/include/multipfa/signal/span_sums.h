#pragma once

#include <span>

#include "multipfa/signal/spans.h"
#include "multipfa/spectra/spectrum.h"

namespace multipfa::signal {

struct Totals {
  /// The sum of the intensities above 0: the total ion count.
  double positive = 0;
  double squares = 0;
  double points = 0;
  bool has_negative = false;
};

/// Writes one sum for each span. Both functions use the widest vectors that the processor has.
void sum_spans(const spectra::Intensities& intensity, std::span<const Span> spans, double* sums);

Totals span_totals(const spectra::Intensities& intensity, const Span& span);

}  // namespace multipfa::signal
