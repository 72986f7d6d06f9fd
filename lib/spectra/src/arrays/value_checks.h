#pragma once

#include <span>

/// Checks that run on every point of every spectrum, written so that they are vectorised.
namespace multipfa::spectra {

bool all_finite(std::span<const float> values);
bool all_finite(std::span<const double> values);
bool finite_and_sorted(std::span<const double> values);
/// Sorted, and with no value twice.
bool finite_and_rising(std::span<const double> values);

}  // namespace multipfa::spectra
