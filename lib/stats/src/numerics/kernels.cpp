#include "numerics/kernels.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "numerics/kernels.cpp"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h.
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

#ifndef MULTIPFA_KERNELS_COMMON
#define MULTIPFA_KERNELS_COMMON
namespace multipfa::stats::kernels {
namespace {

using Size = std::ptrdiff_t;

/// Beyond this, the normal tail is too small for a double.
constexpr double kFarthest = 37.5;
constexpr double kBend = 4;
constexpr double kLowestRatio = kBend / (kBend + kFarthest);
constexpr int kTerms = 20;

/// The upper tail at x >= 0 is exp(-x^2 / 2) r f(r), with r = kBend / (kBend + x) and a gentle f. This is
/// the Chebyshev series of f, from the C library's erfc.
const std::array<double, kTerms>& tail_series() {
  static const auto series = [] {
    std::array<double, kTerms> terms{};
    for (int node = 0; node < kTerms; ++node) {
      const double angle = std::numbers::pi * (node + 0.5) / kTerms;
      const double r = kLowestRatio + (1 - kLowestRatio) * (std::cos(angle) + 1) / 2;
      const double x = kBend / r - kBend;
      const double f = std::erfc(x / std::numbers::sqrt2) / 2 * std::exp(x * x / 2) / r;
      for (int k = 0; k < kTerms; ++k)
        terms[k] += (k == 0 ? 1 : 2) * f * std::cos(k * angle) / kTerms;
    }
    return terms;
  }();
  return series;
}

}  // namespace
}  // namespace multipfa::stats::kernels
#endif

HWY_BEFORE_NAMESPACE();
namespace multipfa::stats::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, kLanes>;
using Vector = hn::Vec<Tag>;

HWY_INLINE double total(Vector v) {
  return hn::GetLane(hn::SumOfLanes(Tag(), v));
}

/// exp of values up to 0, stopping short of the denormal numbers, which are slow.
HWY_INLINE Vector decay(Vector x) {
  const Tag d;
  const Vector lowest = hn::Set(d, -kFarthest * kFarthest / 2);
  return hn::IfThenZeroElse(hn::Le(x, lowest), hn::Exp(d, hn::Max(x, lowest)));
}

/// Returns P(N(0, 1) > x) and sets `bell` to exp(-x^2 / 2).
HWY_INLINE Vector upper_tail(Vector x, const double* series, Vector& bell) {
  const Tag d;
  const Vector size = hn::Min(hn::Abs(x), hn::Set(d, kFarthest));
  bell = decay(hn::Mul(hn::Mul(size, size), hn::Set(d, -0.5)));
  const Vector r = hn::Div(hn::Set(d, kBend), hn::Add(size, hn::Set(d, kBend)));
  const Vector s =
      hn::MulSub(r, hn::Set(d, 2 / (1 - kLowestRatio)), hn::Set(d, (1 + kLowestRatio) / (1 - kLowestRatio)));
  const Vector twice = hn::Add(s, s);
  Vector last = hn::Zero(d);
  Vector before = hn::Zero(d);
#pragma GCC unroll 20
  for (int k = kTerms - 1; k > 0; --k) {
    const Vector next = hn::MulAdd(twice, last, hn::Sub(hn::Set(d, series[k]), before));
    before = last;
    last = next;
  }
  const Vector f = hn::MulAdd(s, last, hn::Sub(hn::Set(d, series[0]), before));
  const Vector tail = hn::Mul(hn::Mul(f, r), bell);
  return hn::IfThenElse(hn::Lt(x, hn::Zero(d)), hn::Sub(hn::Set(d, 1), tail), tail);
}

HWY_INLINE Vector load_some(const double* values, Size left) {
  const Tag d;
  if (left >= static_cast<Size>(hn::Lanes(d)))
    return hn::LoadU(d, values);
  std::array<double, kLanes> padded{};
  std::copy_n(values, left, padded.begin());
  return hn::LoadU(d, padded.data());
}

