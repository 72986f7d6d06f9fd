#include "checks/shuffle_check.h"

#include <omp.h>

#include <mutex>
#include <utility>

#include "checks/fdp_bound.h"
#include "checks/shuffle_plan.h"
#include "factors/decision.h"
#include "factors/rough_factors.h"
#include "multipfa/stats/empirical_null.h"
#include "numerics/distributions.h"

namespace multipfa::stats {
namespace {

/// Shuffles side by side each need a copy of the values. Above this in all, threads share one shuffle.
constexpr Index kMostCopiedBytes = 96 << 20;
/// The chance that a method which is just right draws the warning.
constexpr double kFalseAlarm = 0.01;

/// The analysis of one shuffle after another.
class ShuffledAnalysis {
 public:
  ShuffledAnalysis(const QuestionTest& test, const Layout& layout, const std::vector<Shuffle>& shuffles,
                   const TestOptions& options)
      : test_(test),
        options_(options),
        precision_(method_info(options.method).guards == Guards::Full ? Precision::Rough : Precision::Fine) {
    // With many units a shuffle hardly changes the residuals, so one shuffle's factors nearly fit the rest.
    if (shuffles.empty() || !method_info(options.method).linear_model ||
        layout.pairing() == Pairing::PartlyPaired)
      return;
    if (const TestStatistics first = test.shuffled(shuffles.front(), {}); first.df >= kFewestDfToRefit) {
      start_ = starting_loadings(first, options.pfa);
      start_features_ = first.features;
    } else if (precision_ == Precision::Rough) {
      usual_factors_ = fit_factors_roughly(first, options.pfa).loadings.cols();
    }
  }

  /// `spare` carries memory from one call to the next, since fresh pages cost more than the sums on them.
  Decision operator()(const Shuffle& shuffle, Eigen::MatrixXd& spare) const {
    TestStatistics statistics = test_.shuffled(shuffle, std::move(spare));
    if (options_.null_model == NullModel::Empirical) {
      const EmpiricalNull null = fit_empirical_null(statistics.z).value_or(EmpiricalNull());
      statistics.z = (statistics.z.array() - null.mean) / null.spread;
    }
    const bool refit = start_.size() > 0 && statistics.features == start_features_;
    Decision decision = decide(statistics,
                               refit ? refit_factors(statistics, options_.pfa, start_)
                                     : fit_factors_roughly(statistics, options_.pfa, usual_factors_),
                               options_, precision_);
    spare = std::move(statistics.influence);
    return decision;
  }

 private:
  /// A shuffle changes about 2 / df of the residuals, which from here on hardly moves the loadings.
  static constexpr double kFewestDfToRefit = 150;

  const QuestionTest& test_;
  const TestOptions& options_;
  /// Rough would do for all, but the released methods keep their numbers.
  Precision precision_;
  Eigen::MatrixXd start_;
  std::vector<Index> start_features_;
  std::optional<Index> usual_factors_;
};

/// The most shuffles with a discovery that chance explains, if each has one with the chance alpha.
int allowed_by_chance(int shuffles, double alpha) {
  int allowed = static_cast<int>(alpha * shuffles);
  while (allowed < shuffles && binomial_tail(allowed + 1, shuffles, alpha) >= kFalseAlarm)
    ++allowed;
  return allowed;
}

}  // namespace

ShuffleCheck check_by_shuffling(const QuestionTest& test, const Layout& layout, Index features, int wanted,
                                const Decision& real, const TestOptions& options,
                                const std::function<void()>& finished) {
  ShuffleCheck check;
  check.shuffles = wanted;
  const bool bounded = check.shuffles >= kFewestShufflesForBound;
  const bool given_factors =
      method_info(options.method).guards == Guards::Full && options.reject_on == RejectOn::Raw;
  // Each asked column has its own factors and scale to find, so several leave little time for extra shuffles.
  const int columns = static_cast<int>(layout.asked.cols());
  const int extra = bounded && given_factors && real.significant.any()
                        ? extra_shuffles(layout.size(), features, check.shuffles) / (columns * columns)
                        : 0;
  const std::vector<Shuffle> shuffles = draw_shuffles(layout, check.shuffles + extra, options.seed);
  const Index count = std::ssize(shuffles);
  const auto bound =
      given_factors ? bound_given_factors(real, options, count) : bound_by_envelope(real, features, count);
  const ShuffledAnalysis analyse(test, layout, shuffles, options);
  std::mutex tally;
  const Index copied_bytes = 8 * layout.size() * features * omp_get_max_threads();
  const Index per_thread = (count + omp_get_max_threads() - 1) / omp_get_max_threads();
  parallel_ranges(count, copied_bytes <= kMostCopiedBytes ? per_thread : count, [&](Index begin, Index end) {
    Eigen::MatrixXd spare;
    for (Index b = begin; b < end; ++b) {
      const Decision decision = analyse(shuffles[b], spare);
      bound->add(b, decision);
      if (b >= check.shuffles)
        continue;
      const std::lock_guard lock(tally);
      check.with_discoveries += decision.significant.any() ? 1 : 0;
      // A fixed threshold promises no rate, so there only discoveries with a low estimated FDP count.
      const bool promised = !options.threshold || (decision.fdp.array() <= options.alpha).any();
      check.meeting_alpha += decision.significant.any() && promised ? 1 : 0;
      finished();
    }
  });
  check.allowed = allowed_by_chance(check.shuffles, options.alpha);
  check.too_liberal = check.meeting_alpha > check.allowed;
  if (bounded)
    check.fdp_bound = bound->value();
  return check;
}

}  // namespace multipfa::stats
