#include "multipfa/stats/compare.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <mutex>
#include <numeric>
#include <string>

#include "checks/shuffle_check.h"
#include "checks/shuffle_plan.h"
#include "effects/effects.h"
#include "effects/multipliers.h"
#include "effects/question_effects.h"
#include "factors/decision.h"
#include "multipfa/stats/empirical_null.h"
#include "multipfa/stats/fdp.h"
#include "tests/question_test.h"

namespace multipfa::stats {
namespace {

/// Many small pairs are faster with a thread each. Large ones would need too much memory that way.
constexpr Index kManyPairs = 20;
constexpr Index kFewFeatures = 5000;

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

/// Fills in all that follows from the Z.
Decision conclude(TestStatistics statistics, const TestOptions& options, PairResult& result) {
  if (statistics.parts.size() == 0)
    apply_null_model(statistics, options.null_model, result);
  const FactorFit fit = fit_factors(statistics, options.pfa);
  Decision decision = decide(statistics, fit, options);
  const Eigen::VectorXd p = p_values(statistics.z);
  const Eigen::VectorXd adjusted = adjusted_p_values(statistics, fit);
  const Eigen::VectorXd q = benjamini_hochberg(p);
  double harmonic = 0;
  for (Index i = p.size(); i > 0; --i)
    harmonic += 1 / static_cast<double>(i);
  for (Index i = 0; i < p.size(); ++i) {
    result.tests[statistics.features[i]] = {.z = statistics.z[i],
                                            .p = p[i],
                                            .fdp = decision.fdp[i],
                                            .p_adjusted = adjusted[i],
                                            .q_bh = q[i],
                                            .q_by = std::min(1.0, q[i] * harmonic),
                                            .significant = decision.significant[i]};
  }
  result.factors = static_cast<int>(fit.factors.size());
  result.eigenvalues.assign(fit.eigenvalues.begin(), fit.eigenvalues.end());
  result.noise_edge = fit.noise_edge;
  result.threshold = decision.threshold;
  result.discoveries = decision.significant.count();
  result.curve = fdp_curve(statistics, fit, curve_thresholds(decision.threshold));
  for (const CurvePoint& point : result.curve) {
    if (point.t == decision.threshold && point.rejections > 0 && result.discoveries > 0)
      result.fdp = point.fdp;
  }
  return decision;
}

PairResult answer(Study& study, const Question& question, const std::vector<Slope>& slopes, int shuffles,
                  const std::function<void()>& shuffle_done) {
  const TestOptions& options = study.options;
  const Layout layout = lay_out(question);
  const Eigen::MatrixXd& as_given = study.undivided != nullptr ? *study.undivided : study.values;
  PairResult result;
  result.pair = question.pair.value_or(ClassPair());
  result.pairing = layout.pairing();
  result.tests.resize(study.values.cols());
  const auto test = test_for(study, layout);
  const Decision decision = conclude(test->statistics(), options, result);
  if (options.effects)
    result.effects = question.pair ? describe_effects(study.values, layout, slopes, result.tests)
                                   : describe_features(as_given, question);
  test->complete(result);
  if (options.effects && !question.pair)
    add_question_effects(study.values, question, layout, result);
  for (std::size_t j = 0; question.contrasts.size() > 0 && j < result.tests.size(); ++j)
    result.tests[j].z = std::abs(result.tests[j].z);
  if (options.shuffles == 0)
    return result;
  ShuffleCheck check =
      check_by_shuffling(*test, layout, study.values.cols(), shuffles, decision, options, shuffle_done);
  // Raising a bound keeps it true, and one below the estimate would read as a contradiction.
  if (check.fdp_bound < result.fdp)
    check.fdp_bound =
        method_info(options.method).guards == Guards::Full ? rounded_bound(result.fdp) : result.fdp;
  result.shuffle_check = check;
  return result;
}

/// `question_of` builds each when it is needed, since thousands of pairs would fill the memory.
std::vector<PairResult> answer_all(Study& study, Index count,
                                   const std::function<Question(Index)>& question_of,
                                   const std::vector<ClassPair>& pairs) {
  const TestOptions& options = study.options;
  std::vector<int> shuffles(count);
  for (Index i = 0; i < count; ++i) {
    const Layout layout = lay_out(question_of(i));
    shuffles[i] = possible_shuffles(
        layout, options.shuffles.value_or(default_shuffles(layout.size(), study.values.cols(), count)),
        options.seed);
  }
  const std::size_t total = std::accumulate(shuffles.begin(), shuffles.end(), std::size_t{0});
  std::size_t done = 0;
  std::mutex counting;
  const auto shuffle_done = [&] {
    const std::scoped_lock lock(counting);
    if (options.progress)
      options.progress(++done, total);
  };
  const auto slopes = options.effects && !pairs.empty() ? study.logit().slopes(pairs, study.design.units)
                                                        : std::vector<std::vector<Slope>>(count);
  // Many small pairs keep the threads busier side by side than in turn.
  const bool side_by_side = count >= kManyPairs && study.values.cols() <= kFewFeatures;
  std::vector<PairResult> results(count);
  parallel_ranges(count, side_by_side ? 1 : count, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i)
      results[i] = answer(study, question_of(i), slopes[i], shuffles[i], shuffle_done);
  });
  return results;
}

}  // namespace

TestStatistics test_statistics(const Eigen::MatrixXd& values, const Design& design, ClassPair pair,
                               Method method) {
  TestOptions options;
  options.method = method;
  check_design(design, {pair}, options);
  check_values(values, design);
  Study study{values, design, options};
  const Layout layout = lay_out(pair_question(design, pair));
  return test_for(study, layout)->statistics();
}

std::vector<std::vector<FeatureEffect>> describe_classes(const Eigen::MatrixXd& values, const Design& design,
                                                         const std::vector<ClassPair>& pairs) {
  const TestOptions options;
  check_design(design, pairs, options);
  check_values(values, design);
  Study study{values, design, options};
  std::vector<std::vector<FeatureEffect>> effects;
  effects.reserve(pairs.size());
  const auto slopes = study.logit().slopes(pairs, design.units);
  for (std::size_t pair = 0; pair < pairs.size(); ++pair)
    effects.push_back(
        describe_effects(values, lay_out(pair_question(design, pairs[pair])), slopes[pair], {}));
  return effects;
}

std::vector<PairResult> compare_classes(const Eigen::MatrixXd& values, const Design& design,
                                        const std::vector<ClassPair>& pairs, const TestOptions& options) {
  check_design(design, pairs, options);
  check_values(values, design);
  Study study{values, design, options};
  return answer_all(
      study, std::ssize(pairs), [&](Index i) { return pair_question(design, pairs[i]); }, pairs);
}

PairResult ask(const Eigen::MatrixXd& values, const Design& design, const Question& question,
               const TestOptions& options) {
  std::vector<ClassPair> pairs;
  if (question.pair)
    check_design(design, pairs = {*question.pair}, options);
  check_question(question, options);
  check_values(values, design);
  if (question.asked.rows() != values.rows())
    throw DesignError("the columns of " + question.subject + " need a value for each row of the matrix.");
  const bool has_main_effects = question.main_effects.size() > 0;
  const Eigen::MatrixXd divided =
      has_main_effects ? without_main_effects(values, question) : Eigen::MatrixXd();
  Study study{has_main_effects ? divided : values, design, options, has_main_effects ? &values : nullptr};
  return std::move(answer_all(
                       study, 1, [&](Index) { return question; }, pairs)
                       .front());
}

}  // namespace multipfa::stats