void tail_sum(const double* common, const double* scale, Size count, double cut, TailSum* sum) {
  const Tag d;
  const auto lanes = static_cast<Size>(hn::Lanes(d));
  const double* series = tail_series().data();
  Vector value = hn::Zero(d);
  Vector slope = hn::Zero(d);
  for (Size j = 0; j < count; j += lanes) {
    const Vector a = load_some(scale + j, count - j);
    const Vector eta = load_some(common + j, count - j);
    Vector bell_up = hn::Zero(d);
    Vector bell_down = hn::Zero(d);
    const Vector up = upper_tail(hn::Mul(a, hn::Sub(hn::Set(d, cut), eta)), series, bell_up);
    const Vector down = upper_tail(hn::Mul(a, hn::Add(hn::Set(d, cut), eta)), series, bell_down);
    value = hn::Add(value, hn::IfThenElseZero(hn::FirstN(d, std::min(lanes, count - j)), hn::Add(up, down)));
    slope = hn::MulAdd(a, hn::Add(bell_up, bell_down), slope);
  }
  *sum = {total(value), -total(slope) / std::sqrt(2 * std::numbers::pi)};
}

double asinh_in_place(double* values, Size count, double factor) {
  const Tag d;
  const auto lanes = static_cast<Size>(hn::Lanes(d));
  Vector slopes = hn::Zero(d);
  for (Size i = 0; i < count; i += lanes) {
    const Vector u = hn::Mul(load_some(values + i, count - i), hn::Set(d, factor));
    const Vector root = hn::Sqrt(hn::MulAdd(u, u, hn::Set(d, 1)));
    slopes = hn::Add(slopes, hn::Div(u, root));
    // The logarithm would round a tiny u to 0, where it must keep its sign.
    const Vector result = hn::IfThenElse(hn::Lt(hn::Abs(u), hn::Set(d, 1e-6)), u,
                                         hn::CopySign(hn::Log(d, hn::Add(hn::Abs(u), root)), u));
    if (count - i >= lanes) {
      hn::StoreU(result, d, values + i);
    } else {
      std::array<double, kLanes> last{};
      hn::StoreU(result, d, last.data());
      std::copy_n(last.begin(), count - i, values + i);
    }
  }
  return total(slopes);
}

double logit_probabilities(const LogitData& data, const double* theta, double* probabilities) {
  const Tag d;
  const auto lanes = static_cast<Size>(hn::Lanes(d));
  const Size stride = round_up(data.rows, kLanes);
  Vector likelihood = hn::Zero(d);
  // The sums lie between 1 and m + 1, so many can be multiplied before one logarithm is taken.
  Vector product = hn::Set(d, 1);
  for (Size i = 0; i < data.rows; i += lanes) {
    const Vector x = hn::LoadU(d, data.x + i);
    const Vector classes = hn::LoadU(d, data.classes + i);
    Vector highest = hn::Zero(d);
    Vector own = hn::Zero(d);
    for (Size a = 0; a < data.m; ++a) {
      const Vector logit = hn::MulAdd(x, hn::Set(d, theta[data.m + a]), hn::Set(d, theta[a]));
      hn::StoreU(logit, d, probabilities + a * stride + i);
      highest = hn::Max(highest, logit);
      own = hn::IfThenElse(hn::Eq(classes, hn::Set(d, static_cast<double>(a))), logit, own);
    }
    Vector sum = decay(hn::Neg(highest));
    for (Size a = 0; a < data.m; ++a) {
      const Vector odds = decay(hn::Sub(hn::LoadU(d, probabilities + a * stride + i), highest));
      hn::StoreU(odds, d, probabilities + a * stride + i);
      sum = hn::Add(sum, odds);
    }
    const auto real = hn::FirstN(d, std::min(lanes, data.rows - i));
    const Vector share = hn::IfThenElseZero(real, hn::Div(hn::Set(d, 1), sum));
    for (Size a = 0; a < data.m; ++a) {
      double* at = probabilities + a * stride + i;
      hn::StoreU(hn::Mul(hn::LoadU(d, at), share), d, at);
    }
    likelihood = hn::Add(likelihood, hn::IfThenElseZero(real, hn::Sub(own, highest)));
    product = hn::IfThenElse(real, hn::Mul(product, sum), product);
    if ((i + lanes) % (4 * kLanes) == 0 || i + lanes >= data.rows) {
      likelihood = hn::Sub(likelihood, hn::Log(d, product));
      product = hn::Set(d, 1);
    }
  }
  return total(likelihood);
}

