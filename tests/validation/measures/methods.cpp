#include "methods.h"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>

#include "multipfa/stats/compare.h"

namespace multipfa::validation {
namespace {

/// Exact where it is below 0.1, which is all that can matter at alpha 0.1.
double welch_p(const Eigen::ArrayXd& a, const Eigen::ArrayXd& b) {
  using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
  const auto df_a = static_cast<double>(a.size() - 1);
  const auto df_b = static_cast<double>(b.size() - 1);
  const double u = (a - a.mean()).square().sum() / (df_a * (df_a + 1));
  const double v = (b - b.mean()).square().sum() / (df_b * (df_b + 1));
  const double t = std::abs(a.mean() - b.mean()) / std::sqrt(u + v);
  if (!(t > 1.6))
    return 1;
  if (std::isinf(t))
    return 0;
  const double share = u / (u + v);
  const double df = 1 / (share * share / df_a + (1 - share) * (1 - share) / df_b);
  return 2 * cdf(boost::math::students_t_distribution<double, InDoubles>(df), -t);
}

}  // namespace

stats::TestOptions robust_options() {
  stats::TestOptions options;
  options.shuffles = 0;
  options.effects = false;
  return options;
}

stats::TestOptions published_options() {
  stats::TestOptions options = robust_options();
  options.method = stats::Method::Published;
  options.pfa.factors = 3;
  return options;
}

stats::PairResult compare(const simulate::Trial& trial, const stats::TestOptions& options) {
  return std::move(stats::compare_classes(trial.values, trial.design, {{0, 1}}, options).front());
}

Discoveries discoveries_of(const stats::PairResult& result) {
  Discoveries found;
  for (const stats::FeatureTest& test : result.tests)
    found.push_back(test.significant);
  return found;
}

Discoveries robust(const simulate::Trial& trial) {
  return discoveries_of(compare(trial, robust_options()));
}

Discoveries published(const simulate::Trial& trial) {
  return discoveries_of(compare(trial, published_options()));
}

Discoveries welch_bh(const simulate::Trial& trial) {
  std::array<std::vector<Eigen::Index>, 2> rows;
  for (Eigen::Index i = 0; i < trial.values.rows(); ++i)
    rows.at(trial.design.classes[i]).push_back(i);
  const Eigen::ArrayXXd cases = trial.values(rows[0], Eigen::all);
  const Eigen::ArrayXXd controls = trial.values(rows[1], Eigen::all);

  std::vector<double> p;
  double tests = 0;
  for (Eigen::Index j = 0; j < trial.values.cols(); ++j) {
    const bool varies = trial.values.col(j).maxCoeff() > trial.values.col(j).minCoeff();
    p.push_back(varies ? welch_p(cases.col(j), controls.col(j)) : 1);
    tests += varies ? 1 : 0;
  }
  std::vector<double> rising = p;
  std::ranges::sort(rising);
  double threshold = -1;
  for (int rank = 1; rank <= tests; ++rank) {
    if (rising[rank - 1] <= stats::TestOptions().alpha * rank / tests)
      threshold = rising[rank - 1];
  }
  Discoveries found;
  for (const double value : p)
    found.push_back(value <= threshold);
  return found;
}

Outcome outcome_of(const Discoveries& found, const simulate::Trial& trial) {
  Outcome outcome;
  for (std::size_t j = 0; j < found.size(); ++j) {
    if (found[j])
      ++(trial.differs[j] ? outcome.true_discoveries : outcome.false_discoveries);
  }
  const auto differences = static_cast<double>(std::ranges::count(trial.differs, true));
  outcome.fdp =
      outcome.false_discoveries / std::max(1.0, outcome.false_discoveries + outcome.true_discoveries);
  outcome.power = differences > 0 ? outcome.true_discoveries / differences : stats::kMissing;
  return outcome;
}

}  // namespace multipfa::validation
