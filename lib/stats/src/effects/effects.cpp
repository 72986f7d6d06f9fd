#include "effects/effects.h"

#include <hwy/contrib/sort/vqsort.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "effects/firth.h"

namespace multipfa::stats {
namespace {

/// The number of pairs of a value of `a` and a smaller one of `b`; both rise.
Index count_wins(std::span<const double> a, std::span<const double> b) {
  Index wins = 0;
  std::size_t i = 0;
  std::size_t below = 0;
  // No branches on the values, which the processor could not predict.
  while (i < a.size() && below < b.size()) {
    const auto smaller = static_cast<std::size_t>(b[below] < a[i]);
    wins += static_cast<Index>(smaller * (a.size() - i));
    below += smaller;
    i += 1 - smaller;
  }
  return wins;
}

double share_detected(std::span<const double> sorted) {
  return static_cast<double>(std::ssize(sorted) - std::ranges::count(sorted, 0.0)) /
         static_cast<double>(sorted.size());
}

FeatureEffect describe_values(const double* column, const Layout& layout, const hwy::Sorter& sort,
                              Eigen::VectorXd& values) {
  const double factor = gather_scaled(column, layout.rows, values);
  FeatureEffect effect;
  effect.mean_class = values.head(layout.tested).mean() / factor;
  effect.mean_baseline = values.tail(layout.baseline).mean() / factor;
  if (effect.mean_class > 0 && effect.mean_baseline > 0)
    effect.log2_fold_change = std::log2(effect.mean_class) - std::log2(effect.mean_baseline);
  const std::span<double> tested(values.data(), layout.tested);
  const std::span<double> baseline(values.data() + layout.tested, layout.baseline);
  // The vector sort asks the system for a random seed, which costs more than sorting a few values.
  constexpr std::size_t kFewestForVectors = 32;
  for (const std::span<double> some : {tested, baseline}) {
    if (some.size() < kFewestForVectors)
      std::ranges::sort(some);
    else
      sort(some.data(), some.size(), hwy::SortAscending());
  }
  effect.detected_class = share_detected(tested);
  effect.detected_baseline = share_detected(baseline);
  const Index all = layout.tested * layout.baseline;
  effect.auc = static_cast<double>(all + count_wins(tested, baseline) - count_wins(baseline, tested)) /
               static_cast<double>(2 * all);
  return effect;
}

}  // namespace

std::vector<FeatureEffect> describe_effects(const Eigen::MatrixXd& values, const Layout& layout,
                                            const std::vector<Slope>& slopes,
                                            const std::vector<FeatureTest>& tests) {
  std::vector<FeatureEffect> effects(values.cols());
  parallel_ranges(values.cols(), kFeaturesPerTask, [&](Index begin, Index end) {
    const hwy::Sorter sort;
    Eigen::VectorXd buffer;
    for (Index j = begin; j < end; ++j) {
      const double* column = values.col(j).data();
      Slope slope = slopes[j].status == Status::Separated ? firth_slope(column, layout) : slopes[j];
      // The values vary, but pairs or covariates explain all of it.
      if (slope.status == Status::Ok && !tests.empty() && std::isnan(tests[j].z))
        slope = {.status = Status::Constant};
      effects[j] = describe_values(column, layout, sort, buffer);
      effects[j].beta = slope.beta;
      effects[j].beta_se = slope.error;
      effects[j].status = slope.status;
    }
  });
  return effects;
}

}  // namespace multipfa::stats
