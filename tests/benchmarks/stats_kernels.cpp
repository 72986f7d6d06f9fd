#include <benchmark/benchmark.h>

#include "../stats/studies.h"
#include "multipfa/stats/fdp.h"

namespace multipfa::stats {
namespace {

/// Three classes and three common factors, with the units and the features as the case's arguments.
struct TimedStudy {
  explicit TimedStudy(const benchmark::State& state)
      : third(static_cast<int>(state.range(0) / 3)),
        design(independent_design({third, third, static_cast<int>(state.range(0)) - 2 * third})),
        values(correlated_noise(state.range(0), state.range(1), 3)) {}

  TestStatistics statistics(Method method) const { return test_statistics(values, design, {0, 2}, method); }

  int third;
  Design design;
  Eigen::MatrixXd values;
};

void stats_z(benchmark::State& state, Method method) {
  const TimedStudy study(state);
  for ([[maybe_unused]] auto _ : state)
    benchmark::DoNotOptimize(study.statistics(method));
}

void stats_factors(benchmark::State& state) {
  const TestStatistics statistics = TimedStudy(state).statistics(Method::Robust);
  for ([[maybe_unused]] auto _ : state)
    benchmark::DoNotOptimize(fit_factors(statistics, {}));
}

void stats_normal_tail_sums(benchmark::State& state) {
  const TestStatistics statistics = TimedStudy(state).statistics(Method::Robust);
  const FactorFit fit = fit_factors(statistics, {});
  for ([[maybe_unused]] auto _ : state)
    benchmark::DoNotOptimize(feature_fdp(statistics, fit));
}

void stats_whole(benchmark::State& state, Method method, std::optional<int> shuffles) {
  const TimedStudy study(state);
  TestOptions options = unshuffled(method);
  options.shuffles = shuffles;
  if (method == Method::Published)
    options.pfa.factors = 3;
  for ([[maybe_unused]] auto _ : state)
    benchmark::DoNotOptimize(compare_classes(study.values, study.design, {{0, 2}, {1, 2}}, options));
}

void study_sizes(benchmark::internal::Benchmark* timed) {
  timed->ArgNames({"units", "features"})->Args({445, 1579})->Args({445, 15790})->Args({4450, 1579});
  timed->Unit(benchmark::kMillisecond)->UseRealTime()->MeasureProcessCPUTime();
}

BENCHMARK_CAPTURE(stats_z, multinomial, Method::Published)->Apply(study_sizes);
BENCHMARK_CAPTURE(stats_z, robust, Method::Robust)->Apply(study_sizes);
BENCHMARK(stats_factors)->Apply(study_sizes);
BENCHMARK(stats_normal_tail_sums)->Apply(study_sizes);
BENCHMARK_CAPTURE(stats_whole, published, Method::Published, 0)->Apply(study_sizes);
BENCHMARK_CAPTURE(stats_whole, robust_with_shuffles, Method::Robust, std::nullopt)->Apply(study_sizes);

}  // namespace
}  // namespace multipfa::stats
