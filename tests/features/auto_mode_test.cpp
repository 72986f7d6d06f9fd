#include <gmock/gmock.h>

#include "study.h"
#include "support/errors.h"

namespace multipfa::features::testing {
namespace {

Mode mode_for(const std::vector<double>& axis, const std::vector<Ion>& ions, double resolution) {
  std::mt19937 random(1);
  std::vector<Scan> scans(2, profile_of(axis, ions, resolution));
  for (Scan& scan : scans)
    add_noise(scan, 10, 1, random);
  Study study;
  study.add_file(scans);
  return study.make_plan().mode;
}

TEST(AutoMode, ADigestGoesOnThePeptideGridWithOrWithoutDrift) {
  for (const double drift : {0.0, 0.15, -0.15})
    EXPECT_EQ(mode_for(even_axis(500, 2300, 0.05), envelopes(100, 600, 2200, 1.000495, drift), 8000),
              Mode::Peptide);
}

TEST(AutoMode, LipidsNeverGoOnThePeptideGrid) {
  // Phospholipids lie 0.2 Da above the peptide mass rule, and cardiolipins form an island near m/z 1450.
  std::vector<Ion> lipids = envelopes(60, 650, 950, 1.00075);
  EXPECT_EQ(mode_for(even_axis(400, 2000, 0.03), lipids, 8000), Mode::Peaks);
  const std::vector<Ion> cardiolipins = envelopes(30, 1400, 1550, 1.00068);
  lipids.insert(lipids.end(), cardiolipins.begin(), cardiolipins.end());
  EXPECT_EQ(mode_for(even_axis(400, 2000, 0.03), lipids, 8000), Mode::Peaks);
  for (const double drift : {0.0, -0.1, -0.25})
    EXPECT_EQ(mode_for(even_axis(500, 1300, 0.03), envelopes(100, 500, 1300, 1.00075, drift), 8000),
              Mode::Peaks);
}

TEST(AutoMode, HighResolutionAndIntactProteinsArePicked) {
  EXPECT_EQ(mode_for(even_axis(900, 1400, 0.004), envelopes(50, 900, 1400, 1.000495), 70'000), Mode::Peaks);
  EXPECT_EQ(mode_for(even_axis(2000, 20'000, 1), envelopes(50, 2100, 19'000, 1.000495), 600), Mode::Peaks);
}

TEST(AutoMode, NoiseIsBinned) {
  EXPECT_EQ(mode_for(even_axis(500, 2300, 0.1), {}, 1), Mode::Bins);
}

TEST(AutoMode, PickedDataKeepASharedListAndAreOtherwiseMatched) {
  std::mt19937 random(1);
  const std::vector<Ion> ions = envelopes(20, 600, 2200, 1.000495);
  for (const double jitter : {0.0, 5.0}) {
    std::vector<Scan> scans(20);
    for (Scan& scan : scans)
      scan = centroids_of(ions, 0, jitter, random);
    Study study;
    study.add_file(scans, SpectrumType::Centroid);
    EXPECT_EQ(study.make_plan().mode, jitter == 0 ? Mode::Native : Mode::Peaks);
    EXPECT_EQ(study.plan.windows.size(), ions.size());
  }
}

}  // namespace
}  // namespace multipfa::features::testing
