#include "multipfa/stats/question.h"

#include <algorithm>
#include <numeric>

#include "design/check_design.h"
#include "design/layout.h"
#include "effects/cox.h"

namespace multipfa::stats {
namespace {

Question about_all_rows(const Design& design, std::string subject, std::size_t values) {
  if (values != design.classes.size())
    throw DesignError(subject + " needs one value for each row of the design.");
  Question question{std::move(subject), Rows(values), {}, design.covariates, design.units};
  std::iota(question.rows.begin(), question.rows.end(), 0);
  return question;
}

/// A column for each level but the first.
Eigen::MatrixXd indicators_of(const std::vector<int>& levels, std::size_t count) {
  return Eigen::MatrixXd::NullaryExpr(
      std::ssize(levels), static_cast<Index>(count) - 1,
      [&](Index row, Index column) { return levels[row] == column + 1 ? 1 : 0; });
}

/// Each level as a weighed sum of the coefficients of those columns.
Eigen::MatrixXd levels_of(std::size_t count) {
  std::vector<int> each(count);
  std::iota(each.begin(), each.end(), 0);
  return indicators_of(each, count);
}

/// The second level less the first, the third less the first, the third less the second, and so on.
Eigen::MatrixXd differences_of(std::size_t count) {
  const Eigen::MatrixXd levels = levels_of(count);
  Eigen::MatrixXd differences(levels.rows() * levels.cols() / 2, levels.cols());
  Index row = 0;
  for (Index later = 1; later < levels.rows(); ++later) {
    for (Index earlier = 0; earlier < later; ++earlier)
      differences.row(row++) = levels.row(later) - levels.row(earlier);
  }
  return differences;
}

void check_cells(const Factor& first, const Factor& second) {
  const auto is_sound = [&](const Factor& factor) {
    return factor.names.size() >= 2 && factor.levels.size() == first.levels.size() &&
           std::ranges::all_of(factor.levels,
                               [&](int level) { return level >= 0 && level < std::ssize(factor.names); });
  };
  if (!is_sound(first) || !is_sound(second))
    throw DesignError(
        "an interaction needs two factors with at least two levels each, and a level for every row.");
  Eigen::MatrixXi counts = Eigen::MatrixXi::Zero(std::ssize(first.names), std::ssize(second.names));
  for (std::size_t row = 0; row < first.levels.size(); ++row)
    ++counts(first.levels[row], second.levels[row]);
  Index a = 0;
  Index b = 0;
  if (const int fewest = counts.minCoeff(&a, &b); fewest < kFewestUnitsInClass)
    throw DesignError("an interaction needs at least 3 units in every combination, but '" + first.names[a] +
                      "' with '" + second.names[b] + "' has " +
                      (fewest == 0 ? "none" : std::to_string(fewest)) +
                      ". Add units, or leave one of the two out with `exclude` or `where`.");
}

}  // namespace

Question pair_question(const Design& design, ClassPair pair) {
  const std::vector<Rows> classes = rows_by_class(design);
  Question question{
      "'" + design.class_names[pair.tested] + "' against '" + design.class_names[pair.baseline] + "'",
      classes[pair.tested], Eigen::VectorXd::Zero(std::ssize(design.classes)), design.covariates,
      design.units};
  question.asked(question.rows, 0).setOnes();
  question.rows.insert(question.rows.end(), classes[pair.baseline].begin(), classes[pair.baseline].end());
  question.pair = pair;
  return question;
}

Question any_question(const Design& design) {
  check_classes(design);
  Question question = about_all_rows(design, "a difference between the classes", design.classes.size());
  question.asked = indicators_of(design.classes, design.class_names.size());
  question.contrasts = differences_of(design.class_names.size());
  question.levels = levels_of(design.class_names.size());
  return question;
}

Question trend_question(const Design& design, const std::vector<double>& amounts) {
  Question question = about_all_rows(design, "the trend", amounts.size());
  question.asked = Eigen::VectorXd::Map(amounts.data(), std::ssize(amounts));
  const auto most_alike = [&] {
    std::vector<double> sorted = amounts;
    std::ranges::sort(sorted);
    return std::ranges::count(sorted, sorted[sorted.size() / 2]);
  };
  if (std::ssize(amounts) < 2 * kFewestUnitsInClass ||
      std::ssize(amounts) - most_alike() < kFewestUnitsInClass)
    throw DesignError(
        "a trend needs at least 6 units, of which 3 do not have the commonest value. Add units.");
  return question;
}

Question interaction_question(const Design& design, const Factor& first, const Factor& second) {
  check_cells(first, second);
  Question question = about_all_rows(design, "the interaction", first.levels.size());
  const Eigen::MatrixXd a = indicators_of(first.levels, first.names.size());
  const Eigen::MatrixXd b = indicators_of(second.levels, second.names.size());
  question.main_effects.resize(a.rows(), a.cols() + b.cols());
  question.main_effects << a, b;
  question.asked = Eigen::MatrixXd::NullaryExpr(a.rows(), a.cols() * b.cols(), [&](Index row, Index column) {
    return a(row, column / b.cols()) * b(row, column % b.cols());
  });
  if (question.asked.cols() == 1)
    return question;
  const Eigen::MatrixXd of_a = differences_of(first.names.size());
  const Eigen::MatrixXd of_b = differences_of(second.names.size());
  question.contrasts = Eigen::MatrixXd::NullaryExpr(
      of_a.rows() * of_b.rows(), question.asked.cols(), [&](Index row, Index column) {
        return of_a(row / of_b.rows(), column / b.cols()) * of_b(row % of_b.rows(), column % b.cols());
      });
  return question;
}

Question survival_question(const Design& design, const Survival& survival) {
  // Fewer leave a hazard ratio without any meaning (Vittinghoff and McCulloch 2007).
  constexpr Index kFewestEvents = 5;
  // The squared residuals add up to about the number of events, unless a covariate foretells each.
  constexpr double kLeastLeft = 0.02;
  Question question = about_all_rows(design, "survival", survival.times.size());
  if (survival.events.size() != survival.times.size() ||
      !std::ranges::all_of(survival.times, [](double time) { return std::isfinite(time); }))
    throw DesignError("survival needs a finite time and an event for every row.");
  question.asked.setZero(std::ssize(question.rows), 1);
  check_columns(question);
  const Layout layout = lay_out(question);
  if (!layout.units.empty())
    throw DesignError("a unit has one outcome, so survival needs one row for each unit. Average its rows.");
  const Eigen::MatrixXd covariates = covariate_basis(layout);
  const Index events = std::ranges::count(survival.events, true);
  if (events < kFewestEvents + covariates.cols())
    throw DesignError("there are too few events: " + std::to_string(events) + " of " +
                      std::to_string(survival.events.size()) +
                      " units had one, and survival needs at least " +
                      std::to_string(kFewestEvents + covariates.cols()) +
                      (covariates.cols() > 0 ? " with these covariates" : "") + ". Check the event column.");
  question.asked = CoxModel(survival, covariates).martingale_residuals();
  if (question.asked.squaredNorm() < kLeastLeft * static_cast<double>(events))
    throw DesignError(
        covariates.cols() > 0
            ? "the covariates alone predict the order of the events, so nothing is left to ask. Leave "
              "out any that follows from the time."
            : "all units have the same time and event, so there is nothing to ask.");
  question.survival = survival;
  return question;
}

}  // namespace multipfa::stats
