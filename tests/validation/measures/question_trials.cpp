#include "question_trials.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace multipfa::validation {
namespace {

using analysis::QuestionKind;
using Eigen::Index;

constexpr std::size_t kFewestForFourUneven = 24;

/// Four classes, or three where an uneven study would have too few units in one.
std::vector<int> draw_classes(const QuestionSetting& setting) {
  const bool is_even = setting.design == QuestionDesign::Balanced || setting.design == QuestionDesign::Paired;
  const std::vector<int> cycle = is_even                               ? std::vector{0, 1, 2, 3}
                                 : setting.rows < kFewestForFourUneven ? std::vector{0, 1, 2, 2}
                                                                       : std::vector{0, 1, 2, 2, 3, 3, 3, 3};
  std::vector<int> classes(setting.rows);
  for (std::size_t row = 0; row < classes.size(); ++row)
    classes[row] = cycle[row % cycle.size()];
  return classes;
}

/// A unit has all four classes, or for an interaction both levels of the first factor.
simulate::Layout draw_units(const QuestionSetting& setting) {
  simulate::Layout layout{setting.rows / 2, setting.rows - setting.rows / 2};
  const std::size_t size = setting.kind == QuestionKind::Interaction ? 2 : 4;
  const std::size_t paired = 2 * setting.rows / 3 / 4 * 4;
  for (std::size_t row = 0; setting.design == QuestionDesign::Paired && row < setting.rows; ++row)
    layout.units.push_back(static_cast<int>(row < paired ? row / size : paired / size + row - paired));
  return layout;
}

/// Times are rounded, so that some are tied.
stats::Survival draw_survival(const Eigen::VectorXd& risks, bool few_events, simulate::Random& random) {
  stats::Survival survival;
  while (std::ranges::count(survival.events, true) < 5) {
    survival = {};
    for (const double risk : risks) {
      const double event = -std::log(1 - random.uniform()) * std::exp(-1.5 * risk);
      const double end = -std::log(1 - random.uniform()) * (few_events ? 0.35 : 2.5);
      survival.times.push_back(std::ceil(60 * std::min(event, end)));
      survival.events.push_back(event < end);
    }
  }
  return survival;
}

stats::Factor factor_by(const std::vector<int>& classes, int bit) {
  stats::Factor factor{{"no", "yes"}, {}};
  std::ranges::transform(classes, std::back_inserter(factor.levels),
                         [&](int cell) { return cell >> bit & 1; });
  return factor;
}

/// Poses the question, and returns the patterns that a true feature may follow over the rows.
Eigen::MatrixXd pose(const QuestionSetting& setting, QuestionTrial& trial, simulate::Random& random) {
  const std::vector<int>& classes = trial.design.classes;
  const Index rows = std::ssize(classes);
  if (setting.kind == QuestionKind::Any) {
    trial.question = stats::any_question(trial.design);
    return Eigen::MatrixXd::NullaryExpr(
        rows, std::ssize(trial.design.class_names),
        [&](Index row, Index level) { return classes[row] == level ? 1 : 0; });
  }
  if (setting.kind == QuestionKind::Survival) {
    Eigen::VectorXd risks(rows);
    std::ranges::generate(risks, [&] { return random.normal(); });
    trial.question = stats::survival_question(
        trial.design, draw_survival(risks, setting.design != QuestionDesign::Balanced, random));
    return risks;
  }
  trial.question =
      setting.kind == QuestionKind::Trend
          ? stats::trend_question(trial.design, {classes.begin(), classes.end()})
          : stats::interaction_question(trial.design, factor_by(classes, 0), factor_by(classes, 1));
  return trial.question.asked;
}

/// How many standard errors of a unit's spread a pattern must span, so that about half of a few are found.
double size_of(const QuestionSetting& setting, const Eigen::ArrayXd& pattern) {
  // Only half of an interaction's cell is its own, and the outcome tells only part of the risk.
  const double errors = setting.kind == QuestionKind::Any     ? 4.2
                        : setting.kind == QuestionKind::Trend ? 3.5
                                                              : 6.5;
  return errors / (pattern - pattern.mean()).matrix().norm();
}

}  // namespace

bool QuestionSetting::is_possible() const {
  const bool is_uneven = design == QuestionDesign::Uneven || design == QuestionDesign::Noisy;
  return study->takes_planting && study->fits(draw_units(*this)) &&
         !(kind == QuestionKind::Interaction && is_uneven && rows < kFewestForFourUneven) &&
         !(kind == QuestionKind::Survival && design == QuestionDesign::Paired);
}

QuestionTrial draw_question(const QuestionSetting& setting, QuestionEffect effect, std::size_t run) {
  constexpr double kLargestChange = 2.5;
  simulate::Random random{seed_of_runs(),
                          run,
                          setting.rows,
                          static_cast<std::uint64_t>(setting.kind),
                          static_cast<std::uint64_t>(setting.design),
                          static_cast<std::uint64_t>(effect)};
  QuestionTrial trial{setting.study->planted.draw(simulate::Effect::Null, draw_units(setting), random)};
  const std::vector<int>& classes = trial.design.classes = draw_classes(setting);
  trial.design.class_names = {"a", "b", "c", "d"};
  trial.design.class_names.resize(std::ranges::max(classes) + 1);
  const Eigen::MatrixXd patterns = pose(setting, trial, random);

  const auto features = static_cast<std::size_t>(trial.values.cols());
  const std::size_t changed = effect == QuestionEffect::Few      ? std::max<std::size_t>(10, features / 50)
                              : effect == QuestionEffect::Many   ? features * 3 / 10
                              : effect == QuestionEffect::Rising ? features / 5
                                                                 : 0;
  for (const std::size_t j : random.sample(changed, features))
    trial.differs[j] = true;
  const std::size_t rising_pattern = random.below(patterns.cols());
  for (Index j = 0; j < trial.values.cols(); ++j) {
    auto values = trial.values.col(j).array();
    const double variation = std::clamp(
        std::sqrt((values - values.mean()).square().mean()) / std::max(values.abs().mean(), 1e-300), 0.05,
        1.0);
    Eigen::ArrayXd logs = Eigen::ArrayXd::Zero(values.size());
    if (trial.differs[j]) {
      const bool rises = effect == QuestionEffect::Rising;
      const Eigen::ArrayXd pattern =
          patterns.col(static_cast<Index>(rises ? rising_pattern : random.below(patterns.cols())));
      const double size = std::min(size_of(setting, pattern) * variation,
                                   kLargestChange / (pattern.maxCoeff() - pattern.minCoeff()));
      logs = pattern * size * (rises ? 1 : random.sign());
    }
    for (Index k = 0; effect == QuestionEffect::MainEffects && j % 2 == 0 && k < 2; ++k)
      logs += trial.question.main_effects.col(k).array() * random.uniform(-1, 1) * std::log(4);
    for (Index row = 0; setting.design == QuestionDesign::Noisy && row < logs.size(); ++row) {
      if (setting.kind == QuestionKind::Survival ? patterns(row, 0) > 0.67 : classes[row] == 0)
        logs[row] += 1.4 * std::min(variation, 0.5) * random.normal();
    }
    values *= logs.exp();
  }
  const Eigen::VectorXd totals = trial.values.cwiseAbs().rowwise().sum();
  trial.values.array().colwise() /= totals.array().max(1e-300);
  return trial;
}

}  // namespace multipfa::validation
