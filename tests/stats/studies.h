#pragma once

#include <Eigen/Core>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <random>
#include <string>
#include <vector>

#include "multipfa/stats/compare.h"

namespace multipfa::stats {

/// Standard normal values that are the same with every standard library.
inline Eigen::MatrixXd noise(Eigen::Index rows, Eigen::Index columns, std::uint64_t seed = 1) {
  std::mt19937_64 random(seed);
  const auto uniform = [&] { return (static_cast<double>(random() >> 11) + 0.5) * 0x1p-53; };
  Eigen::MatrixXd values(rows, columns);
  for (Eigen::Index i = 0; i < values.size(); ++i) {
    const double radius = std::sqrt(-2 * std::log(uniform()));
    values.data()[i] = radius * std::cos(2 * std::numbers::pi * uniform());
  }
  return values;
}

/// Noise plus common factors.
inline Eigen::MatrixXd correlated_noise(Eigen::Index rows, Eigen::Index columns, Eigen::Index factors,
                                        std::uint64_t seed = 1) {
  return noise(rows, columns, seed) +
         noise(rows, factors, ~seed).lazyProduct(noise(factors, columns, seed << 20));
}

/// Irregular values from a formula, so that other programs can work out what to expect of them.
inline Eigen::MatrixXd waves(Eigen::Index rows, Eigen::Index columns) {
  Eigen::MatrixXd values(rows, columns);
  for (int i = 0; i < rows; ++i) {
    for (int j = 0; j < columns; ++j)
      values(i, j) =
          std::sin((i + 1.0) * (i + 2) * (j + 1)) + std::cos(3 * i + 1) * std::sin(j + 1) + i * j / 300.0;
  }
  return values;
}

/// Classes named a, b, c... of these sizes, one after another.
inline Design independent_design(const std::vector<int>& sizes) {
  Design design;
  for (const int size : sizes) {
    const auto number = static_cast<int>(design.class_names.size());
    design.classes.insert(design.classes.end(), size, number);
    design.class_names.emplace_back(1, static_cast<char>('a' + number));
  }
  return design;
}

/// Two classes that each start with the same `pairs` units.
inline Design paired_design(int pairs, int only_a = 0, int only_b = 0) {
  Design design = independent_design({pairs + only_a, pairs + only_b});
  for (int i = 0; i < pairs + only_a; ++i)
    design.units.push_back(i);
  for (int i = 0; i < pairs + only_b; ++i)
    design.units.push_back(i < pairs ? i : i + only_a);
  return design;
}

/// Noise plus an effect of each unit with this standard deviation.
inline Eigen::MatrixXd patient_noise(const Design& design, Eigen::Index columns, double spread,
                                     std::uint64_t seed = 1) {
  const Eigen::Index rows = std::ssize(design.units);
  Eigen::MatrixXd values = noise(rows, columns, seed);
  const Eigen::MatrixXd patients = noise(rows, columns, ~seed);
  for (Eigen::Index i = 0; i < rows; ++i)
    values.row(i) += spread * patients.row(design.units[i]);
  return values;
}

inline TestOptions unshuffled(Method method = Method::Robust) {
  TestOptions options;
  options.method = method;
  options.shuffles = 0;
  return options;
}

/// Class a against class b.
inline PairResult compare_two(const Eigen::MatrixXd& values, const Design& design,
                              const TestOptions& options = unshuffled()) {
  return compare_classes(values, design, {{0, 1}}, options).front();
}

inline std::size_t found_among_first(const PairResult& result, std::size_t count) {
  std::size_t found = 0;
  for (std::size_t j = 0; j < count; ++j)
    found += result.tests[j].significant ? 1 : 0;
  return found;
}

}  // namespace multipfa::stats
