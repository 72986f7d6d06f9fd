#include "classifier/classifier_answer.h"
#include "summary_json.h"

namespace multipfa::report {
namespace {

/// Null where there is none.
SummaryJson summarise_accuracy(const std::optional<classify::Accuracy>& accuracy) {
  const classify::Accuracy known = accuracy.value_or(classify::Accuracy{NAN, NAN, NAN, NAN});
  return {{"balanced_accuracy", known.value},
          {"balanced_accuracy_low", known.low},
          {"balanced_accuracy_high", known.high}};
}

SummaryJson summarise_classifier(const MatrixRun& run, const classify::Model& model,
                                 const std::optional<classify::Accuracy>& accuracy, const Verdict& verdict) {
  SummaryJson summary = summarise_matrix_run(run);
  summary["classes"] = model.classes;
  summary.update(summarise_accuracy(accuracy));
  summary["chance"] = model.accuracy.chance;
  summary["verdict"] = {{"level", verdict.word()}, {"text", verdict.headline + ' ' + verdict.reason}};
  summary["panel_size"] = model.classifier.panel.size();
  return summary;
}

}  // namespace

void write_classifier_summary(std::ostream& out, const TrainingRun& run) {
  const classify::Training& training = run.training;
  const classify::Performance& performance = training.validation.performance;
  const std::vector<std::string>& classes = training.model.classes;
  SummaryJson summary =
      summarise_classifier(run, training.model, performance.accuracy, classifier_answer(run).verdict);
  summary["above_chance"] = performance.accuracy.beats_chance();
  summary["share_unlike_training"] = training.validation.strange;
  summary["level"] = training.noun;
  summary["folds"] = std::ranges::max(training.folds.front()) + 1;
  summary["repeats"] = training.folds.size();
  for (Eigen::Index own = 0; own < std::ssize(classes); ++own) {
    summary["auc"][classes[own]] = performance.curves[own].area;
    for (Eigen::Index predicted = 0; predicted < std::ssize(classes); ++predicted)
      summary["confusion"][classes[own]][classes[predicted]] = performance.confusion(own, predicted);
  }
  summary["left_out_batches"] = SummaryJson::array();
  for (const classify::BatchCheck& check : training.batch_checks) {
    summary["left_out_batches"].push_back({{"by", check.name},
                                           {"batches", check.batches},
                                           {"at_random", check.accuracy ? check.at_random : NAN}});
    summary["left_out_batches"].back().update(summarise_accuracy(check.accuracy));
  }
  print_summary(out, summary);
}

void write_classifier_summary(std::ostream& out, const ApplicationRun& run) {
  SummaryJson summary =
      summarise_classifier(run, run.model, run.application.accuracy, classifier_answer(run).verdict);
  summary["in_training"] = summarise_accuracy(run.model.accuracy);
  for (const classify::UnitResult& unit : run.application.units) {
    SummaryJson& count = summary["status_counts"][status_word(unit.status)];
    count = count.is_null() ? 1 : count.get<int>() + 1;
  }
  print_summary(out, summary);
}

}  // namespace multipfa::report
