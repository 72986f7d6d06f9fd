#include "rates.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "multipfa/analysis/analysis.h"

namespace multipfa::validation {
namespace {

features::FeatureMatrix as_tic_matrix(const simulate::Trial& trial) {
  features::FeatureMatrix matrix;
  matrix.values = trial.values;
  matrix.normalization = "tic";
  for (Eigen::Index j = 0; j < trial.values.cols(); ++j)
    matrix.windows.push_back({static_cast<double>(j + 1)});
  for (const int class_index : trial.design.classes)
    matrix.rows.push_back({std::to_string(matrix.rows.size()), trial.design.class_names[class_index], {}});
  return matrix;
}

double bound_of(const simulate::Trial& trial, stats::TestOptions options, std::uint64_t seed) {
  options.shuffles.reset();
  options.seed = seed;
  return compare(trial, options).shuffle_check.value_or(stats::ShuffleCheck()).fdp_bound;
}

}  // namespace

Rates measure_rates(std::size_t runs, const TrialSource& source, const stats::TestOptions& options) {
  const auto samples = repeat(runs, source, [&](const simulate::Trial& trial) -> std::vector<double> {
    const stats::PairResult result = compare(trial, options);
    const Outcome outcome = outcome_of(discoveries_of(result), trial);
    return {outcome.fdp, outcome.power, outcome_of(discoveries_of(result, 0.05), trial).fdp};
  });
  return {mean_of(samples[0]), mean_of(samples[1]), mean_of(samples[2])};
}

Estimate measure_bound_coverage(std::size_t runs, const TrialSource& source) {
  const auto samples = repeat(runs, source, [](const simulate::Trial& trial) -> std::vector<double> {
    const stats::PairResult result = compare(trial, default_options());
    const double fdp = outcome_of(discoveries_of(result), trial).fdp - 1e-12;
    // The bound is never below the rounded estimate, so most runs need no shuffles.
    const bool covered =
        fdp <= 0 || fdp <= stats::rounded_bound(result.fdp) || fdp <= bound_of(trial, default_options(), 1);
    return {covered ? 1.0 : 0.0};
  });
  return mean_of(samples[0]);
}

BoundSize measure_bound_size(std::size_t runs, const TrialSource& source, const stats::TestOptions& options) {
  const auto samples = repeat(runs, source, [&](const simulate::Trial& trial) -> std::vector<double> {
    const stats::PairResult result = compare(trial, options);
    if (result.discoveries == 0)
      return {stats::kMissing, stats::kMissing, stats::kMissing};
    const double bound = bound_of(trial, options, 1);
    return {outcome_of(discoveries_of(result), trial).fdp, bound,
            std::abs(bound - bound_of(trial, options, 2))};
  });
  return {mean_of(samples[0]), mean_of(samples[1]), mean_of(samples[2])};
}

Estimate measure_interval_coverage(std::size_t runs, const TrialSource& source) {
  stats::TestOptions options = default_options();
  options.effects = true;
  const auto samples = repeat(runs, source, [&](const simulate::Trial& trial) -> std::vector<double> {
    const stats::PairResult result = compare(trial, options);
    const bool any_differs = std::ranges::count(trial.differs, true) > 0;
    Sample held;
    for (std::size_t j = 0; j < result.effects.size(); ++j) {
      const auto& tested = result.effects[j].tested;
      const double truth = trial.log_fold_changes[j] / std::numbers::ln2;
      if (tested && !std::isnan(tested->log2_estimate) && trial.differs[j] == any_differs)
        held.push_back(tested->log2_low <= truth && truth <= tested->log2_high ? 1 : 0);
    }
    return {mean_of(held).value};
  });
  return mean_of(samples[0]);
}

ShuffleAlarms measure_shuffle_alarms(std::size_t runs, const TrialSource& source,
                                     stats::TestOptions options) {
  options.shuffles.reset();
  const auto samples = repeat(runs, source, [&](const simulate::Trial& trial) -> std::vector<double> {
    const stats::ShuffleCheck check = compare(trial, options).shuffle_check.value();
    return {static_cast<double>(check.with_discoveries) / check.shuffles, check.too_liberal ? 1.0 : 0.0};
  });
  return {mean_of(samples[0]), mean_of(samples[1])};
}

NormalizationFigures measure_normalization_check(std::size_t runs, const TrialSource& source) {
  const auto samples = repeat(runs, source, [](const simulate::Trial& trial) -> std::vector<double> {
    analysis::AnalysisOptions options;
    options.test = robust_options();
    io::Log log;
    const analysis::Analysis result = analysis::analyse(as_tic_matrix(trial), options, log);
    const analysis::Comparison& comparison = result.comparisons.front();
    const Outcome all = outcome_of(discoveries_of(comparison.result), trial);
    const Outcome holding =
        comparison.normalization_check ? outcome_of(comparison.normalization_check->holds, trial) : all;
    const double warned = log.has_warning("normalization_check") ? 1 : 0;
    return {all.true_discoveries + all.false_discoveries,
            all.fdp,
            holding.true_discoveries + holding.false_discoveries,
            holding.fdp,
            holding.power,
            all.fdp > 0.5 ? warned : stats::kMissing};
  });
  return {mean_of(samples[0]), mean_of(samples[1]), mean_of(samples[2]),
          mean_of(samples[3]), mean_of(samples[4]), mean_of(samples[5])};
}

}  // namespace multipfa::validation
