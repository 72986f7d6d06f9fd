#pragma once

#include <span>
#include <vector>

#include "multipfa/features/options.h"
#include "multipfa/features/window.h"
#include "multipfa/spectra/spectrum.h"
#include "spans.h"

namespace multipfa::features {

/// The peptide mass rule: peptides of nominal mass k lie near k times this.
inline constexpr double kPeptideSpacing = 1.000495;

struct Width {
  double value = 0;
  WidthUnit unit = WidthUnit::Dalton;

  /// In Da.
  double at(double mz) const { return unit == WidthUnit::Ppm ? value * 1e-6 * mz : value; }
};

/// Refuses more windows than a matrix may have.
void require_feature_limit(double windows);

/// One window for each nominal peptide mass within `centres`.
std::vector<Window> peptide_windows(Interval centres, Width width);

/// Tiles the range from its start. The last bin is between half and one and a half widths wide.
std::vector<Window> bin_windows(Interval range, Width width);

/// One window for each distinct point of the axis within the range.
std::vector<Window> native_windows(std::span<const double> axis, spectra::SpectrumType type, Interval range);

/// Ends overlapping neighbours halfway between their centres, so that no signal counts twice.
void part_neighbours(std::vector<Window>& windows);

}  // namespace multipfa::features
