#pragma once

#include <optional>
#include <string>

#include "multipfa/report/run.h"

/// The forecast of power in words. They must agree with its points, which the page draws and a table holds.
namespace multipfa::report {

/// The units at which the twofold curve reaches the wanted power. Empty where the forecast's own figure is
/// about a part of the molecules only, and so is not on that curve.
std::optional<int> units_on_curve(const stats::PowerForecast& forecast);

/// What the study could have found, and what a twofold change needs. Empty without a forecast.
std::string reach_sentence(const Run& run, const analysis::Comparison& comparison);

}  // namespace multipfa::report
