#include <algorithm>
#include <numeric>
#include <set>

#include "multipfa/analysis/class_order.h"
#include "multipfa/io/error.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "questions/posing.h"

namespace multipfa::analysis {
namespace {

/// Doses are mostly spaced by a factor, and grades by no measure at all, so this many count as equal steps.
constexpr std::size_t kMostSteps = 10;

struct TrendScale {
  /// For each class.
  std::vector<double> values;
  bool is_quantity = false;
  std::string unit = {};
};

[[noreturn]] void refuse_unordered(const std::vector<std::string>& names, bool must_be_quantity) {
  std::vector<std::string> odd;
  std::ranges::copy_if(names, std::back_inserter(odd), [](const std::string& name) {
    return !amounts_of({name, name}) && !io::parse_number(name);
  });
  const bool are_few = !odd.empty() && 2 * odd.size() < names.size();
  throw io::Error(io::ErrorKind::Incompatible,
                  io::concat(must_be_quantity ? "`numeric` needs classes that are numbers in one kind of unit"
                                              : "a trend needs classes with an order",
                             ", but they are ", io::listed(names, 12), ". ",
                             are_few ? "Leave out " + io::listed(odd) + " with `exclude`, or give" : "Give",
                             " them from first to last with `order`",
                             must_be_quantity ? " in place of `numeric`." : "."));
}

TrendScale trend_scale(const Posing& posing) {
  const std::vector<std::string>& names = posing.design.class_names;
  const QuestionOptions& options = posing.options.question;
  const bool must_be_quantity =
      std::ranges::count(posing.options.numeric, io::folded(posing.class_column()), io::folded) > 0;
  TrendScale scale{std::vector<double>(names.size())};
  if (!options.order.empty()) {
    if (must_be_quantity)
      throw io::Error(io::ErrorKind::IllegalParameter,
                      "give either `order` for equal steps, or `numeric` for a quantity.");
    double step = 0;
    for (const std::size_t index : ordered_classes(names, options))
      scale.values[index] = step++;
    return scale;
  }
  const std::optional<Amounts> amounts = amounts_of(names);
  if (!amounts || (must_be_quantity && amounts->are_ranks))
    refuse_unordered(names, must_be_quantity);
  const std::set<double> distinct(amounts->values.begin(), amounts->values.end());
  if (must_be_quantity || (distinct.size() > kMostSteps && !amounts->are_ranks))
    return {amounts->values, true, amounts->unit};
  std::ranges::transform(amounts->values, scale.values.begin(), [&](double value) {
    return static_cast<double>(std::distance(distinct.begin(), distinct.find(value)));
  });
  return scale;
}

}  // namespace

Asked pose_trend(const Posing& posing) {
  const std::vector<std::string>& names = posing.design.class_names;
  const TrendScale scale = trend_scale(posing);
  std::vector<double> amounts(posing.rows.size());
  std::ranges::transform(posing.design.classes, amounts.begin(),
                         [&](int index) { return scale.values[index]; });
  std::vector<std::string> in_order;
  for (const std::size_t index : ordered_classes(names, posing.options.question))
    in_order.push_back(names[index]);
  const std::string column = posing.class_column();
  const bool is_named = column != "class";
  const std::string span = "from " + in_order.front() + " to " + in_order.back();
  const std::string along = is_named ? "with " + column : span;
  const std::string step = !scale.is_quantity ? "step" : scale.unit.empty() ? "rise by 1" : scale.unit;
  const std::string course = scale.is_quantity
                                 ? io::concat(is_named ? column : "the class", " as a quantity, ", span)
                                 : io::concat(io::listed(in_order, in_order.size()), " as equal steps");
  posing.log.note("The trend takes " + course +
                  (scale.is_quantity ? "."
                                     : ". To use the distances between the numbers instead, give `numeric` " +
                                           column + '.'));
  const double mean = std::reduce(amounts.begin(), amounts.end()) / static_cast<double>(amounts.size());
  return {
      .kind = QuestionKind::Trend,
      .question = stats::trend_question(posing.design, amounts),
      .title = io::concat("Trend ", is_named ? "in " + column + ' ' : "", span),
      .subject = column,
      .verb = {"follows the trend", "follow the trend"},
      .effect_name = "Fold change for each " + step,
      .effect_meaning = "The fold change is that for each " + step + ", on average " + span + '.',
      .patterns = {{"rises " + along, "falls " + along}},
      .sides = {sides_by(amounts.size(),
                         {"the units towards " + in_order.back(), "the units towards " + in_order.front()},
                         [&](std::size_t row) { return amounts[row] > mean ? 0 : 1; })},
      .methods = " The question was a linear trend, with " + course +
                 ". The effect is the fold change for each " + step + '.',
      .axis = io::concat(is_named ? column : "Amount", scale.unit.empty() ? "" : " (" + scale.unit + ')'),
      .amounts = scale.is_quantity ? amounts : std::vector<double>()};
}

}  // namespace multipfa::analysis