void logit_derivatives(const LogitData& data, const double* probabilities, double* gradient,
                       double* information) {
  const Tag d;
  const auto lanes = static_cast<Size>(hn::Lanes(d));
  const Size stride = round_up(data.rows, kLanes);
  const Size m = data.m;
  const auto set = [&](Size row, Size column, double value) {
    information[row + 2 * m * column] = information[column + 2 * m * row] = value;
  };
  for (Size a = 0; a < m; ++a) {
    Vector level = hn::Zero(d);
    Vector trend = hn::Zero(d);
    for (Size i = 0; i < data.rows; i += lanes) {
      const auto member = hn::And(hn::Eq(hn::LoadU(d, data.classes + i), hn::Set(d, static_cast<double>(a))),
                                  hn::FirstN(d, std::min(lanes, data.rows - i)));
      const Vector residual =
          hn::Sub(hn::IfThenElseZero(member, hn::Set(d, 1)), hn::LoadU(d, probabilities + a * stride + i));
      level = hn::Add(level, residual);
      trend = hn::MulAdd(residual, hn::LoadU(d, data.x + i), trend);
    }
    gradient[a] = total(level);
    gradient[m + a] = total(trend);
    for (Size b = 0; b <= a; ++b) {
      const Vector same = hn::Set(d, a == b ? 1 : 0);
      Vector plain = hn::Zero(d);
      Vector linear = hn::Zero(d);
      Vector square = hn::Zero(d);
      for (Size i = 0; i < data.rows; i += lanes) {
        const Vector x = hn::LoadU(d, data.x + i);
        const Vector weight = hn::Mul(hn::LoadU(d, probabilities + a * stride + i),
                                      hn::Sub(same, hn::LoadU(d, probabilities + b * stride + i)));
        const Vector weighted = hn::Mul(weight, x);
        plain = hn::Add(plain, weight);
        linear = hn::Add(linear, weighted);
        square = hn::MulAdd(weighted, x, square);
      }
      set(a, b, total(plain));
      set(m + a, b, total(linear));
      set(a, m + b, total(linear));
      set(m + a, m + b, total(square));
    }
  }
}

}  // namespace multipfa::stats::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace multipfa::stats::kernels {

HWY_EXPORT(tail_sum);
HWY_EXPORT(asinh_in_place);
HWY_EXPORT(logit_probabilities);
HWY_EXPORT(logit_derivatives);

TailSum normal_tail_sum(const double* common, const double* scale, Size count, double cut) {
  TailSum sum;
  HWY_DYNAMIC_DISPATCH(tail_sum)(common, scale, count, cut, &sum);
  return sum;
}

double scaled_asinh(double* values, Size count, double factor) {
  return HWY_DYNAMIC_DISPATCH(asinh_in_place)(values, count, factor);
}

double logit_sums(const LogitData& data, const double* theta, double* probabilities, double* gradient,
                  double* information) {
  const double likelihood = HWY_DYNAMIC_DISPATCH(logit_probabilities)(data, theta, probabilities);
  HWY_DYNAMIC_DISPATCH(logit_derivatives)(data, probabilities, gradient, information);
  return likelihood;
}

}  // namespace multipfa::stats::kernels
#endif
