#include "reach.h"

#include <algorithm>

#include "result_phrases.h"

namespace multipfa::report {
namespace {

using Forecast = stats::PowerForecast;

/// From the points alone.
std::string twofold_sentence(const Forecast& forecast, const char* each) {
  const stats::PowerPoint* last = nullptr;
  for (const stats::PowerPoint& point : forecast.points) {
    if (point.fold_change != 2)
      continue;
    if (point.power >= Forecast::kWantedPower)
      return io::concat("Finding most twofold changes takes ",
                        last != nullptr ? io::concat(last->units_per_class, " to ") : "at most ",
                        point.units_per_class, each, '.');
    last = &point;
  }
  return last == nullptr ? ""
                         : io::concat("Even ", last->units_per_class, each, " would find only ",
                                      std::round(100 * last->power), "% of twofold changes.");
}

}  // namespace

std::optional<int> units_on_curve(const Forecast& forecast) {
  const int units = forecast.units_for_twofold.value_or(0);
  const auto agrees = [&](const stats::PowerPoint& point) {
    return point.fold_change != 2 ||
           (point.units_per_class >= units) == (point.power >= Forecast::kWantedPower);
  };
  return !forecast.of_common_features && std::ranges::all_of(forecast.points, agrees)
             ? forecast.units_for_twofold
             : std::nullopt;
}

std::string reach_sentence(const Run& run, const analysis::Comparison& comparison) {
  if (!comparison.forecast || !run.error_rate_holds())
    return {};
  const Forecast& forecast = *comparison.forecast;
  const char* each = comparison.result.pairing == stats::Pairing::Paired ? " pairs" : " units in each class";
  const std::optional<int> units = units_on_curve(forecast);
  if (!units)
    return twofold_sentence(forecast, each) +
           (forecast.of_common_features ? io::concat(" Some ", tested_noun(run.analysis),
                                                     "s are missing from many units, and are hard to find.")
                                        : "");
  return (forecast.least_fold_change
              ? io::concat("This study could have found most ",
                           std::ceil(*forecast.least_fold_change * 10) / 10, "-fold changes.")
              : io::concat("This study would miss many changes even of ", Forecast::kLargestFoldChange,
                           "-fold.")) +
         io::concat(" Finding most twofold changes takes about ", *units, each, '.');
}

}  // namespace multipfa::report
