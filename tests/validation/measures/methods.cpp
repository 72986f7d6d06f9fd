#include "methods.h"

#include <algorithm>

#include "multipfa/stats/compare.h"

namespace multipfa::validation {

stats::TestOptions default_options() {
  stats::TestOptions options;
  options.shuffles = 0;
  options.effects = false;
  return options;
}

stats::TestOptions robust_options() {
  stats::TestOptions options = default_options();
  options.method = stats::Method::Robust;
  return options;
}

stats::TestOptions published_options() {
  stats::TestOptions options = default_options();
  options.method = stats::Method::Published;
  options.pfa.factors = 3;
  return options;
}

stats::PairResult compare(const simulate::Trial& trial, const stats::TestOptions& options) {
  return std::move(stats::compare_classes(trial.values, trial.design, {{0, 1}}, options).front());
}

Discoveries discoveries_of(const stats::PairResult& result, double alpha) {
  Discoveries found;
  for (const stats::FeatureTest& test : result.tests)
    found.push_back(test.fdp <= alpha);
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
