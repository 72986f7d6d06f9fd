#include "rates.h"

#include <cmath>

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

}  // namespace

Rates measure_rates(std::size_t runs, const TrialSource& source, const Procedure& procedure) {
  const auto samples = repeat(runs, source, [&](const simulate::Trial& trial) -> std::vector<double> {
    const Outcome outcome = outcome_of(procedure(trial), trial);
    return {outcome.fdp, outcome.power};
  });
  return {mean_of(samples[0]), mean_of(samples[1])};
}

Coverage measure_coverage(std::size_t runs, const TrialSource& source) {
  const auto samples = repeat(runs, source, [](const simulate::Trial& trial) -> std::vector<double> {
    const double fdp = outcome_of(robust(trial), trial).fdp;
    if (fdp == 0)
      return {1, stats::kMissing, stats::kMissing};
    stats::TestOptions options = robust_options();
    options.shuffles.reset();
    const double bound = compare(trial, options).shuffle_check.value().fdp_bound;
    return {fdp <= bound + 1e-12 ? 1.0 : 0.0, bound, fdp};
  });
  return {mean_of(samples[0]), mean_of(samples[1]), mean_of(samples[2])};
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
