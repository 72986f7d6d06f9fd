#include "factors/false_rejections.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "numerics/chi_squared.h"
#include "numerics/kernels.h"
#include "numerics/parallel.h"

namespace multipfa::stats {
namespace {

/// V at one cut. Its logarithm is close to a parabola, so that is what gets interpolated.
struct Knot {
  double cut = 0;
  double value = 0;
  double log_value = 0;
  double log_slope = 0;
};

Knot knot_of_parts(const FactorFit& fit, double cut) {
  constexpr double kStep = 1e-4;
  const auto parts = static_cast<double>(fit.common_parts.cols());
  const auto at = [&](double z) {
    return noncentral_tail_sum(fit.common, fit.scale, parts, chi_squared_cut(two_sided_p(z), parts));
  };
  const double value = at(cut);
  return {cut, value, std::log(value), std::log(at(cut + kStep) / value) / kStep};
}

Knot knot_at(const FactorFit& fit, double cut) {
  if (fit.common_parts.size() > 0)
    return knot_of_parts(fit, cut);
  constexpr Index kTermsPerTask = 8192;
  std::vector<kernels::TailSum> parts(fit.common.size() / kTermsPerTask + 1);
  parallel_ranges(fit.common.size(), kTermsPerTask, [&](Index begin, Index end) {
    parts[begin / kTermsPerTask] =
        kernels::normal_tail_sum(fit.common.data() + begin, fit.scale.data() + begin, end - begin, cut);
  });
  kernels::TailSum sum;
  for (const kernels::TailSum& part : parts) {
    sum.value += part.value;
    sum.slope += part.slope;
  }
  return {cut, sum.value, std::log(sum.value), sum.slope / sum.value};
}

/// The cubic through two knots with their slopes.
double log_between(const Knot& low, const Knot& high, double cut) {
  const double width = high.cut - low.cut;
  const double s = (cut - low.cut) / width;
  const double change = high.log_value - low.log_value;
  return low.log_value + s * change +
         s * (1 - s) * ((1 - s) * (low.log_slope * width - change) - s * (high.log_slope * width - change));
}

/// Halves the interval until the cubic predicts its middle, which copes with the steep steps of features
/// that the factors explain almost wholly.
void fill_between(const FactorFit& fit, const Knot& low, const Knot& high, std::span<const double> cuts,
                  std::span<double> values, double tolerance) {
  if (cuts.empty())
    return;
  if (low.value == high.value || cuts.front() == cuts.back()) {
    std::fill(values.begin(), values.end(),
              low.value == high.value ? low.value : knot_at(fit, cuts[0]).value);
    return;
  }
  const Knot middle = knot_at(fit, (low.cut + high.cut) / 2);
  if (middle.cut <= low.cut || middle.cut >= high.cut) {
    std::fill(values.begin(), values.end(), low.value);
    return;
  }
  const double width = high.cut - low.cut;
  const double slope = 1.5 * (high.log_value - low.log_value) / width - (low.log_slope + high.log_slope) / 4;
  // Both fail where V has vanished, as they should.
  const bool fits = std::abs(log_between(low, high, middle.cut) - middle.log_value) < tolerance &&
                    std::abs(slope - middle.log_slope) * width < 10 * tolerance;
  const auto split =
      static_cast<std::size_t>(std::upper_bound(cuts.begin(), cuts.end(), middle.cut) - cuts.begin());
  if (fits) {
    for (std::size_t i = 0; i < cuts.size(); ++i)
      values[i] =
          std::exp(i < split ? log_between(low, middle, cuts[i]) : log_between(middle, high, cuts[i]));
    return;
  }
  fill_between(fit, low, middle, cuts.first(split), values.first(split), tolerance);
  fill_between(fit, middle, high, cuts.subspan(split), values.subspan(split), tolerance);
}

}  // namespace

double expected_false(const FactorFit& fit, double cut) {
  return knot_at(fit, cut).value;
}

std::vector<double> expected_false(const FactorFit& fit, const std::vector<double>& cuts,
                                   Precision precision) {
  std::vector<double> values(cuts.size());
  // The tails of several parts are themselves approximate.
  const bool has_parts = fit.common_parts.size() > 0;
  const double tolerance =
      precision == Precision::Fine ? (has_parts ? 1e-3 : 4e-6) : (has_parts ? 5e-2 : 1e-2);
  if (!cuts.empty())
    fill_between(fit, knot_at(fit, cuts.front()), knot_at(fit, cuts.back()), cuts, values, tolerance);
  return values;
}

}  // namespace multipfa::stats
