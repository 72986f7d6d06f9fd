#pragma once

#include <cstddef>

/// The inner loops, compiled for several instruction sets; the best that the processor has is used.
namespace multipfa::stats::kernels {

/// No vector holds more values than this.
inline constexpr std::ptrdiff_t kLanes = 8;
/// The rows of one tile of add_gram.
inline constexpr std::ptrdiff_t kTile = 2 * kLanes;

constexpr std::ptrdiff_t round_up(std::ptrdiff_t count, std::ptrdiff_t step) {
  return (count + step - 1) / step * step;
}

struct TailSum {
  double value = 0;
  /// The derivative by the cut.
  double slope = 0;
};

/// The sum over j of P(|common[j] + N(0, 1) / scale[j]| > cut).
TailSum normal_tail_sum(const double* common, const double* scale, std::ptrdiff_t count, double cut);

/// Replaces each value x by asinh(u), with u = factor x. Returns the sum of u / sqrt(1 + u^2).
double scaled_asinh(double* values, std::ptrdiff_t count, double factor);

/// One feature in a multinomial logit with `m` classes and a reference class.
struct LogitData {
  /// The feature, and each row's class from 0 to m. Both are finite up to round_up(rows, kLanes).
  const double* x = nullptr;
  const double* classes = nullptr;
  std::ptrdiff_t rows = 0;
  std::ptrdiff_t m = 0;
};

/// Returns the log-likelihood of `theta`: m intercepts, then m slopes. Fills `probabilities` (m runs of
/// round_up(rows, kLanes)), the gradient (2m) and the information (2m x 2m).
double logit_sums(const LogitData& data, const double* theta, double* probabilities, double* gradient,
                  double* information);

/// Adds A v to `out`, for a column-major A.
void add_product(const double* a, std::ptrdiff_t rows, std::ptrdiff_t columns, const double* v, double* out);

/// Adds A A' v to `out`, for a column-major A.
void add_gram_product(const double* a, std::ptrdiff_t rows, std::ptrdiff_t columns, const double* v,
                      double* out);

/// Sets `out` to A' v, for a column-major A.
void transposed_product(const double* a, std::ptrdiff_t rows, std::ptrdiff_t columns, const double* v,
                        double* out);
void transposed_product(const float* a, std::ptrdiff_t rows, std::ptrdiff_t columns, const float* v,
                        float* out);

/// Adds A A' to the lower triangle of `gram`, which is square with round_up(rows, kTile) rows. Entries
/// just above the diagonal are overwritten too.
void add_gram(const double* a, std::ptrdiff_t rows, std::ptrdiff_t columns, double* gram);
void add_gram(const double* a, std::ptrdiff_t rows, std::ptrdiff_t columns, float* gram);

}  // namespace multipfa::stats::kernels
