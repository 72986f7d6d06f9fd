// The tables that plant effects in the matrices given. Sizes that a matrix has too few rows for are left out.

#include <utility>

#include "multipfa/analysis/analysis.h"
#include "multipfa/io/wording.h"
#include "rates.h"
#include "report.h"

namespace multipfa::validation {
namespace {

using simulate::Effect;
using simulate::Layout;

constexpr std::array<std::pair<const char*, Effect>, 6> kEffects = {{{"null", Effect::Null},
                                                                     {"sparse", Effect::Sparse},
                                                                     {"strong", Effect::Strong},
                                                                     {"dense", Effect::Dense},
                                                                     {"factor", Effect::Factor},
                                                                     {"observed", Effect::Observed}}};

std::vector<std::string> with_effects(std::vector<std::string> columns) {
  for (const auto& effect : kEffects)
    columns.emplace_back(effect.first);
  return columns;
}

std::string sizes_of(const Layout& layout) {
  return io::concat(layout.cases, " + ", layout.controls);
}

std::vector<Layout> fitting(const Study& study, std::vector<Layout> layouts) {
  std::erase_if(layouts, [&](const Layout& layout) { return !study.fits(layout); });
  return layouts;
}

void report_rates(Report& report, std::vector<std::string> cells, const Study& study, const Layout& layout,
                  Discoveries (*procedure)(const simulate::Trial&), std::size_t runs) {
  for (const auto& [name, effect] : kEffects) {
    const Rates rates = measure_rates(runs, study.trials(effect, layout), procedure);
    std::string cell = with_decimals(rates.fdr.value, 3);
    if (procedure == robust)
      cell = report.judged(cell, rates.fdr.value <= kHighestFdr);
    cells.push_back(effect == Effect::Null ? cell : cell + " / " + with_decimals(rates.power.value, 2));
  }
  report.row(cells);
}

void report_own_labels(Report& report, const Studies& studies) {
  report.table(
      "The default method on each study's own labels",
      {"Study", "Classes", "Discoveries", "95% bound on the FDP", "Shuffles with a discovery", "Warns"});
  for (const Study& study : studies) {
    io::Log log;
    for (const analysis::Comparison& comparison : analysis::analyse(study.matrix, {}, log).comparisons) {
      const stats::ShuffleCheck check = comparison.result.shuffle_check.value();
      report.row({study.name, comparison.title(), io::concat(comparison.result.discoveries),
                  with_decimals(check.fdp_bound, 2),
                  io::concat(check.with_discoveries, " of ", check.shuffles),
                  report.judged(check.too_liberal ? "yes" : "no", !check.too_liberal)});
    }
  }
}

}  // namespace

void report_planted(Report& report, const Studies& studies, std::size_t runs) {
  for (const Study& study : studies) {
    report.table(
        io::concat(study.name, ", ", study.planted.features(), " features: FDR / power, ", runs, " draws"),
        with_effects({"Units", "Method"}));
    for (const Layout& layout : fitting(study, {{3, 3}, {8, 8}, {15, 100}, {50, 50}})) {
      report_rates(report, {sizes_of(layout), "robust"}, study, layout, robust, runs);
      report_rates(report, {"", "published"}, study, layout, published, runs);
      report_rates(report, {"", "Welch + BH"}, study, layout, welch_bh, runs);
    }
  }
}

void report_designs(Report& report, const Studies& studies, std::size_t runs) {
  for (const Study& study : studies) {
    report.table(io::concat(study.name, ", pairs and batches: FDR / power of robust, ", runs, " draws"),
                 with_effects({"Design", "Units"}));
    for (const auto& [name, layout_of] : {std::pair{"paired", &simulate::paired_layout},
                                          {"partly paired", &simulate::partly_paired_layout},
                                          {"batches", &simulate::confounded_layout}}) {
      for (const std::size_t units : {6, 15, 40}) {
        if (study.fits(layout_of(units)))
          report_rates(report, {name, io::concat(units)}, study, layout_of(units), robust, runs);
      }
    }
  }
}

void report_bound(Report& report, const Studies& studies, std::size_t runs) {
  report.table(io::concat("Coverage of the 95% bound (mean bound / mean FDP, where a discovery is false), ",
                          runs, " draws"),
               {"Study", "Units", "null", "sparse", "dense"});
  for (const Study& study : studies) {
    for (const Layout& layout : fitting(study, {{8, 8}, {50, 50}, simulate::paired_layout(15)})) {
      std::vector<std::string> cells = {
          study.name, layout.units.empty() ? sizes_of(layout) : io::concat(layout.cases, " pairs")};
      for (const Effect effect : {Effect::Null, Effect::Sparse, Effect::Dense}) {
        const auto [covered, bound, fdp] = measure_coverage(runs, study.trials(effect, layout));
        cells.push_back(
            io::concat(report.judged(with_decimals(covered.value, 3), covered.value >= kLowestCoverage), " (",
                       with_decimals(bound.value, 2), " / ", with_decimals(fdp.value, 2), ")"));
      }
      report.row(cells);
    }
  }
}

void report_shuffles(Report& report, const Studies& studies, std::size_t runs) {
  report_own_labels(report, studies);
  report.table(io::concat("The shuffle check where no feature differs, ", runs, " draws"),
               {"Study", "Units", "Method", "Shuffles with a discovery", "Runs that warn"});
  for (const Study& study : studies) {
    for (const Layout& layout : fitting(study, {{15, 100}})) {
      for (const auto& [name, options] :
           {std::pair{"robust", robust_options()}, {"published", published_options()}}) {
        const ShuffleAlarms alarms =
            measure_shuffle_alarms(runs, study.trials(Effect::Null, layout), options);
        // A method within its limit should seldom be warned of, and one at three times alpha nearly always.
        const double rate = alarms.with_discoveries.value;
        const double warned = alarms.warned.value;
        const bool met =
            (rate > options.alpha || warned <= 0.1) && (rate < 3 * options.alpha || warned >= 0.9);
        report.row({study.name, sizes_of(layout), name, with_error(alarms.with_discoveries, 2),
                    report.judged(io::percent(warned), met)});
      }
    }
  }
}

void report_normalization(Report& report, const Studies& studies, std::size_t runs) {
  const Layout layout{50, 50};
  report.table(io::concat("The tallest features doubled before TIC, 50 + 50, ", runs, " draws"),
               {"Study", "Doubled", "Discoveries", "FDR", "Warns when most are false",
                "Discoveries that hold", "Their FDR", "Their power"});
  for (const Study& study : studies) {
    if (!study.fits(layout))
      continue;
    for (const std::size_t percent : {1, 5}) {
      const std::size_t tallest = (study.planted.features() * percent + 99) / 100;
      const NormalizationFigures figures = measure_normalization_check(runs, [&](simulate::Random& random) {
        return study.planted.draw_doubled(tallest, layout, random);
      });
      report.row({study.name, io::concat(tallest, " (", percent, "%)"),
                  with_decimals(figures.discoveries.value, 0), with_error(figures.fdr, 2),
                  with_decimals(figures.warned.value, 2), with_decimals(figures.holding.value, 0),
                  report.judged(with_error(figures.holding_fdr, 3),
                                figures.holding_fdr.value <= kHighestFdrAmongHolding, percent > 1),
                  with_decimals(figures.holding_power.value, 2)});
    }
  }
}

}  // namespace multipfa::validation
