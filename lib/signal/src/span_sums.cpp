#include "multipfa/signal/span_sums.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "span_sums.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h has to come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace multipfa::signal::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Doubles = hn::ScalableTag<double>;

HWY_INLINE hn::Vec<Doubles> load_doubles(const double* values) {
  return hn::LoadU(Doubles(), values);
}

HWY_INLINE hn::Vec<Doubles> load_doubles(const float* values) {
  return hn::PromoteTo(Doubles(), hn::LoadU(hn::Rebind<float, Doubles>(), values));
}

HWY_INLINE double lane_sum(hn::Vec<Doubles> vector) {
  return hn::GetLane(hn::SumOfLanes(Doubles(), vector));
}

template <typename Value>
HWY_INLINE void sum_each(std::span<const Value> intensity, std::span<const Span> spans, double* sums) {
  const Doubles tag;
  const std::size_t lanes = hn::Lanes(tag);
  const Value* values = intensity.data();
  for (const Span& span : spans) {
    auto vector = hn::Zero(tag);
    std::size_t point = span.begin;
    for (; point + lanes <= span.end; point += lanes)
      vector = hn::Add(vector, load_doubles(values + point));
    double sum = 0;
    if (point + lanes <= intensity.size()) {
      const auto inside = hn::FirstN(tag, span.end - point);
      vector = hn::Add(vector, hn::IfThenElseZero(inside, load_doubles(values + point)));
    } else {
      for (; point < span.end; ++point)
        sum += values[point];
    }
    if (span.before > 0)
      sum += span.before * values[span.begin - 1];
    if (span.after > 0)
      sum += span.after * values[span.end];
    *sums++ = sum + lane_sum(vector);
  }
}

template <typename Value>
HWY_INLINE Totals total(const Value* values, const Span& span) {
  const Doubles tag;
  const std::size_t lanes = hn::Lanes(tag);
  const auto zero = hn::Zero(tag);
  // Two sets of sums, so that one addition need not wait for the last.
  auto positive_a = zero, positive_b = zero, squares_a = zero, squares_b = zero, lowest = zero;
  std::size_t point = span.begin;
  for (; point + 2 * lanes <= span.end; point += 2 * lanes) {
    const auto a = load_doubles(values + point);
    const auto b = load_doubles(values + point + lanes);
    positive_a = hn::Add(positive_a, hn::Max(a, zero));
    positive_b = hn::Add(positive_b, hn::Max(b, zero));
    squares_a = hn::MulAdd(a, a, squares_a);
    squares_b = hn::MulAdd(b, b, squares_b);
    lowest = hn::Min(lowest, hn::Min(a, b));
  }
  Totals totals{lane_sum(hn::Add(positive_a, positive_b)), lane_sum(hn::Add(squares_a, squares_b)),
                static_cast<double>(point - span.begin), !hn::AllFalse(tag, hn::Lt(lowest, zero))};
  const auto add = [&totals](double value, double share) {
    totals.positive += share * std::max(value, 0.0);
    totals.squares += share * value * value;
    totals.points += share;
    totals.has_negative = totals.has_negative || value < 0;
  };
  for (; point < span.end; ++point)
    add(values[point], 1);
  if (span.before > 0)
    add(values[span.begin - 1], span.before);
  if (span.after > 0)
    add(values[span.end], span.after);
  return totals;
}

void sum_any(const spectra::Intensities& intensity, std::span<const Span> spans, double* sums) {
  if (intensity.index() == 0)
    sum_each(std::get<0>(intensity), spans, sums);
  else
    sum_each(std::get<1>(intensity), spans, sums);
}

void total_any(const spectra::Intensities& intensity, const Span& span, Totals& totals) {
  totals = intensity.index() == 0 ? total(std::get<0>(intensity).data(), span)
                                  : total(std::get<1>(intensity).data(), span);
}

}  // namespace multipfa::signal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace multipfa::signal {

HWY_EXPORT(sum_any);
HWY_EXPORT(total_any);

void sum_spans(const spectra::Intensities& intensity, std::span<const Span> spans, double* sums) {
  HWY_DYNAMIC_DISPATCH(sum_any)(intensity, spans, sums);
}

Totals span_totals(const spectra::Intensities& intensity, const Span& span) {
  Totals totals;
  HWY_DYNAMIC_DISPATCH(total_any)(intensity, span, totals);
  return totals;
}

}  // namespace multipfa::signal
#endif
