#pragma once

#include <span>
#include <vector>

#include "multipfa/features/options.h"
#include "multipfa/features/window.h"
#include "multipfa/signal/spans.h"
#include "multipfa/spectra/spectrum.h"

namespace multipfa::features {

struct Width {
  double value = 0;
  WidthUnit unit = WidthUnit::Dalton;

  /// In Da.
  double at(double mz) const { return unit == WidthUnit::Ppm ? value * 1e-6 * mz : value; }
};

/// Refuses more windows than a matrix may have.
void require_feature_limit(double windows);

/// One window for each nominal peptide mass within `centres`.
std::vector<Window> peptide_windows(signal::Interval centres, Width width);

/// Tiles the range from its start. The last bin is between half and one and a half widths wide.
std::vector<Window> bin_windows(signal::Interval range, Width width);

/// One window for each distinct point of the axis within the range.
std::vector<Window> native_windows(std::span<const double> axis, spectra::SpectrumType type,
                                   signal::Interval range);

/// Ends overlapping neighbours halfway between their centres, so that no signal counts twice.
void part_neighbours(std::vector<Window>& windows);

}  // namespace multipfa::features
