#include "classifier/classifier_answer.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "multipfa/analysis/class_order.h"
#include "multipfa/io/wording.h"

namespace multipfa::report {
namespace {

std::string batch_sentence(const classify::BatchCheck& check) {
  const std::string which = io::concat("each ", check.name, " (there are ", check.batches, ")");
  return check.accuracy
             ? io::concat(
                   "When ", which,
                   " is left out of the training in turn and then classified, the balanced accuracy is ",
                   accuracy_phrase(*check.accuracy), ". Leaving out as many units at random gives ",
                   io::whole_percent(check.at_random), '.')
             : io::concat("It was not possible to leave out ", which,
                          " in turn, because one of them holds nearly all units of a class.");
}

Verdict verdict_or_else(const io::Log& log, const std::string& reason) {
  return verdict_of_warnings(log).value_or(
      Verdict{Verdict::Level::Sound, "No check found a problem.", reason});
}

std::vector<std::string> lines_of(const MatrixRun& run, const ClassifierAnswer& answer) {
  std::vector<std::string> lines = input_lines(run);
  lines.emplace_back();
  lines.insert(lines.end(), answer.sentences.begin(), answer.sentences.end());
  lines.push_back(answer.verdict.headline + ' ' + answer.verdict.reason);
  return lines;
}

}  // namespace

std::string accuracy_phrase(const classify::Accuracy& accuracy) {
  return io::concat(io::whole_percent(accuracy.value), " (95% interval ", io::whole_percent(accuracy.low),
                    " to ", io::whole_percent(accuracy.high), ')');
}

const char* status_word(classify::Status status) {
  return std::array{"classified", "unlike_training", "lacks_mass_range", "no_usable_spectrum"}.at(
      static_cast<std::size_t>(status));
}

const char* refusal_phrase(classify::Status status) {
  return std::array{"", "unlike all training units", "without the panel's mass range",
                    "without a usable spectrum"}
      .at(static_cast<std::size_t>(status));
}

ClassifierAnswer classifier_answer(const TrainingRun& run) {
  const classify::Training& training = run.training;
  const classify::Accuracy& accuracy = training.model.accuracy;
  const bool saw_new_batch = std::ranges::any_of(
      training.batch_checks, [](const auto& check) { return check.accuracy.has_value(); });
  ClassifierAnswer answer{
      {},
      verdict_or_else(run.log, std::string("The accuracy holds for new units like these, if the units are "
                                           "independent and the classes were prepared alike.") +
                                   (saw_new_batch ? " For units from a new slide or batch, allow for any "
                                                    "loss that leaving one out has shown."
                                                  : " No whole slide or batch could be left out as a test, "
                                                    "so units from a new one may be classified less well."))};
  answer.sentences = {
      io::concat("Balanced accuracy ", accuracy_phrase(accuracy), ", where guessing gives ",
                 io::whole_percent(accuracy.chance), '.'),
      answer.verdict.level == Verdict::Level::Unsound
          ? "This figure does not tell how well new units would be classified."
      : accuracy.beats_chance()
          ? io::concat("The classes can be told apart better than by guessing. The model uses a panel of ",
                       training.model.classifier.panel.size(), " of the ",
                       io::counted(training.candidates, training.noun), '.')
          : "This study does not show that the classes can be told apart better than by guessing. More units "
            "may help, but more pixels of the same units hardly would."};
  std::ranges::transform(training.batch_checks, std::back_inserter(answer.sentences), batch_sentence);
  return answer;
}

ClassifierAnswer classifier_answer(const ApplicationRun& run) {
  const auto& units = run.application.units;
  std::vector<std::size_t> counts(run.model.classes.size());
  std::size_t classified = 0;
  for (const classify::UnitResult& unit : units) {
    if (unit.status == classify::Status::Classified) {
      ++counts[unit.prediction.best()];
      ++classified;
    }
  }
  std::vector<std::string> parts;
  for (const auto index : analysis::usual_order(run.model.classes))
    parts.push_back(io::concat(counts[index], " as ", run.model.classes[index]));
  ClassifierAnswer answer{{io::concat("Classified ", classified, " of ", io::counted(units.size(), "unit"),
                                      classified > 0 ? ": " + io::listed(parts, 12) : "", '.'),
                           io::concat("When it was trained, the model's balanced accuracy was ",
                                      accuracy_phrase(run.model.accuracy), ", where guessing gives ",
                                      io::whole_percent(run.model.accuracy.chance), '.')},
                          verdict_or_else(run.log,
                                          "Every unit is like those that the model was trained on. The "
                                          "probabilities assume that all classes are equally common.")};
  std::vector<std::string> refusals;
  for (const classify::Status status :
       {classify::Status::Unlike, classify::Status::LacksRange, classify::Status::NoSpectra}) {
    if (const auto count = std::ranges::count(units, status, &classify::UnitResult::status); count > 0)
      refusals.push_back(io::concat(count, " (", refusal_phrase(status), ')'));
  }
  if (!refusals.empty())
    answer.sentences.insert(answer.sentences.begin() + 1,
                            "No class is given for " + io::listed(refusals) + '.');
  if (run.application.accuracy)
    answer.sentences.push_back(
        io::concat("Compared with the classes in the labels of these new units, the balanced accuracy is ",
                   accuracy_phrase(*run.application.accuracy),
                   classified < units.size() ? ". A unit without a prediction counts as wrong." : "."));
  return answer;
}

std::vector<std::string> classifier_lines(const TrainingRun& run) {
  return lines_of(run, classifier_answer(run));
}

std::vector<std::string> classifier_lines(const ApplicationRun& run) {
  return lines_of(run, classifier_answer(run));
}

}  // namespace multipfa::report
