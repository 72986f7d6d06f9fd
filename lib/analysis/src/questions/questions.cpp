#include "multipfa/analysis/questions.h"

#include <algorithm>
#include <numeric>

#include "multipfa/analysis/class_order.h"
#include "multipfa/io/error.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "questions/posing.h"

namespace multipfa::analysis {
namespace {

struct QuestionEntry {
  QuestionInfo info;
  Asked (*pose)(const Posing&) = nullptr;
};

constexpr auto kQuestions = std::to_array<QuestionEntry>({
    {{QuestionKind::Pairs, "pairs", "gives a list for each pair of classes."}},
    {{QuestionKind::Any, "any", "gives one list of what differs between any of the classes."}, pose_any},
    {{QuestionKind::Trend, "trend", "finds what rises or falls along ordered classes or a quantity."},
     pose_trend},
    {{QuestionKind::Interaction, "interaction",
      "finds where the difference between the classes depends on a second factor."},
     pose_interaction},
    {{QuestionKind::Survival, "survival", "finds what goes with the time to an event."}, pose_survival},
});

const QuestionEntry& entry_of_question(QuestionKind kind) {
  return *std::ranges::find(kQuestions, kind, [](const QuestionEntry& entry) { return entry.info.kind; });
}

}  // namespace

const char* const kSeveralColumnsSentence =
    " As that question has several degrees of freedom, F statistics took the place of t, and the FDP was "
    "estimated from noncentral chi-square tails; this extension is MultiPFA's own.";

std::span<const QuestionInfo> all_questions() {
  static const auto infos = [] {
    std::array<QuestionInfo, kQuestions.size()> each;
    std::ranges::transform(kQuestions, each.begin(), &QuestionEntry::info);
    return each;
  }();
  return infos;
}

const QuestionInfo& question_info(QuestionKind kind) {
  return entry_of_question(kind).info;
}

void check_question_options(const QuestionOptions& options) {
  for (const auto& [column, option, kind] :
       {std::tuple{&options.by, "`by`", QuestionKind::Interaction},
        {&options.time_column, "`time_column`", QuestionKind::Survival},
        {&options.event_column, "`event_column`", QuestionKind::Survival}}) {
    if (!column->empty() && options.kind != kind)
      throw io::Error(io::ErrorKind::MissingParameter,
                      io::concat(option, " needs `question` ", question_info(kind).name, '.'));
    if (column->empty() && options.kind == kind)
      throw io::Error(io::ErrorKind::MissingParameter,
                      io::concat("`question` ", question_info(kind).name, " needs ", option, '.'));
  }
}

std::optional<Asked> pose_question(const Posing& posing) {
  const QuestionOptions& options = posing.options.question;
  check_question_options(options);
  const auto pose = entry_of_question(options.kind).pose;
  return pose != nullptr ? std::optional(pose(posing)) : std::nullopt;
}

std::vector<std::string> Posing::column(const std::string& name, const char* option) const {
  const auto found = std::ranges::find(covariate_names, io::folded(name), io::folded);
  if (found == covariate_names.end())
    throw io::Error(io::ErrorKind::MissingParameter,
                    io::concat("the labels lack the column that is named in ", option, '.'));
  std::vector<std::string> values(rows.size());
  std::ranges::transform(rows, values.begin(), [&](const labels::Group& row) {
    return row.covariates.at(found - covariate_names.begin());
  });
  return values;
}

std::string Posing::class_column() const {
  const std::string& name = options.question.class_column;
  return name.empty() || io::parse_number(name) ? "class" : name;
}

std::vector<std::size_t> ordered_classes(const std::vector<std::string>& names,
                                         const QuestionOptions& options) {
  if (options.order.empty())
    return usual_order(names);
  const auto place_of = [&](std::size_t index) {
    return std::ranges::find(options.order, io::folded(names[index]), io::folded) - options.order.begin();
  };
  std::vector<std::size_t> order(names.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, place_of);
  if (!order.empty() && place_of(order.back()) == std::ssize(options.order))
    throw io::Error(
        io::ErrorKind::IllegalParameter,
        io::concat("`order` lacks the class ", io::excerpt(names[order.back()]), ". The classes are ",
                   io::listed(names, 20), ". Name each, or leave it out with `exclude`."));
  return order;
}

std::array<LevelPair, 2> levels_of_contrast(const Eigen::RowVectorXd& contrast, Eigen::Index second_levels) {
  // The first level of a factor has no column, so its weights are 0.
  const Eigen::Index width = second_levels - 1;
  const auto weight = [&](int first, int second) {
    return first == 0 || second == 0 ? 0 : contrast[(first - 1) * width + second - 1];
  };
  Eigen::Index last = contrast.size() - 1;
  while (contrast[last] == 0)
    --last;
  LevelPair first(last / width + 1, last / width);
  LevelPair second(last % width + 1, last % width);
  while (first.second > 0 && weight(first.second, second.first) == 0)
    --first.second;
  while (second.second > 0 && weight(first.first, second.second) == 0)
    --second.second;
  return {first, second};
}

std::string Asked::pattern_of(const stats::PairResult& result, std::size_t index) const {
  if (result.patterns.empty())
    return question.contrasts.size() > 0 ? "" : patterns.front().at(result.tests[index].z > 0 ? 0 : 1);
  const stats::Pattern& pattern = result.patterns[index];
  std::string text;
  for (const auto& [direction, words] : {std::pair{1, "higher in "}, {-1, "lower in "}}) {
    std::vector<std::string> classes;
    for (std::size_t level = 0; level < pattern.apart.size(); ++level) {
      if (pattern.apart[level] == direction)
        classes.push_back(sides[level].names[0]);
    }
    if (!classes.empty())
      text += io::concat(text.empty() ? "" : "; ", words, io::listed(classes));
  }
  return text.empty() ? patterns[pattern.contrast].at(pattern.is_reversed ? 1 : 0) : text;
}

int Asked::direction_between(std::size_t side, const stats::PairResult& result, std::size_t index) const {
  if (result.patterns.empty())
    return question.contrasts.size() > 0 ? 0 : result.tests[index].z > 0 ? 1 : -1;
  const stats::Pattern& pattern = result.patterns[index];
  if (!pattern.apart.empty())
    return pattern.apart[side];
  return pattern.contrast != side ? 0 : pattern.is_reversed ? -1 : 1;
}

}  // namespace multipfa::analysis
