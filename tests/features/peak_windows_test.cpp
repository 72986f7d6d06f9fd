#include <gmock/gmock.h>

#include <cmath>
#include "study.h"
#include "support/errors.h"

namespace multipfa::features::testing {
namespace {

TEST(PeaksMode, MarkersFifteenPpmApartStaySeparateUnderThreePpmOfJitter) {
  constexpr double kLight = 550.3456;
  constexpr double kHeavy = kLight * (1 + 15e-6);
  for (unsigned seed = 1; seed <= 10; ++seed) {
    std::mt19937 random(seed);
    Study study;
    for (int group = 0; group < 2; ++group) {
      std::vector<Ion> ions = envelopes(30, 600, 900, 1.00075);
      ions.push_back({kLight, group == 0 ? 300.0 : 100.0});
      ions.push_back({kHeavy, group == 0 ? 100.0 : 300.0});
      std::vector<Scan> scans(100);
      for (Scan& scan : scans)
        scan = centroids_of(ions, 0, 3, random, group);
      study.add_file(scans, SpectrumType::Centroid);
    }
    const Eigen::MatrixXd values = study.run();
    EXPECT_EQ(values.cols(), 92);
    const Eigen::Index light = study.feature_at(kLight);
    const Eigen::Index heavy = study.feature_at(kHeavy);
    EXPECT_NEAR(study.plan.windows[light].mz, kLight, 1.5e-6 * kLight);
    EXPECT_NEAR(study.plan.windows[heavy].mz, kHeavy, 1.5e-6 * kLight);
    EXPECT_NEAR(values(0, light) / values(1, light), 3, 0.4);
    EXPECT_NEAR(values(1, heavy) / values(0, heavy), 3, 0.4);
  }
}

TEST(PeaksMode, APeakOfOneClassIsKeptAndStrayCentroidsAreNot) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> anywhere(600, 900);
  std::vector<Scan> scans;
  for (int i = 0; i < 100; ++i) {
    std::vector<Ion> ions = envelopes(10, 600, 900, 1.00075);
    for (int stray = 0; stray < 10; ++stray)
      ions.push_back({anywhere(random), 5});
    if (i % 4 == 0)
      ions.push_back({950.5, 50});
    scans.push_back(centroids_of(ions, 0, 2, random, i % 4));
  }
  Study study;
  study.add_file(scans, SpectrumType::Centroid);
  const Eigen::MatrixXd values = study.run();
  EXPECT_EQ(values.cols(), 31);
  EXPECT_GT(values(0, study.feature_at(950.5)), 0);
  EXPECT_EQ(values(1, study.feature_at(950.5)), 0);
}

TEST(PeaksMode, ADriftedFileAndAnUnmatchedSpectrumAreNamed) {
  std::mt19937 random(1);
  Study study;
  for (int file = 0; file < 12; ++file) {
    std::vector<Scan> scans(5);
    for (Scan& scan : scans)
      scan = centroids_of(envelopes(10, 600, 900, 1.00075), file == 3 ? 30 : 0, 1, random, file);
    if (file == 7)
      scans.push_back({{500, 700.1, 1000}, {1, 1, 1}, file});
    study.add_file(scans, SpectrumType::Centroid);
  }
  study.options.align = study.options.failed_spectra = Switch::Off;
  study.run();
  EXPECT_THAT(study.warning("mass_drift"), ::testing::HasSubstr("of file3 (30 ppm) are shifted"));
  EXPECT_THAT(study.warning("peaks_unmatched"), ::testing::HasSubstr("Count: 6, in file3 and file7"));
}

TEST(PeaksMode, ProteinsArePickedAndTheirBaselineIsRemoved) {
  std::mt19937 random(1);
  const std::vector<Ion> proteins{{2500, 300}, {3100, 50},  {4400, 800},
                                  {4430, 400}, {6000, 100}, {9000, 200}};
  std::vector<Scan> scans;
  for (int i = 0; i < 12; ++i) {
    Scan& scan = scans.emplace_back(profile_of(even_axis(2000, 10'000, 1), proteins, 500, i % 2));
    add_noise(scan, 10, 0.5, random);
    for (std::size_t point = 0; point < scan.mz.size() && i % 2 == 1; ++point)
      scan.intensity[point] += 500 * std::exp(-scan.mz[point] / 4000);
  }
  Study study;
  study.add_file(scans);
  study.options.normalization = Normalization::None;
  study.options.signal_to_noise = 6;
  const Eigen::MatrixXd values = study.run();
  EXPECT_EQ(study.plan.mode, Mode::Peaks);
  EXPECT_LE(values.cols(), 2 * std::ssize(proteins));
  for (const Ion& protein : proteins) {
    const Eigen::Index feature = study.feature_at(protein.mz);
    const double area = protein.height * protein.mz / 500 * 1.0645;
    EXPECT_NEAR(study.plan.windows[feature].mz, protein.mz, 0.5);
    EXPECT_NEAR(values(0, feature), area, 0.1 * area) << protein.mz;
    EXPECT_NEAR(values(1, feature), area, 0.1 * area) << protein.mz;
  }
}

}  // namespace
}  // namespace multipfa::features::testing
