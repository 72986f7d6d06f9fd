#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <vector>

namespace multipfa::simulate {

/// A seeded generator (SplitMix64). Unlike those of <random>, its distributions are the same on every
/// machine.
class Random {
 public:
  /// Different keys, such as {seed, purpose, patient}, give unrelated streams.
  Random(std::initializer_list<std::uint64_t> keys);

  std::uint64_t bits() {
    std::uint64_t z = state_ += 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }

  /// From 0 to just under 1.
  double uniform() { return static_cast<double>(bits() >> 11) * 0x1p-53; }
  double uniform(double low, double high) { return low + (high - low) * uniform(); }
  /// From 0 to count - 1.
  std::size_t below(std::size_t count) { return bits() % count; }
  double sign() { return (bits() & 1) != 0 ? 1 : -1; }
  double normal();
  /// `count` different numbers below `from`, in random order.
  std::vector<std::size_t> sample(std::size_t count, std::size_t from);

 private:
  std::uint64_t state_ = 0;
  std::optional<double> spare_normal_;
};

/// exp and log from basic arithmetic, since the last digit of the C library's depends on the processor.
double portable_exp(double x);
double portable_log(double x);

}  // namespace multipfa::simulate
