#include "shuffle_check.h"

#include <omp.h>

#include <mutex>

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

Decision decide_on_shuffle(TestStatistics statistics, const TestOptions& options) {
  if (options.null_model == NullModel::Empirical) {
    const EmpiricalNull null = fit_empirical_null(statistics.z).value_or(EmpiricalNull());
    statistics.z = (statistics.z.array() - null.mean) / null.spread;
  }
  return decide(statistics, fit_factors_roughly(statistics, options.pfa), options);
}

}  // namespace

ShuffleCheck check_by_shuffling(const Eigen::MatrixXd& values, const PairLayout& layout,
                                const std::vector<Shuffle>& shuffles, const std::vector<double>& listed,
                                const TestOptions& options, const std::function<void()>& finished) {
  const RobustScores robust(layout);
  const std::vector<Index> ranks = watched_ranks(values.cols());
  const Index count = std::ssize(shuffles);
  Eigen::MatrixXd shuffled(std::ssize(ranks), count);
  ShuffleCheck check;
  check.shuffles = static_cast<int>(count);
  int meeting_alpha = 0;
  std::mutex tally;
  const Index copied_bytes = 8 * layout.size() * values.cols() * omp_get_max_threads();
  parallel_ranges(count, copied_bytes <= kMostCopiedBytes ? 1 : count, [&](Index begin, Index end) {
    for (Index b = begin; b < end; ++b) {
      const Decision decision =
          decide_on_shuffle(options.method == Method::Robust ? robust.statistics(values, shuffles[b])
                                                             : shuffled_wald(values, layout, shuffles[b]),
                            options);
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
