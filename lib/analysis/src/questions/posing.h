#pragma once

#include "multipfa/analysis/analysis.h"

/// Each file of this folder poses one question, and questions.cpp lists them.
namespace multipfa::analysis {

/// What a question is posed from.
struct Posing {
  const std::vector<labels::Group>& rows;
  const std::vector<std::string>& covariate_names;
  const stats::Design& design;
  const AnalysisOptions& options;
  io::Log& log;

  /// For each row. Throws where the rows do not carry the column that `option` must name.
  std::vector<std::string> column(const std::string& name, const char* option) const;
  /// The column of the classes by its name, or else "class".
  std::string class_column() const;
};

/// All throw io::Error or stats::DesignError.
Asked pose_any(const Posing& posing);
Asked pose_trend(const Posing& posing);
Asked pose_interaction(const Posing& posing);
Asked pose_survival(const Posing& posing);

/// Empty for pairs.
std::optional<Asked> pose_question(const Posing& posing);

/// Indices into `names`: as the options order them, or else in the usual order.
std::vector<std::size_t> ordered_classes(const std::vector<std::string>& names,
                                         const QuestionOptions& options);

/// A later level of a factor, and the earlier one that a contrast takes from it.
using LevelPair = std::pair<int, int>;

/// What a row of Question::contrasts compares in the first factor, and in a second one of `second_levels`.
std::array<LevelPair, 2> levels_of_contrast(const Eigen::RowVectorXd& contrast, Eigen::Index second_levels);

/// The rows for which `side_of` gives 0 and 1.
template <typename SideOf>
Sides sides_by(std::size_t rows, std::array<std::string, 2> names, const SideOf& side_of) {
  Sides sides{{}, std::move(names)};
  for (std::size_t row = 0; row < rows; ++row) {
    if (const int side = side_of(row); side == 0 || side == 1)
      sides.rows.at(side).push_back(static_cast<Eigen::Index>(row));
  }
  return sides;
}

/// The sentence on the test of several asked columns at once.
extern const char* const kSeveralColumnsSentence;

}  // namespace multipfa::analysis
