#pragma once

#include <string>
#include <vector>

#include "answer.h"
#include "multipfa/report/classifier.h"

/// A classifier's answer in plain words, which the terminal, the summary and the page share.
namespace multipfa::report {

struct ClassifierAnswer {
  /// The first is the headline.
  std::vector<std::string> sentences;
  Verdict verdict;
};

ClassifierAnswer classifier_answer(const TrainingRun& run);
ClassifierAnswer classifier_answer(const ApplicationRun& run);

/// "82% (95% interval 70% to 90%)"
std::string accuracy_phrase(const classify::Accuracy& accuracy);

/// As tables have it.
const char* status_word(classify::Status status);
/// Why a unit got no class.
const char* refusal_phrase(classify::Status status);

}  // namespace multipfa::report
