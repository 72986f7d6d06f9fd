#include "arrays/value_checks.h"

#include <cmath>
#include <cstddef>
#include <functional>

namespace multipfa::spectra {
namespace {

/// Zero times a value is zero, unless the value is not finite. Four values a step keep the adder busy.
template <typename Value>
bool none_spoils_zero(std::span<const Value> values) {
  const std::size_t quarter = values.size() / 4;
  const Value* data = values.data();
  Value sum = 0;
#pragma omp simd reduction(+ : sum)
  for (std::size_t i = 0; i < quarter; ++i)
    sum += (data[i] * 0 + data[i + quarter] * 0) + (data[i + 2 * quarter] * 0 + data[i + 3 * quarter] * 0);
  for (std::size_t i = 4 * quarter; i < values.size(); ++i)
    sum += data[i] * 0;
  return sum == 0;
}

template <typename Order>
bool finite_and_ordered(std::span<const double> values, Order in_order) {
  if (values.empty())
    return true;
  const double* data = values.data();
  const std::size_t steps = values.size() - 1;
  double falls = 0;
#pragma omp simd reduction(+ : falls)
  for (std::size_t i = 0; i < steps; ++i)
    falls += in_order(data[i], data[i + 1]) ? 0.0 : 1.0;
  return falls == 0 && std::isfinite(values.front()) && std::isfinite(values.back());
}

}  // namespace

bool all_finite(std::span<const float> values) {
  return none_spoils_zero(values);
}
bool all_finite(std::span<const double> values) {
  return none_spoils_zero(values);
}

bool finite_and_sorted(std::span<const double> values) {
  return finite_and_ordered(values, std::less_equal());
}
bool finite_and_rising(std::span<const double> values) {
  return finite_and_ordered(values, std::less());
}

}  // namespace multipfa::spectra
