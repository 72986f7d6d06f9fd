#include "runs.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numeric>

#include "multipfa/io/parallel.h"
#include "multipfa/io/quantile.h"
#include "multipfa/stats/results.h"

namespace multipfa::validation {
namespace {

constexpr std::uint64_t kSeed = 1;

double plain_mean(const Sample& sample) {
  return std::accumulate(sample.begin(), sample.end(), 0.0) / static_cast<double>(sample.size());
}

double plain_spread(const Sample& sample) {
  const double mean = plain_mean(sample);
  double squares = 0;
  for (const double value : sample)
    squares += (value - mean) * (value - mean);
  return std::sqrt(squares / (static_cast<double>(sample.size()) - 1));
}

double plain_median(Sample sample) {
  return io::median_of(sample);
}

Estimate bootstrapped(const Sample& sample, const std::function<double(const Sample&)>& statistic) {
  constexpr std::size_t kResamples = 200;
  if (sample.empty())
    return {stats::kMissing, stats::kMissing};
  simulate::Random random{kSeed};
  Sample statistics(kResamples);
  Sample resample(sample.size());
  for (double& value : statistics) {
    std::ranges::generate(resample, [&] { return sample[random.below(sample.size())]; });
    value = statistic(resample);
  }
  return {statistic(sample), plain_spread(statistics)};
}

}  // namespace

std::uint64_t seed_of_runs() {
  const char* const given = std::getenv("MULTIPFA_SEED");
  return given != nullptr ? std::stoull(given) : kSeed;
}

std::uint64_t seed_of_run(std::size_t run) {
  return ((seed_of_runs() - kSeed) << 32U) + run;
}

simulate::Trial trial_of(const TrialSource& source, std::size_t run) {
  simulate::Random random{seed_of_runs(), run};
  return source(random);
}

std::vector<Sample> repeat(std::size_t runs, const TrialSource& source,
                           const std::function<std::vector<double>(const simulate::Trial&)>& measure) {
  std::vector<std::vector<double>> figures(runs);
  io::for_each_index(runs, [&](std::size_t run) { figures[run] = measure(trial_of(source, run)); });

  std::vector<Sample> samples(figures.at(0).size());
  for (std::size_t run = 0; run < runs; ++run) {
    for (std::size_t i = 0; i < samples.size(); ++i) {
      if (!std::isnan(figures[run][i]))
        samples[i].push_back(figures[run][i]);
    }
  }
  return samples;
}

Estimate mean_of(const Sample& sample) {
  return {plain_mean(sample), plain_spread(sample) / std::sqrt(static_cast<double>(sample.size()))};
}

Estimate median_of(const Sample& sample) {
  return bootstrapped(sample, plain_median);
}

Estimate spread_of(const Sample& sample) {
  return bootstrapped(sample, plain_spread);
}

}  // namespace multipfa::validation
