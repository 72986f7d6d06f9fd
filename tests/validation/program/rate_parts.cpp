// The error rate and the power, with effects planted in the matrices given.

#include <algorithm>
#include <array>
#include <utility>

#include "limma.h"
#include "multipfa/io/wording.h"
#include "settings.h"

namespace multipfa::validation {
namespace {

constexpr double kLeastPowerOverLimma = 1.15;

void report_rates(Report& report, const std::string& title, const std::vector<Setting>& settings,
                  const std::vector<Scenario>& scenarios, std::size_t runs) {
  if (settings.empty())
    return;
  report.table(io::concat(title, ": FDR at alpha 0.1, at 0.05 / power at 0.1, ", runs, " draws"),
               headings({"Setting"}, scenarios));
  const auto judged = [&](double fdr, double fdr_at_half, double limit) {
    return report.judged(with_decimals(fdr, 3), fdr <= limit + 1e-12) + ", " +
           report.judged(with_decimals(fdr_at_half, 3), fdr_at_half <= limit / 2 + 1e-12);
  };
  std::vector<std::array<Sample, 3>> columns(scenarios.size());
  for (const Setting& setting : settings) {
    std::vector<std::string> cells = {setting.name()};
    for (std::size_t s = 0; s < scenarios.size(); ++s) {
      const Rates rates = measure_rates(runs, setting.trials(scenarios[s]));
      cells.push_back(judged(rates.fdr.value, rates.fdr_at_half.value, kHighestFdr) + " / " +
                      with_decimals(rates.power.value, 2));
      columns[s][0].push_back(rates.fdr.value);
      columns[s][1].push_back(rates.fdr_at_half.value);
      columns[s][2].push_back(rates.power.value);
    }
    report.row(cells);
  }
  std::vector<std::string> means = {"Mean"};
  std::vector<std::string> highest = {"Highest"};
  for (const auto& [fdr, fdr_at_half, power] : columns) {
    means.push_back(judged(mean_of(fdr).value, mean_of(fdr_at_half).value, kHighestMeanFdr) + " / " +
                    with_decimals(mean_of(power).value, 2));
    highest.push_back(with_decimals(std::ranges::max(fdr), 3) + ", " +
                      with_decimals(std::ranges::max(fdr_at_half), 3));
  }
  report.row(means);
  report.row(highest);
}

void report_both_kinds(Report& report, const std::string& design, const std::vector<Setting>& settings,
                       std::size_t runs) {
  report_rates(report, design + ", fold changes", settings, fold_scenarios(), runs);
  report_rates(report, design + ", added effects", settings, added_scenarios(), runs);
}

/// One method's rates in one scenario, over the settings.
struct Tally {
  Sample fdr;
  Sample power;

  void add(const Rates& rates) {
    fdr.push_back(rates.fdr.value);
    power.push_back(rates.power.value);
  }
  double mean_power() const { return mean_of(power).value; }
  std::string text() const {
    return with_decimals(mean_of(fdr).value, 3) + " / " + with_decimals(mean_power(), 3);
  }
};

}  // namespace

void report_planted(Report& report, const Studies& studies, std::size_t runs) {
  report_both_kinds(report, "Independent units", settings_of(studies, independent_layouts()), runs);
}

void report_designs(Report& report, const Studies& studies, std::size_t runs) {
  for (const auto& [name, layout_of] : {std::pair{"Paired", &simulate::paired_layout},
                                        {"Partly paired", &simulate::partly_paired_layout},
                                        {"Batches", &simulate::confounded_layout}})
    report_both_kinds(report, name, settings_of(studies, {layout_of(6), layout_of(15), layout_of(40)}), runs);
}

void report_power(Report& report, const Studies& studies, std::size_t runs) {
  const std::vector<Setting> settings = settings_of(studies, independent_layouts());
  if (settings.empty())
    return;
  report.table(io::concat("Mean FDR / mean power at alpha 0.1, over ", settings.size(), " settings of ", runs,
                          " draws"),
               {"Scenario", "moderated", "limma", "limma, zeros left out", "robust"});
  std::array<Tally, 4> overall;
  const auto add_row = [&](const std::string& name, const std::array<Tally, 4>& tallies, double least_ratio) {
    const bool met = tallies[0].mean_power() >= least_ratio * tallies[1].mean_power();
    report.row({name, report.judged(tallies[0].text(), met), tallies[1].text(), tallies[2].text(),
                tallies[3].text()});
  };
  const std::vector<Scenario> scenarios = fold_scenarios();
  for (auto scenario = scenarios.begin() + 1; scenario != scenarios.end(); ++scenario) {
    std::array<Tally, 4> tallies;
    for (const Setting& setting : settings) {
      const TrialSource trials = setting.trials(*scenario);
      const LimmaRates limma = measure_limma(runs, trials);
      const std::array rates = {measure_rates(runs, trials), limma.floored, limma.dropped,
                                measure_rates(runs, trials, robust_options())};
      for (std::size_t method = 0; method < rates.size(); ++method) {
        tallies.at(method).add(rates.at(method));
        overall.at(method).add(rates.at(method));
      }
    }
    add_row(scenario->name, tallies, 1);
  }
  add_row("All", overall, kLeastPowerOverLimma);
}

}  // namespace multipfa::validation
