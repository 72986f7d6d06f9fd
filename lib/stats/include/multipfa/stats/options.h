#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>

namespace multipfa::stats {

enum class Method { Robust, Published, Moderated };
enum class Regression { L1, L2 };
enum class NullModel { Theoretical, Empirical };
enum class RejectOn { Raw, Adjusted };

struct PfaOptions {
  /// Number of common factors; chosen from the eigenvalues when empty.
  std::optional<int> factors;
  Regression regression = Regression::L1;
};

struct TestOptions {
  Method method = Method::Moderated;
  PfaOptions pfa;
  /// The level that the estimated FDP may reach.
  double alpha = 0.1;
  /// A fixed p-value threshold, used in place of alpha.
  std::optional<double> threshold;
  NullModel null_model = NullModel::Theoretical;
  RejectOn reject_on = RejectOn::Raw;
  /// Label shuffles for each pair; 100, or fewer for a very large study, when empty. 0 turns the check off.
  std::optional<int> shuffles;
  std::uint64_t seed = 1;
  /// Whether to fill PairResult::effects, which the decisions do not need.
  bool effects = true;
  /// Told of finished shuffles, from one thread at a time.
  std::function<void(std::size_t done, std::size_t total)> progress;
  /// The values are on a scale that the user chose, so no method takes one out between the classes.
  bool keep_scale = false;
};

}  // namespace multipfa::stats
