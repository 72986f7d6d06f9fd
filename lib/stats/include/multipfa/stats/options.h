#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "multipfa/io/released.h"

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

/// Some of one feature's signal may be another's, such as what is left of a neighbour's tail.
struct Spill {
  /// What `share` tells of that part.
  enum class Kind {
    /// Its standard error.
    Error,
    /// The most that it can be. It counts where the two differ the same way, unless they clearly vary on
    /// their own.
    Bound,
    /// Its size, with a sign. It counts only where that part would explain the difference of `into`.
    Signed
  };

  std::size_t into = 0;
  std::size_t from = 0;
  /// Relative to the mean size of `into`.
  double share = 0;
  Kind kind = Kind::Error;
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
  /// Where `from` differs, `moderated` adds the difference that it may cause to the error of `into`.
  std::vector<Spill> spills = {};
  /// An error of every difference that more units do not shrink, as a share of the spread between units.
  /// Only `moderated` allows for it.
  double bias = 0;

  MULTIPFA_BINDS(method, pfa, alpha, threshold, null_model, reject_on, shuffles, seed, effects,
                 progress MULTIPFA_SINCE_1_1(keep_scale))
};

}  // namespace multipfa::stats
