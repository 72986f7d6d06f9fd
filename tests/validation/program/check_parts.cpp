// What comes with a list: the bound, the intervals and the shuffle check.

#include <algorithm>
#include <utility>

#include "multipfa/analysis/analysis.h"
#include "multipfa/io/wording.h"
#include "rates.h"
#include "settings.h"

namespace multipfa::validation {
namespace {

/// A bound takes a hundred analyses, so its size is measured on few draws.
constexpr std::size_t kDrawsForBoundSize = 10;
constexpr double kLeastShareOfRobust = 0.9;

/// A row for each setting, then the means. `measure` gives a share, and `met` judges a mean. Each setting
/// must reach `least`, if that is above 0.
void report_coverage(Report& report, const std::string& title, const std::vector<Setting>& settings,
                     const std::function<double(const TrialSource&)>& measure, bool (*met)(double),
                     double least = 0) {
  if (settings.empty())
    return;
  const std::vector<Scenario> scenarios = fold_scenarios();
  report.table(title, headings({"Setting"}, scenarios));
  std::vector<Sample> columns(scenarios.size());
  for (const Setting& setting : settings) {
    std::vector<std::string> cells = {setting.name()};
    for (std::size_t s = 0; s < scenarios.size(); ++s) {
      const double share = columns[s].emplace_back(measure(setting.trials(scenarios[s])));
      const std::string cell = with_decimals(share, 3);
      cells.push_back(least > 0 ? report.judged(cell, share >= least - 1e-12) : cell);
    }
    report.row(cells);
  }
  std::vector<std::string> means = {"Mean"};
  for (const Sample& column : columns)
    means.push_back(report.judged(with_decimals(mean_of(column).value, 3), met(mean_of(column).value)));
  report.row(means);
}

}  // namespace

void report_bound(Report& report, const Studies& studies, std::size_t runs) {
  // 3 + 3 units allow too few shuffles for a bound.
  std::vector<simulate::Layout> layouts = independent_layouts();
  layouts.front() = simulate::paired_layout(15);
  report_coverage(
      report,
      io::concat("Runs in which the 95% bound covers the true FDP (15 + 15 is paired), ", runs, " draws"),
      settings_of(studies, layouts),
      [&](const TrialSource& trials) { return measure_bound_coverage(runs, trials).value; },
      [](double covered) { return covered >= kLowestMeanCoverage; }, kLowestCoverage);

  report.table(io::concat("The size of the bound in the dense scenario, ", kDrawsForBoundSize, " draws"),
               {"Setting", "Method", "True FDP", "Bound", "Change with another seed"});
  for (const Setting& setting : settings_of(studies, {{8, 8}, {50, 50}})) {
    for (const auto& [name, options] :
         {std::pair{"moderated", default_options()}, {"robust", robust_options()}}) {
      const BoundSize size = measure_bound_size(
          kDrawsForBoundSize, setting.study->trials(simulate::Effect::Dense, setting.layout), options);
      report.row({setting.name(), name, with_decimals(size.fdp.value, 2), with_decimals(size.bound.value, 2),
                  with_decimals(size.seed_change.value, 3)});
    }
  }
}

void report_intervals(Report& report, const Studies& studies, std::size_t runs) {
  report_coverage(
      report,
      io::concat(
          "Intervals that hold the true fold change, of the features that differ or, under null, of all "
          "(15 + 15 is paired, 8 + 8 batched), ",
          runs, " draws"),
      settings_of(studies,
                  {{3, 3}, {20, 20}, {12, 70}, simulate::paired_layout(15), simulate::confounded_layout(16)}),
      [&](const TrialSource& trials) { return measure_interval_coverage(runs, trials).value; },
      [](double covered) { return covered >= 0.93 && covered <= 0.98; });
}

void report_own_labels(Report& report, const Studies& studies, std::size_t /*runs*/) {
  report.table("Each study's own labels",
               {"Study", "Classes", "Discoveries", "Their features", "Under robust", "95% bound",
                "Features that agree on the scale", "Shuffle check"});
  for (const Study& study : studies) {
    io::Log log;
    analysis::AnalysisOptions robust;
    robust.test = robust_options();
    const auto ours = analysis::analyse(study.matrix, {}, log).comparisons;
    const auto released = analysis::analyse(study.matrix, robust, log).comparisons;
    std::size_t found_in_all = 0;
    std::size_t released_in_all = 0;
    for (std::size_t i = 0; i < ours.size(); ++i) {
      const stats::PairResult& result = ours[i].result;
      const stats::ShuffleCheck check = result.shuffle_check.value_or(stats::ShuffleCheck());
      // `robust` tests features, and the default their molecules.
      const std::size_t found = std::ranges::count(result.tests, true, &stats::FeatureTest::significant);
      found_in_all += found;
      released_in_all += released[i].result.discoveries;
      report.row({study.name, ours[i].title(), io::concat(result.discoveries), io::concat(found),
                  io::concat(released[i].result.discoveries), with_decimals(check.fdp_bound, 2),
                  with_decimals(result.scale ? result.scale->agreeing : stats::kMissing, 2),
                  report.judged(analysis::describe_shuffles(check), !check.too_liberal)});
    }
    const bool enough =
        static_cast<double>(found_in_all) >= kLeastShareOfRobust * static_cast<double>(released_in_all);
    if (!study.takes_planting)
      report.row({study.name, "all", "", report.judged(io::concat(found_in_all), enough),
                  io::concat(released_in_all), "", "", ""});
  }
}

void report_shuffles(Report& report, const Studies& studies, std::size_t runs) {
  report.table(io::concat("The shuffle check where no feature differs, ", runs, " draws"),
               {"Setting", "Method", "Shuffles with a discovery", "Runs that warn"});
  for (const Setting& setting : settings_of(studies, {{15, 100}})) {
    for (const auto& [name, options] :
         {std::pair{"moderated", default_options()}, {"published", published_options()}}) {
      const ShuffleAlarms alarms =
          measure_shuffle_alarms(runs, setting.trials(added_scenarios().front()), options);
      // A method within its limit should seldom be warned of, and one at three times alpha nearly always.
      const double rate = alarms.with_discoveries.value;
      const double warned = alarms.warned.value;
      const bool met = (rate > options.alpha || warned <= 0.1) && (rate < 3 * options.alpha || warned >= 0.9);
      report.row({setting.name(), name, with_error(alarms.with_discoveries, 2),
                  report.judged(io::percent(warned), met)});
    }
  }
}

}  // namespace multipfa::validation
