// Whether the accuracy that MultiPFAClassify states is true.

#include <numeric>

#include "classifier.h"
#include "multipfa/io/parallel.h"
#include "multipfa/io/wording.h"
#include "report.h"

namespace multipfa::validation {
namespace {

constexpr double kMostAccuracyError = 0.03;

void start_chance_table(Report& report, const std::string& title) {
  report.table(title, {"Study", "Runs", "Stated less chance", "Interval holds chance"});
}

void add_chance_row(Report& report, const std::string& name,
                    const std::vector<classify::Accuracy>& accuracies) {
  Sample excess;
  Sample covered;
  for (const classify::Accuracy& accuracy : accuracies) {
    excess.push_back(accuracy.value - accuracy.chance);
    covered.push_back(accuracy.low <= accuracy.chance && accuracy.chance <= accuracy.high ? 1 : 0);
  }
  report.row(
      {name, io::concat(accuracies.size()),
       report.judged(with_error(mean_of(excess), 3), std::abs(mean_of(excess).value) <= kMostAccuracyError),
       report.judged(with_decimals(mean_of(covered).value, 3), mean_of(covered).value >= 0.9)});
}

std::vector<SlideOutcome> outcomes_of(const SlideStudy& study, std::size_t runs) {
  std::vector<SlideOutcome> outcomes(runs);
  io::for_each_index(runs, [&](std::size_t run) { outcomes[run] = classify_slides(study, run); });
  return outcomes;
}

}  // namespace

void report_chance_on_matrices(Report& report, const Studies& studies, std::size_t runs) {
  start_chance_table(
      report, "The classifier with meaningless labels, by matrix and then by the sizes of the classes");
  const std::vector<std::pair<std::string, std::vector<int>>> layouts = {{"6 + 6", {6, 6}},
                                                                         {"20 + 20", {20, 20}},
                                                                         {"4 + 28", {4, 28}},
                                                                         {"3 x 10", {10, 10, 10}},
                                                                         {"all units", {}}};
  std::vector<std::vector<classify::Accuracy>> of_layout(layouts.size());
  for (const Study& study : studies) {
    const auto layout_of = [&](std::size_t run) {
      const std::vector<int>& sizes = layouts[run % layouts.size()].second;
      return std::reduce(sizes.begin(), sizes.end()) <= std::ssize(study.matrix.rows) ? run % layouts.size()
                                                                                      : layouts.size() - 1;
    };
    std::vector<classify::Accuracy> accuracies(runs);
    io::for_each_index(runs, [&](std::size_t run) {
      accuracies[run] = accuracy_by_chance(study, layouts[layout_of(run)].second, run);
    });
    add_chance_row(report, study.name, accuracies);
    for (std::size_t run = 0; run < runs; ++run)
      of_layout[layout_of(run)].push_back(accuracies[run]);
  }
  for (std::size_t layout = 0; layout < layouts.size(); ++layout) {
    if (of_layout[layout].size() >= runs)
      add_chance_row(report, layouts[layout].first, of_layout[layout]);
  }
}

void report_chance_on_slides(Report& report, const Studies& /*studies*/, std::size_t runs) {
  start_chance_table(report, "The classifier on simulated slides with no markers");
  for (const SlideStudy& study :
       {SlideStudy{
            .name = "20 + 20, twofold effects of the patient", .patient_effect = 1, .slide_effect = 0.3},
        SlideStudy{.name = "16 pairs", .units = 8, .paired = true}}) {
    std::vector<classify::Accuracy> accuracies;
    std::ranges::transform(outcomes_of(study, runs), std::back_inserter(accuracies), &SlideOutcome::stated);
    add_chance_row(report, study.name, accuracies);
  }
}

void report_new_slides(Report& report, const Studies& /*studies*/, std::size_t runs) {
  using simulate::Analytes;
  report.table(io::concat("The classifier on new patients on new slides, ", runs, " studies each"),
               {"Study", "New slides", "Stated less that", "With slides left out, less that",
                "Interval holds it", "Probability less share right", "No class", "Warned of slides"});
  for (const SlideStudy& study : {SlideStudy{"peptides, 20 + 20", Analytes::Peptides, 2, 2, 3, 10, 0.6},
                                  SlideStudy{"proteins, 3 x 16", Analytes::Proteins, 3, 2, 3, 8, 0.7},
                                  SlideStudy{"lipids, 40 + 40", Analytes::Lipids, 2, 2, 2, 20, 0.4},
                                  SlideStudy{"peptides, 30 + 30, slides that change each molecule",
                                             Analytes::Peptides, 2, 5, 5, 6, 0.7, 0.3, 0.5}}) {
    const std::vector<SlideOutcome> outcomes = outcomes_of(study, runs);
    const auto mean = [&](const auto& figure) {
      Sample sample;
      for (const SlideOutcome& outcome : outcomes)
        sample.push_back(std::invoke(figure, outcome));
      return mean_of(sample);
    };
    const Estimate error = mean([](const auto& one) { return one.stated.value - one.later; });
    report.row({study.name, with_decimals(mean(&SlideOutcome::later).value, 3),
                report.judged(with_error(error, 3), std::abs(error.value) <= kMostAccuracyError),
                with_error(mean([](const auto& one) { return one.with_slides_left_out - one.later; }), 3),
                with_decimals(mean([](const auto& one) {
                                return one.stated.low <= one.later && one.later <= one.stated.high;
                              }).value,
                              2),
                with_error(mean(&SlideOutcome::overconfidence), 3),
                with_decimals(mean(&SlideOutcome::unclassified).value, 3),
                with_decimals(mean(&SlideOutcome::warned).value, 2)});
  }
}

void report_glmnet(Report& report, const Studies& studies, std::size_t /*runs*/) {
  report.table("The classifier beside glmnet, in the same folds",
               {"Study", "Balanced accuracy", "glmnet", "Panel", "glmnet", "CPU seconds", "glmnet"});
  for (const Study& study : studies) {
    const auto [ours, theirs] = race_glmnet(study);
    report.row(
        {study.name, report.judged(with_decimals(ours.accuracy, 3), ours.accuracy >= theirs.accuracy - 0.02),
         with_decimals(theirs.accuracy, 3), with_decimals(ours.panel, 0), with_decimals(theirs.panel, 0),
         report.judged(with_decimals(ours.cpu_seconds, 1), ours.cpu_seconds <= theirs.cpu_seconds),
         with_decimals(theirs.cpu_seconds, 1)});
  }
  report.table("The whole of MultiPFAClassify on two threads", {"Study", "Size", "Seconds", "CPU seconds"});
  const auto add = [&](const std::string& name, const matrix::FeatureMatrix& matrix) {
    const Duration duration = time_classifier(matrix);
    report.row({name, io::concat(matrix.values.rows(), " x ", matrix.values.cols()),
                report.judged(with_decimals(duration.wall, 1), duration.wall < 30),
                with_decimals(duration.cpu, 1)});
  };
  add("simulated", matrix_of_the_papers_size());
  for (const Study& study : studies)
    add(study.name, study.matrix);
}

}  // namespace multipfa::validation
