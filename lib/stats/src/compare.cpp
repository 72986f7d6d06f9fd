#include "multipfa/stats/compare.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>

#include "decision.h"
#include "effects.h"
#include "multinomial.h"
#include "multipfa/stats/empirical_null.h"
#include "multipfa/stats/fdp.h"
#include "robust_scores.h"
#include "shuffle_check.h"
#include "shuffle_plan.h"

namespace multipfa::stats {
namespace {

void check_values(const Eigen::MatrixXd& values, const Design& design) {
  if (values.rows() != std::ssize(design.classes))
    throw DesignError("the matrix has " + std::to_string(values.rows()) + " rows, but the design has " +
                      std::to_string(design.classes.size()) + ".");
  parallel_ranges(values.cols(), kFeaturesPerTask, [&](Index begin, Index end) {
    for (Index j = begin; j < end; ++j) {
      if (std::isnan((values.col(j) * 0.0).sum()))
        throw DesignError("feature " + std::to_string(j + 1) + " has a value that is not a finite number.");
    }
  });
}

/// Ten to each power of ten, and the threshold in force.
std::vector<double> curve_thresholds(double threshold) {
  std::vector<double> thresholds;
  for (int tenths = 0; tenths <= 120; ++tenths)
    thresholds.push_back(std::pow(10.0, -tenths / 10.0));
  if (!std::isnan(threshold)) {
    std::erase_if(thresholds, [&](double t) { return std::abs(t - threshold) <= 1e-9 * t; });
    thresholds.push_back(threshold);
  }
  std::sort(thresholds.rbegin(), thresholds.rend());
  return thresholds;
}

void apply_null_model(TestStatistics& statistics, NullModel model, PairResult& result) {
  const auto null = fit_empirical_null(statistics.z);
  if (!null) {
    if (model == NullModel::Empirical && statistics.z.size() > 0)
      throw DesignError(
          "an empirical null needs at least 10 features with differing Z. Use the theoretical null.");
    return;
  }
  result.null_mean = null->mean;
  result.null_spread = null->spread;
  if (model == NullModel::Empirical)
    statistics.z = (statistics.z.array() - null->mean) / null->spread;
}

/// Fills in all that follows from the Z, and returns the strength of each discovery.
std::vector<double> conclude(TestStatistics statistics, const TestOptions& options, PairResult& result) {
  apply_null_model(statistics, options.null_model, result);
  const FactorFit fit = fit_factors(statistics, options.pfa);
  const Decision decision = decide(statistics, fit, options);
  const Eigen::VectorXd p = p_values(statistics.z);
  const Eigen::VectorXd adjusted = adjusted_p_values(statistics, fit);
  const Eigen::VectorXd q = benjamini_hochberg(p);
  double harmonic = 0;
  for (Index i = p.size(); i > 0; --i)
    harmonic += 1 / static_cast<double>(i);
  std::vector<double> listed;
  for (Index i = 0; i < p.size(); ++i) {
    result.tests[statistics.features[i]] = {.z = statistics.z[i],
                                            .p = p[i],
                                            .fdp = decision.fdp[i],
                                            .p_adjusted = adjusted[i],
                                            .q_bh = q[i],
                                            .q_by = std::min(1.0, q[i] * harmonic),
                                            .significant = decision.significant[i]};
    if (decision.significant[i])
      listed.push_back(decision.strength[i]);
  }
  result.factors = static_cast<int>(fit.factors.size());
  result.eigenvalues.assign(fit.eigenvalues.begin(), fit.eigenvalues.end());
  result.noise_edge = fit.noise_edge;
  result.threshold = decision.threshold;
  result.discoveries = listed.size();
  result.curve = fdp_curve(statistics, fit, curve_thresholds(decision.threshold));
  for (const CurvePoint& point : result.curve) {
    if (point.t == decision.threshold && point.rejections > 0 && !listed.empty())
      result.fdp = point.fdp;
  }
  return listed;
}

void add_shuffle_checks(const Eigen::MatrixXd& values, const Design& design, const TestOptions& options,
                        const std::vector<std::vector<double>>& listed, std::vector<PairResult>& results) {
  std::vector<std::vector<Shuffle>> plans;
  std::size_t total = 0;
  for (const PairResult& result : results) {
    const PairLayout layout = lay_out(design, result.pair);
    const int wanted = options.shuffles.value_or(default_shuffles(layout.size(), values.cols()));
    total += plans.emplace_back(draw_shuffles(layout, wanted, options.seed)).size();
  }
  std::size_t done = 0;
  const auto finished = [&] {
    if (options.progress)
      options.progress(++done, total);
  };
  for (std::size_t i = 0; i < results.size(); ++i)
    results[i].shuffle_check =
        check_by_shuffling(values, lay_out(design, results[i].pair), plans[i], listed[i], options, finished);
}

}  // namespace

TestStatistics test_statistics(const Eigen::MatrixXd& values, const Design& design, ClassPair pair,
                               Method method) {
  TestOptions options;
  options.method = method;
  check_design(design, {pair}, options);
  check_values(values, design);
  if (method == Method::Robust)
    return RobustScores(lay_out(design, pair)).statistics(values);
  std::vector<Slope> slopes;
  return Multinomial(values, rows_by_class(design)).statistics(pair, slopes);
}

std::vector<PairResult> compare_classes(const Eigen::MatrixXd& values, const Design& design,
                                        const std::vector<ClassPair>& pairs, const TestOptions& options) {
  check_design(design, pairs, options);
  check_values(values, design);
  const bool published = options.method == Method::Published;
  std::optional<Multinomial> multinomial;
  if (published || options.effects)
    multinomial.emplace(values, rows_by_class(design));
  std::vector<PairResult> results;
  std::vector<std::vector<double>> listed;
  for (const ClassPair pair : pairs) {
    const PairLayout layout = lay_out(design, pair);
    PairResult& result = results.emplace_back();
    result.pair = pair;
    result.pairing = layout.pairing();
    result.tests.resize(values.cols());
    std::vector<Slope> slopes;
    listed.push_back(conclude(multinomial && published ? multinomial->statistics(pair, slopes)
                                                       : RobustScores(layout).statistics(values),
                              options, result));
    if (multinomial && options.effects)
      result.effects = describe_effects(
          values, layout, published ? slopes : multinomial->slopes(pair, design.units), result.tests);
  }
  if (options.shuffles != 0)
    add_shuffle_checks(values, design, options, listed, results);
  return results;
}

}  // namespace multipfa::stats
