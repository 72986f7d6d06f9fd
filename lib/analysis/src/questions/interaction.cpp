#include <algorithm>
#include <set>

#include "design/baseline_choice.h"
#include "multipfa/io/error.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/labels/selection.h"
#include "questions/posing.h"

namespace multipfa::analysis {
namespace {

/// The reference is the level that `baseline` names, else the first of a given order, else a control.
stats::Factor factor_of(const std::vector<std::string>& of_row, const std::string& column,
                        const QuestionOptions& options, const std::string& baseline) {
  const std::set<std::string> distinct(of_row.begin(), of_row.end());
  const std::vector<std::string> sorted(distinct.begin(), distinct.end());
  if (sorted.size() < 2 || 2 * sorted.size() > of_row.size())
    throw io::Error(
        io::ErrorKind::Incompatible,
        io::concat("an interaction needs two or more groups in ", io::excerpt(column),
                   ", but its values are ", io::listed(sorted), ". Check `class_column` and `by`."));
  stats::Factor factor;
  for (const std::size_t index : ordered_classes(sorted, options))
    factor.names.push_back(sorted[index]);
  io::Log unheard;
  auto reference = std::ranges::find(factor.names, io::folded(baseline), io::folded);
  if (reference == factor.names.end())
    reference = options.order.empty()
                    ? std::ranges::find(factor.names, sorted[default_baseline(sorted, unheard)])
                    : factor.names.begin();
  std::rotate(factor.names.begin(), reference, reference + 1);
  for (const std::string& name : of_row)
    factor.levels.push_back(static_cast<int>(std::ranges::find(factor.names, name) - factor.names.begin()));
  return factor;
}

void add_contrast(LevelPair a, LevelPair b, Asked& asked) {
  const stats::Factor& first = asked.factors[0];
  const stats::Factor& second = asked.factors[1];
  const auto words = [&](const char* way) {
    return io::concat(first.names[a.first], " over ", first.names[a.second], " is ", way, " in ",
                      second.names[b.first], " than in ", second.names[b.second]);
  };
  asked.patterns.push_back({words("higher"), words("lower")});
  const auto cells = [&](int with_later, int with_earlier) {
    return io::concat(first.names[with_later], " / ", second.names[b.first], " with ",
                      first.names[with_earlier], " / ", second.names[b.second]);
  };
  const auto sign = [](int level, LevelPair pair) {
    return level == pair.first ? 1 : level == pair.second ? -1 : 0;
  };
  asked.sides.push_back(sides_by(
      first.levels.size(), {cells(a.first, a.second), cells(a.second, a.first)}, [&](std::size_t row) {
        const int product = sign(first.levels[row], a) * sign(second.levels[row], b);
        return product == 0 ? -1 : product > 0 ? 0 : 1;
      }));
}

}  // namespace

Asked pose_interaction(const Posing& posing) {
  const QuestionOptions& options = posing.options.question;
  const std::vector<std::string> by = posing.column(options.by, "`by`");
  std::vector<std::string> classes(by.size());
  std::ranges::transform(posing.rows, by, classes.begin(),
                         [](const labels::Group& row, const std::string& level) {
                           return labels::without_factor(row.class_name, level);
                         });
  const std::string& baseline = posing.options.baseline;
  const stats::Factor first = factor_of(classes, posing.class_column(), options, baseline);
  const stats::Factor second = factor_of(by, options.by, {}, baseline);
  if (!baseline.empty() && io::folded(first.names[0]) != io::folded(baseline) &&
      io::folded(second.names[0]) != io::folded(baseline))
    throw io::Error(io::ErrorKind::IllegalParameter,
                    io::concat("`baseline` ", io::excerpt(baseline), " is none of ",
                               io::listed(first.names, 20), ", or of ", io::listed(second.names, 20), '.'));
  const bool has_one = first.names.size() == 2 && second.names.size() == 2;
  const std::string ratio =
      has_one ? io::concat("the fold change of ", first.names[1], " over ", first.names[0], " in ",
                           second.names[1], ", divided by that in ", second.names[0])
              : "the largest ratio of two fold changes, with an interval that allows for all such ratios";
  Asked asked{.kind = QuestionKind::Interaction,
              .question = stats::interaction_question(posing.design, first, second),
              .title = "Interaction of " + posing.class_column() + " and " + options.by,
              .subject = posing.class_column() + " x " + options.by,
              .verb = {"shows an interaction", "show an interaction"},
              .effect_name = "Ratio of fold changes",
              .effect_meaning = "The ratio is " + ratio + '.',
              .patterns = {},
              .sides = {},
              .methods = io::concat(" The question was whether the fold changes between ",
                                    io::listed(first.names, first.names.size()), " depend on ", options.by,
                                    " (", io::listed(second.names, second.names.size()),
                                    "), with both main effects divided out.",
                                    has_one ? "" : kSeveralColumnsSentence, " The effect is ", ratio, '.'),
              .axis = posing.class_column(),
              .factors = {first, second}};
  if (has_one)
    add_contrast({1, 0}, {1, 0}, asked);
  for (const auto& contrast : asked.question.contrasts.rowwise()) {
    const auto [a, b] = levels_of_contrast(contrast, std::ssize(second.names));
    add_contrast(a, b, asked);
  }
  return asked;
}

}  // namespace multipfa::analysis
