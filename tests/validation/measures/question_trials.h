#pragma once

#include <string>

#include "multipfa/analysis/questions.h"
#include "study.h"

namespace multipfa::validation {

/// Uneven classes have 1, 1, 2 and 4 parts of the units, and uneven survival has a third of them events.
/// Noisy is uneven with more spread in a small class, or in the units at high risk. In Paired, two thirds of
/// the rows belong to units with several.
enum class QuestionDesign { Balanced, Uneven, Noisy, Paired };

/// Few are 2% and at least 10, many 30% up or down, and rising 20%. MainEffects gives every second feature
/// both factors' effects of up to fourfold, and no interaction.
enum class QuestionEffect { None, Few, Many, Rising, MainEffects };

struct QuestionSetting {
  const Study* study = nullptr;
  analysis::QuestionKind kind = analysis::QuestionKind::Any;
  std::size_t rows = 0;
  QuestionDesign design = QuestionDesign::Balanced;

  /// Whether the study has the rows, and the design is possible with them.
  bool is_possible() const;
};

struct QuestionTrial : simulate::Trial {
  stats::Question question = {};
};

/// Multiplies features of random rows of the study, then scales every row to the same total. Run i is the
/// same in every call.
QuestionTrial draw_question(const QuestionSetting& setting, QuestionEffect effect, std::size_t run);

}  // namespace multipfa::validation
