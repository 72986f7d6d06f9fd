#include <gtest/gtest.h>

#include "public_slides.h"
#include "support/files.h"
#include "tissue_studies.h"

namespace multipfa::validation {
namespace {

TEST(Segments, FollowTheTypesOfASimulatedStudy) {
  TissueScenario scenario;
  scenario.study.one_type_slide = true;
  const TypeRates rates = measure_types(scenario, 2);
  EXPECT_GE(rates.lowest_index, 0.8);
  EXPECT_EQ(rates.right_count.value, 1);
}

TEST(Segments, LeadFromRawFilesToTheMarkersOfTheTumour) {
  TissueScenario scenario;
  scenario.slides = 2;
  EXPECT_GE(measure_within(scenario, Tested::Tumour, 2).power.value, 0.8);
}

TEST(SharedDataSlides, TheBladderIsToldFromItsBackgroundAndItsLayersFromEachOther) {
  SKIP_WITHOUT_SHARED();
  const BladderFigures figures = measure_bladder(test::shared_path("data"));
  EXPECT_GE(figures.tissue_kept, 0.95);
  EXPECT_LE(figures.background_kept, 0.1);
  EXPECT_GE(figures.purity, 0.95);
}

TEST(SharedDataSlides, SectionsWithoutBackgroundStayWhole) {
  SKIP_WITHOUT_SHARED();
  EXPECT_EQ(share_of_tissue(test::shared_path("data"), "barley"), 1);
  EXPECT_EQ(share_of_tissue(test::shared_path("data"), "hippocampus"), 1);
}

TEST(SharedDataSlides, RegionsAreFoundUnderAStrongerSlope) {
  SKIP_WITHOUT_SHARED();
  EXPECT_GE(measure_regions(test::shared_path("data"), "three_regions", 3).rand_index, 0.9);
  EXPECT_GE(measure_regions(test::shared_path("data"), "six_regions", 6).rand_index, 0.7);
}

TEST(SharedDataSlides, TheCoresOfRealScansAreRegionsOfTheirOwn) {
  SKIP_WITHOUT_SHARED();
  EXPECT_GE(measure_scans(test::shared_path("data"), 3, 10).own_region, 0.98);
}

}  // namespace
}  // namespace multipfa::validation
