#include "paper.h"

#include <algorithm>
#include <cmath>

#include "methods.h"
#include "multipfa/stats/compare.h"

namespace multipfa::validation {
namespace {

constexpr double kPaperThreshold = 1e-4;
constexpr double kPaperAlpha = 0.05;
constexpr std::size_t kFiguresPerPair = 7;

/// The t at which the estimate of V(t) falls to `level`, interpolated on logarithmic scales.
double threshold_at(const std::vector<stats::CurvePoint>& curve, double level) {
  for (std::size_t i = curve.size() - 1; i > 0; --i) {
    const stats::CurvePoint& low = curve[i];
    const stats::CurvePoint& high = curve[i - 1];
    if (high.false_rejections > level && low.false_rejections > 0) {
      const double along =
          std::log(level / low.false_rejections) / std::log(high.false_rejections / low.false_rejections);
      return low.t * std::pow(high.t / low.t, along);
    }
  }
  return 1;
}

std::array<double, kFiguresPerPair> figures_of(const stats::PairResult& result, const simulate::Trial& trial,
                                               double printed_threshold) {
  const auto outcome_where = [&](double stats::FeatureTest::*field, double most) {
    Discoveries found;
    for (const stats::FeatureTest& test : result.tests)
      found.push_back(test.*field <= most);
    return outcome_of(found, trial);
  };
  const Outcome fixed = outcome_where(&stats::FeatureTest::p, kPaperThreshold);
  const Outcome own = outcome_where(&stats::FeatureTest::fdp, kPaperAlpha);
  const double rejections = own.true_discoveries + own.false_discoveries;
  return {result.discoveries > 0 ? result.fdp : 0,
          fixed.true_discoveries + fixed.false_discoveries,
          fixed.true_discoveries,
          rejections > 0 ? threshold_at(result.curve, kPaperAlpha * rejections) : 0,
          outcome_where(&stats::FeatureTest::p, printed_threshold).true_discoveries,
          own.true_discoveries,
          own.fdp};
}

}  // namespace

const std::vector<PaperSetting>& paper_settings() {
  static const std::vector<PaperSetting> settings = {
      {1,
       500,
       0,
       10,
       {{{0.00433, 0.00147, 5.80, 1.39, 5.75, 1.36, 1.60e-03, 8.37},
         {0.00442, 0.00134, 5.78, 1.36, 5.74, 1.35, 1.60e-03, 8.31}}}},
      {2,
       1000,
       0,
       10,
       {{{0.00946, 0.00325, 5.94, 1.35, 5.86, 1.33, 5.52e-04, 7.50},
         {0.00943, 0.00360, 5.83, 1.43, 5.76, 1.40, 5.52e-04, 7.46}}}},
      {3,
       500,
       0.2,
       1,
       {{{0.00287, 0.0199, 5.83, 1.36, 5.81, 1.31, 2.33e-03, 8.63},
         {0.00273, 0.00995, 5.90, 1.33, 5.89, 1.31, 2.33e-03, 8.72}}}},
      {3,
       500,
       0.5,
       1,
       {{{0.000274, 0.0475, 5.84, 1.48, 5.81, 1.31, 6.99e-03, 9.28},
         {0.000265, 0.0168, 5.88, 1.33, 5.89, 1.31, 6.99e-03, 9.31}}}},
      {3,
       500,
       0.8,
       1,
       {{{0.000171, 0.0455, 5.87, 2.46, 5.81, 1.31, 2e-02, 9.77},
         {0.000168, 0.0141, 5.86, 1.31, 5.90, 1.32, 2e-02, 9.78}}}},
      {4,
       1000,
       0.2,
       1,
       {{{0.00497, 0.0208, 5.86, 1.36, 5.81, 1.32, 1.01e-03, 8.00},
         {0.00505, 0.0265, 5.84, 1.38, 5.79, 1.32, 1.01e-03, 7.98}}}},
      {4,
       1000,
       0.5,
       1,
       {{{0.000299, 0.0316, 5.84, 1.37, 5.81, 1.32, 5.06e-03, 9.08},
         {0.000315, 0.0496, 5.84, 1.63, 5.79, 1.32, 5.06e-03, 9.07}}}},
      {4,
       1000,
       0.8,
       1,
       {{{0.000168, 0.0122, 5.81, 1.33, 5.81, 1.32, 2.9e-02, 9.73},
         {0.000169, 0.0402, 5.84, 2.68, 5.79, 1.32, 2.9e-02, 9.75}}}},
  };
  return settings;
}

std::array<PaperRow, 2> measure_paper_rows(std::size_t runs, const PaperSetting& setting) {
  stats::TestOptions options = published_options();
  options.pfa = {setting.factors, stats::Regression::L2};
  options.threshold = kPaperThreshold;
  const auto source = [&](simulate::Random& random) {
    return simulate::draw_paper_trial({setting.features, setting.correlation}, random);
  };
  const auto samples = repeat(runs, source, [&](const simulate::Trial& trial) {
    std::vector<double> figures;
    for (const auto& result : stats::compare_classes(trial.values, trial.design, {{0, 2}, {1, 2}}, options)) {
      const auto of_pair =
          figures_of(result, trial, setting.printed.at(result.pair.tested)[kMedianThreshold]);
      figures.insert(figures.end(), of_pair.begin(), of_pair.end());
    }
    return figures;
  });

  const auto row = [&](std::size_t pair) -> PaperRow {
    const Sample* const s = &samples[pair * kFiguresPerPair];
    return {{median_of(s[0]), spread_of(s[0]), mean_of(s[1]), spread_of(s[1]), mean_of(s[2]), spread_of(s[2]),
             median_of(s[3]), mean_of(s[4])},
            mean_of(s[5]),
            mean_of(s[6])};
  };
  return {row(0), row(1)};
}

}  // namespace multipfa::validation
