#include "multipfa/simulate/random.h"

#include <cmath>
#include <numbers>
#include <numeric>
#include <stdexcept>
#include <utility>

namespace multipfa::simulate {

Random::Random(std::initializer_list<std::uint64_t> keys) {
  for (const std::uint64_t key : keys) {
    state_ ^= key;
    state_ = bits();
  }
}

double Random::normal() {
  if (const auto spare = std::exchange(spare_normal_, std::nullopt))
    return *spare;
  while (true) {
    const double u = uniform(-1, 1);
    const double v = uniform(-1, 1);
    const double square = u * u + v * v;
    if (square > 0 && square < 1) {
      const double scale = std::sqrt(-2 * portable_log(square) / square);
      spare_normal_ = v * scale;
      return u * scale;
    }
  }
}

std::vector<std::size_t> Random::sample(std::size_t count, std::size_t from) {
  if (count > from)
    throw std::invalid_argument("a sample cannot be larger than what it is drawn from");
  std::vector<std::size_t> numbers(from);
  std::iota(numbers.begin(), numbers.end(), 0);
  for (std::size_t i = 0; i < count; ++i)
    std::swap(numbers[i], numbers[i + below(from - i)]);
  numbers.resize(count);
  return numbers;
}

double portable_exp(double x) {
  if (x < -700)
    return 0;
  const double doublings = std::floor(x / std::numbers::ln2 + 0.5);
  const double rest = x - doublings * std::numbers::ln2;
  double sum = 1;
#pragma GCC unroll 12
  for (int n = 12; n >= 1; --n)
    sum = 1 + sum * (rest * (1.0 / n));
  return std::ldexp(sum, static_cast<int>(doublings));
}

double portable_log(double x) {
  int exponent = 0;
  const double mantissa = std::frexp(x, &exponent) * std::numbers::sqrt2;
  const double ratio = (mantissa - 1) / (mantissa + 1);
  double sum = 0;
#pragma GCC unroll 9
  for (int n = 17; n >= 1; n -= 2)
    sum = 1.0 / n + sum * (ratio * ratio);
  return 2 * ratio * sum + (exponent - 0.5) * std::numbers::ln2;
}

}  // namespace multipfa::simulate
