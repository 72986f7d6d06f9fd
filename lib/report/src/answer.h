#pragma once

#include <optional>
#include <string>

#include "multipfa/report/run.h"

/// The answer in plain words, which the terminal and the page share.
namespace multipfa::report {

/// What was read, and what was made of it.
std::vector<std::string> input_lines(const MatrixRun& run);

/// How many differ, and how many of them are probably false. It follows the comparison's title.
std::string outcome_sentence(const Run& run, const analysis::Comparison& comparison);

/// Whether the discoveries were tested again under another normalisation. A test that is sure of its own
/// scale needs no second one.
inline bool was_renormalised(const Run& run, const analysis::Comparison& comparison) {
  const auto& scale = comparison.result.scale;
  return comparison.normalization_check && !(scale && scale->well_determined()) &&
         run.matrix.normalization != "median_ratio";
}

inline bool found_little(const analysis::Comparison& comparison) {
  return comparison.result.discoveries < 5;
}

struct Verdict {
  enum class Level { Sound, Doubtful, Unsound };

  Level level = Level::Sound;
  std::string headline;
  /// The gravest problem and what to do about it, or else what was checked.
  std::string reason;
  /// Whether the reason is the text of a warning.
  bool is_warning = false;

  const char* word() const {
    return level == Level::Sound ? "sound" : level == Level::Doubtful ? "doubtful" : "unsound";
  }
};

/// What to do about a warning with this consequence, as a sentence.
const char* advice_for(io::Consequence consequence);

/// Empty where no warning casts doubt on the result.
std::optional<Verdict> verdict_of_warnings(const io::Log& log);

Verdict verdict_of(const Run& run);

}  // namespace multipfa::report
