// The tables that need no outside data.

#include <cmath>

#include "multipfa/io/wording.h"
#include "paper.h"
#include "rates.h"
#include "report.h"

namespace multipfa::validation {
namespace {

/// Small figures are printed in thousandths.
std::string paper_cell(Estimate ours, double printed, std::size_t column) {
  const bool small = column == kMedianFdp || column == kSpreadFdp || column == kMedianThreshold;
  const double scale = small ? 1000 : 1;
  const double value = ours.value * scale;
  const int decimals = value < 1 ? 3 : 2 - static_cast<int>(value >= 10);
  return io::concat(with_error({value, ours.error * scale}, decimals), " (", printed * scale, ")");
}

}  // namespace

void report_paper(Report& report, const Studies& /*studies*/, std::size_t runs) {
  int table = 0;
  for (const PaperSetting& setting : paper_settings()) {
    if (setting.table != table) {
      table = setting.table;
      report.table(io::concat("Table ", table, ": p = ", setting.features, ", k = ", setting.factors, ", ",
                              runs, " runs"),
                   {"c", "ρ", "Median FDP, ‰", "SD of FDP, ‰", "Mean R", "SD of R", "Mean S", "SD of S",
                    "Median t for 0.05, ‰", "Mean S at the paper's t", "Mean S at own t", "FDR at own t"});
    }
    const auto rows = measure_paper_rows(runs, setting);
    for (std::size_t pair = 0; pair < rows.size(); ++pair) {
      std::vector<std::string> cells = {io::concat(pair + 1), io::concat(setting.correlation)};
      for (std::size_t column = 0; column < kPaperColumns; ++column) {
        const Estimate ours = rows[pair].columns[column];
        const double printed = setting.printed[pair][column];
        const std::string cell = paper_cell(ours, printed, column);
        // The paper's figure has the error of 1000 runs. Its thresholds come from a grid, and its standard
        // deviations can rest on a single run, so those are not judged.
        const double error = ours.error * std::sqrt(1 + static_cast<double>(runs) / 1000);
        const bool judged =
            column == kMedianFdp || column == kMeanR || column == kMeanS || column == kMeanSAtThreshold;
        cells.push_back(judged ? report.judged(cell, std::abs(ours.value - printed) <= 4 * error) : cell);
      }
      cells.push_back(with_error(rows[pair].own_true_discoveries, 2));
      cells.push_back(with_error(rows[pair].own_fdr, 3));
      report.row(cells);
    }
  }
}

void report_pairs(Report& report, const Studies& /*studies*/, std::size_t runs) {
  report.table(io::concat("Pairs with strong patient effects, ", runs, " runs"),
               {"Pairs", "Shift", "Found of 20", "FDR", "Found of 20 with the pairs ignored"});
  for (const simulate::PairedScenario& scenario : {simulate::PairedScenario{30, 2}, {6, 30}}) {
    const auto source = [&](simulate::Random& random) {
      return simulate::draw_paired_trial(scenario, random);
    };
    const auto unpaired = [&](simulate::Random& random) {
      simulate::Trial trial = source(random);
      trial.design.units.clear();
      return trial;
    };
    const Rates rates = measure_rates(runs, source);
    const auto shifted = static_cast<double>(scenario.shifted);
    report.row({io::concat(scenario.pairs), io::concat(scenario.shift),
                report.judged(with_decimals(shifted * rates.power.value, 1), rates.power.value >= 0.9),
                report.judged(with_error(rates.fdr, 3), rates.fdr.value <= kHighestFdr),
                with_decimals(shifted * measure_rates(runs, unpaired).power.value, 1)});
  }
}

}  // namespace multipfa::validation
