// A short, seeded version of scripts/validate.sh, on a simulated matrix.

#include <gtest/gtest.h>

#include <fstream>

#include "multipfa/simulate/cohort.h"
#include "paper.h"
#include "planning.h"
#include "rates.h"
#include "slides.h"
#include "spectra_studies.h"
#include "study.h"
#include "support/files.h"

namespace multipfa::validation {
namespace {

using simulate::Effect;
using simulate::FoldEffect;
using simulate::Layout;

Study simulated_study(std::size_t features = 300) {
  const test::Scratch scratch;
  simulate::CohortOptions cohort;
  cohort.units = 60;
  std::ofstream out(scratch / "matrix.tsv");
  simulate::write_cohort_matrix(cohort, features, out);
  out.close();
  return read_study(scratch / "matrix.tsv");
}

TEST(Validation, ReproducesRowsOfThePaper) {
  for (const std::size_t index : {0, 3}) {
    const PaperSetting& setting = paper_settings()[index];
    const PaperRow row = measure_paper_rows(40, setting)[0];
    for (const PaperColumn column : {kMedianFdp, kMeanS, kMeanSAtThreshold}) {
      EXPECT_NEAR(row.columns[column].value, setting.printed[0][column], 4 * row.columns[column].error)
          << "table " << setting.table << ", column " << column;
    }
  }
}

TEST(Validation, TheDefaultKeepsItsErrorRateAndFindsEffectsInEveryDesign) {
  const Study study = simulated_study();
  for (const Layout& layout : {Layout{8, 8}, Layout{15, 100}, simulate::paired_layout(15),
                               simulate::partly_paired_layout(15), simulate::confounded_layout(15)}) {
    SCOPED_TRACE(testing::Message() << layout.cases << " + " << layout.controls);
    EXPECT_LE(measure_rates(400, study.trials(Effect::Null, layout)).fdr.value, kHighestFdr);
    for (const PlantedEffect effect :
         std::initializer_list<PlantedEffect>{Effect::Dense, FoldEffect::Up, FoldEffect::Tall}) {
      const Rates rates = measure_rates(100, study.trials(effect, layout));
      EXPECT_LE(rates.fdr.value, kHighestFdr);
      EXPECT_GT(rates.power.value, 0.4);
    }
  }
}

TEST(Validation, TheWholeToolKeepsItsErrorRateWhenManyTallMarkersRise) {
  const ToolRates rates =
      measure_tool(6, simulated_study(simulate::Analytes::Peptides, 20, Markers::ManyTall));
  EXPECT_LE(rates.false_share.value, 0.15);
  EXPECT_GE(rates.power.value, 0.9);
}

TEST(Validation, MicroarraysGetTheirUnitsInEveryOrientation) {
  const SlideRates rates = measure_slides(200);
  EXPECT_GE(rates.right_unit, 0.98);
  EXPECT_LE(rates.on_matrix, 0.01);
  EXPECT_EQ(rates.silently_wrong, 0U);
}

TEST(Validation, TheForecastIsThePowerThatNewStudiesHave) {
  for (const bool paired : {false, true}) {
    const std::vector<PlanningCell> cells =
        measure_planning(simulated_patients(paired ? 60 : 120, paired), paired, 20, 100);
    ASSERT_EQ(cells.size(), 16U);
    for (const PlanningCell& cell : cells)
      EXPECT_NEAR(cell.forecast, cell.measured, 0.1)
          << cell.units << " units, " << cell.fold_change << "-fold";
  }
}

TEST(Validation, AnIgnoredBatchBreaksTheLimit) {
  const Study study = simulated_study();
  const auto without_batch = [&](simulate::Random& random) {
    simulate::Trial trial = study.planted.draw(Effect::Null, simulate::confounded_layout(100), random);
    trial.design.covariates.clear();
    return trial;
  };
  EXPECT_GT(measure_rates(40, without_batch).fdr.value, 0.5);
}

TEST(Validation, TheIntervalsHoldTheTrueFoldChanges) {
  const Study study = simulated_study();
  for (const Layout& layout : {Layout{4, 4}, simulate::paired_layout(15), simulate::confounded_layout(16)})
    EXPECT_NEAR(measure_interval_coverage(50, study.trials(FoldEffect::Up, layout)).value, 0.955, 0.025);
}

TEST(Validation, PairsRevealShiftsThatPatientEffectsHide) {
  for (const simulate::PairedScenario& scenario : {simulate::PairedScenario{30, 2}, {6, 30}}) {
    const auto trials = [&](simulate::Random& random) {
      return simulate::draw_paired_trial(scenario, random);
    };
    EXPECT_GE(measure_rates(20, trials).power.value, 0.9) << scenario.pairs << " pairs";
  }
}

TEST(Validation, TheBoundCoversTheTrueFdpAndIsNotTrivial) {
  const Study study = simulated_study();
  const TrialSource trials = study.trials(Effect::Dense, {8, 8});
  EXPECT_GE(measure_bound_coverage(200, trials).value, kLowestMeanCoverage);
  const double bound = measure_bound_size(10, trials, default_options()).bound.value;
  EXPECT_LT(bound, 0.25);
  EXPECT_LT(bound, measure_bound_size(10, trials, robust_options()).bound.value);
}

TEST(Validation, TheShuffleCheckWarnsOnlyOfALiberalMethod) {
  const Study study = simulated_study();
  const TrialSource trials = study.trials(Effect::Null, {5, 60});
  EXPECT_EQ(measure_shuffle_alarms(4, trials, default_options()).warned.value, 0);
  EXPECT_EQ(measure_shuffle_alarms(4, trials, published_options()).warned.value, 1);
}

TEST(Validation, MarkersThatTicInventsUnderRobustDoNotHold) {
  const Study study = simulated_study(1500);
  const NormalizationFigures figures = measure_normalization_check(50, [&](simulate::Random& random) {
    return study.planted.draw_doubled(15, {50, 50}, random);
  });
  ASSERT_GT(figures.fdr.value, 2 * kHighestFdrAmongHolding) << "TIC should mislead here";
  EXPECT_GE(figures.warned.value, 0.9);
  EXPECT_LE(figures.holding_fdr.value, kHighestFdrAmongHolding);
  EXPECT_GT(figures.holding_power.value, 0.9);
}

}  // namespace
}  // namespace multipfa::validation
