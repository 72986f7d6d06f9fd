#include "log_values.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "multipfa/io/error.h"
#include "multipfa/io/quantile.h"
#include "multipfa/io/wording.h"

namespace multipfa::matrix {
namespace {

/// Intensities span orders of magnitude, and a feature's spread grows with its level. Logarithms are small
/// numbers well away from 0, whose spread does not.
Scale apparent_scale(const MatrixPart& part) {
  constexpr double kLargestLog = 45;
  constexpr double kLargestLog10 = 9;
  constexpr std::size_t kFewestFeatures = 10;
  std::vector<std::pair<double, double>> levels;
  std::vector<double> column;
  const std::size_t step = part.windows.size() / 500 + 1;
  for (std::size_t feature = 0; feature < part.windows.size(); feature += step) {
    column.clear();
    for (const MatrixRow& row : part.rows) {
      const double value = row.values[feature];
      if (std::abs(value) > kLargestLog)
        return Scale::Linear;
      if (value != 0 && !std::isnan(value))
        column.push_back(value);
    }
    if (column.size() > 2)
      levels.emplace_back(io::median_of(column),
                          io::quantile_of(column, 0.75) - io::quantile_of(column, 0.25));
  }
  if (levels.size() < kFewestFeatures)
    return Scale::Linear;
  std::ranges::sort(levels);
  const std::size_t third = levels.size() / 3;
  const auto middle = [&](std::size_t first) {
    std::vector<double> spreads;
    for (std::size_t i = first; i < first + third; ++i)
      spreads.push_back(levels[i].second);
    return std::pair(levels[first + third / 2].first, io::median_of(spreads));
  };
  const auto [low, low_spread] = middle(0);
  const auto [high, high_spread] = middle(levels.size() - third);
  const bool all_negative = high < -1 && high - low > high_spread;
  // On a linear scale, the spread would be high / low times as large.
  const bool steady = low > 1 && high < 4 * low && high - low > std::max(high_spread, 0.05 * low) &&
                      high_spread < low_spread * (0.05 + std::sqrt(high / low));
  if (!all_negative && !(steady && high_spread < high / 4))
    return Scale::Linear;
  return std::max(-levels.front().first, levels.back().first) < kLargestLog10 && high < kLargestLog10 - 2
             ? Scale::Log10
             : Scale::Log2;
}

}  // namespace

void make_linear(MatrixPart& part, Scale scale, io::Log& log) {
  const bool is_ours = !part.making.normalization.empty();
  if (scale == Scale::Auto || scale == Scale::AsItIs) {
    const Scale apparent = is_ours ? Scale::Linear : apparent_scale(part);
    if (apparent != Scale::Linear)
      log.warn("log_values",
               io::concat("The values of ", part.path.filename().string(), " look like logarithms, and were ",
                          scale == Scale::AsItIs    ? "taken as they are"
                          : apparent == Scale::Log2 ? "taken for log2"
                                                    : "taken for log10",
                          ". The fold changes depend on that: say what they are with `scale`."));
    scale = scale == Scale::Auto ? apparent : Scale::Linear;
  }
  const double factor = scale == Scale::Log2    ? std::numbers::ln2
                        : scale == Scale::Log10 ? std::numbers::ln10
                                                : 1;
  std::size_t missing = 0;
  for (MatrixRow& row : part.rows) {
    for (double& value : row.values) {
      missing += std::isnan(value) ? 1 : 0;
      value = std::isnan(value) ? 0 : scale == Scale::Linear ? value : std::exp(factor * value);
      if (std::isinf(value))
        throw io::Error(io::ErrorKind::Incompatible, part.path,
                        "its values are too large to be logarithms. Check `scale`.");
    }
  }
  log.tally("missing_cells",
            "Empty and NA cells were taken for 0, as not detected. If a value was not measured, remove its "
            "feature or unit.",
            part.path, missing);
}

}  // namespace multipfa::matrix
