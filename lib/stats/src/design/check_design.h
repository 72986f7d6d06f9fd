#pragma once

#include "multipfa/stats/question.h"

namespace multipfa::stats {

/// With two, the spread of a class rests on a single difference.
inline constexpr int kFewestUnitsInClass = 3;

/// The parts of check_design and check_question that a question needs before it is whole.
void check_classes(const Design& design);
void check_columns(const Question& question);

}  // namespace multipfa::stats
