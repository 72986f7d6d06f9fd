#include "shuffle_check.h"

#include <omp.h>

#include <mutex>
#include <utility>

#include "decision.h"
#include "distributions.h"
#include "fdp_bound.h"
#include "multinomial.h"
#include "multipfa/stats/empirical_null.h"
#include "robust_scores.h"
#include "rough_factors.h"

namespace multipfa::stats {
namespace {

/// Shuffles side by side each need a copy of the values. Above this in all, threads share one shuffle.
constexpr Index kMostCopiedBytes = 96 << 20;
/// The chance that a method which is just right draws the warning.
constexpr double kFalseAlarm = 0.01;

TestStatistics shuffled_wald(const Eigen::MatrixXd& values, const PairLayout& layout,
                             const Shuffle& shuffle) {
  const Rows rows = shuffled_rows(layout, shuffle);
  const auto middle = rows.begin() + layout.tested;
  std::vector<Slope> slopes;
  return Multinomial(values, {Rows(rows.begin(), middle), Rows(middle, rows.end())})
      .statistics({0, 1}, slopes);
}

/// The analysis of one shuffle after another.
class ShuffledAnalysis {
 public:
  ShuffledAnalysis(const Eigen::MatrixXd& values, const PairLayout& layout,
                   const std::vector<Shuffle>& shuffles, const TestOptions& options)
      : values_(values), layout_(layout), options_(options), robust_(layout) {
    // With many units a shuffle hardly changes the residuals, so one shuffle's factors nearly fit the rest.
    if (shuffles.empty() || options.method != Method::Robust || layout.pairing() == Pairing::PartlyPaired)
      return;
    if (const TestStatistics first = robust_.statistics(values, shuffles.front());
        first.df >= kFewestDfToRefit) {
      start_ = starting_loadings(first, options.pfa);
      start_features_ = first.features;
    }
  }

  /// `spare` carries memory from one call to the next, since fresh pages cost more than the sums on them.
  Decision operator()(const Shuffle& shuffle, Eigen::MatrixXd& spare) const {
    TestStatistics statistics = options_.method == Method::Robust
                                    ? robust_.statistics(values_, shuffle, std::move(spare))
                                    : shuffled_wald(values_, layout_, shuffle);
    if (options_.null_model == NullModel::Empirical) {
      const EmpiricalNull null = fit_empirical_null(statistics.z).value_or(EmpiricalNull());
      statistics.z = (statistics.z.array() - null.mean) / null.spread;
    }
    const bool refit = start_.size() > 0 && statistics.features == start_features_;
    Decision decision = decide(statistics,
                               refit ? refit_factors(statistics, options_.pfa, start_)
                                     : fit_factors_roughly(statistics, options_.pfa),
                               options_);
    if (options_.method == Method::Robust)
      spare = std::move(statistics.influence);
    return decision;
  }

 private:
  static constexpr double kFewestDfToRefit = 150;

  const Eigen::MatrixXd& values_;
  const PairLayout& layout_;
  const TestOptions& options_;
  RobustScores robust_;
  Eigen::MatrixXd start_;
  std::vector<Index> start_features_;
};

}  // namespace

ShuffleCheck check_by_shuffling(const Eigen::MatrixXd& values, const PairLayout& layout,
                                const std::vector<Shuffle>& shuffles, const std::vector<double>& listed,
                                const TestOptions& options, const std::function<void()>& finished) {
  const ShuffledAnalysis analyse(values, layout, shuffles, options);
  const std::vector<Index> ranks = watched_ranks(values.cols());
  const Index count = std::ssize(shuffles);
  Eigen::MatrixXd shuffled(std::ssize(ranks), count);
  ShuffleCheck check;
  check.shuffles = static_cast<int>(count);
  int meeting_alpha = 0;
  std::mutex tally;
  const Index copied_bytes = 8 * layout.size() * values.cols() * omp_get_max_threads();
  const Index per_thread = (count + omp_get_max_threads() - 1) / omp_get_max_threads();
  parallel_ranges(count, copied_bytes <= kMostCopiedBytes ? per_thread : count, [&](Index begin, Index end) {
    Eigen::MatrixXd spare;
    for (Index b = begin; b < end; ++b) {
      const Decision decision = analyse(shuffles[b], spare);
      shuffled.col(b) = values_at_ranks(decision.strength, ranks);
      const std::lock_guard lock(tally);
      check.with_discoveries += decision.significant.any() ? 1 : 0;
      // A fixed threshold promises no rate, so there only discoveries with a low estimated FDP count.
      const bool promised = !options.threshold || (decision.fdp.array() <= options.alpha).any();
      meeting_alpha += decision.significant.any() && promised ? 1 : 0;
      finished();
    }
  });
  check.too_liberal = binomial_tail(meeting_alpha, check.shuffles, options.alpha) < kFalseAlarm;
  check.fdp_bound = fdp_bound(listed, ranks, shuffled);
  return check;
}

}  // namespace multipfa::stats
