#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "multipfa/stats/question.h"

namespace multipfa::analysis {

enum class QuestionKind { Pairs, Any, Trend, Interaction, Survival };

struct QuestionInfo {
  QuestionKind kind = QuestionKind::Pairs;
  std::string_view name;
  /// Ends a sentence that starts with the name.
  std::string_view summary;
};

/// The default comes first.
std::span<const QuestionInfo> all_questions();
const QuestionInfo& question_info(QuestionKind kind);

struct QuestionOptions {
  QuestionKind kind = QuestionKind::Pairs;
  /// The classes in their order. Without it, numbers, doses and grades go by their value.
  std::vector<std::string> order = {};
  /// What the outputs call the classes, where the user named their column.
  std::string class_column = {};
  /// Columns that the rows carry among their covariates. No test is adjusted for them.
  std::string by = {};
  std::string time_column = {};
  std::string event_column = {};
};

/// Throws io::Error where a question lacks a column, or a column its question.
void check_question_options(const QuestionOptions& options);

/// Two sets of rows between which a discovery shows. It is higher in the first where it rises.
struct Sides {
  std::array<std::vector<Eigen::Index>, 2> rows;
  std::array<std::string, 2> names;
};

/// A question other than pairs, with all that the outputs say and show of it.
struct Asked {
  QuestionKind kind = QuestionKind::Any;
  stats::Question question;
  /// Such as "Trend from 0 to 30".
  std::string title;
  /// What the column `class` of the tables holds.
  std::string subject;
  /// What one discovery does, and what several do.
  std::array<std::string, 2> verb;
  /// What 2 to the power of the effect is.
  std::string effect_name;
  /// The same as a sentence.
  std::string effect_meaning;
  /// For each contrast, or else for the one effect: the words for a rise and for a fall.
  std::vector<std::array<std::string, 2>> patterns;
  /// For each level, or else each contrast, or else the one effect.
  std::vector<Sides> sides;
  /// Whole sentences for the methods section of a paper.
  std::string methods;

  /// For the picture: what the horizontal axis shows, and each row's place on it where that is a quantity.
  std::string axis = {};
  std::vector<double> amounts = {};
  /// Those of an interaction.
  std::vector<stats::Factor> factors = {};

  /// How what has this place in a result differs, such as "falls with dose".
  std::string pattern_of(const stats::PairResult& result, std::size_t index) const;
  /// 1 or -1 where it is higher or lower in the first of these sides, and 0 where it shows between others.
  int direction_between(std::size_t side, const stats::PairResult& result, std::size_t index) const;
};

}  // namespace multipfa::analysis
