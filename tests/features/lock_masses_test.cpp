#include <gmock/gmock.h>

#include "multipfa/signal/mass_shift.h"
#include "study.h"
#include "support/errors.h"

namespace multipfa::features::testing {
namespace {

TEST(LockMasses, BringTwentyPpmToUnderTwo) {
  const std::vector<Ion> ions = envelopes(10, 700, 800, 1.00075);
  for (const SpectrumType type : {SpectrumType::Centroid, SpectrumType::Profile}) {
    std::mt19937 random(1);
    Study study;
    for (const double drift : {20.0, -20.0}) {
      std::vector<Scan> scans;
      for (int i = 0; i < (type == SpectrumType::Profile ? 4 : 60); ++i) {
        // Each spectrum has a drift of its own on top of its file's.
        Scan scan = centroids_of(ions, drift + 5 * (i % 3 - 1), type == SpectrumType::Profile ? 0 : 3, random,
                                 drift > 0);
        if (type == SpectrumType::Profile) {
          std::vector<Ion> moved;
          for (std::size_t peak = 0; peak < scan.mz.size(); ++peak)
            moved.push_back({scan.mz[peak], scan.intensity[peak]});
          scan = profile_of(even_axis(695, 805, 0.003), moved, 60'000, scan.group);
          add_noise(scan, 1, 0.1, random);
        }
        scans.push_back(scan);
      }
      study.add_file(scans, type);
    }
    study.options.lock_masses = {ions[3].mz, ions[15].mz, ions[24].mz};
    const Eigen::MatrixXd values = study.run();
    for (const Ion& ion : ions) {
      const Eigen::Index feature = study.feature_at(ion.mz);
      EXPECT_NEAR(study.plan.windows[feature].mz, ion.mz, 2e-6 * ion.mz);
      EXPECT_NEAR(values(0, feature) / values(1, feature), 1, 0.05);
    }
    EXPECT_NEAR(shift_at(study.result.files[0].mass_shift, 750) / 750e-6, 20, 3);
  }
}

TEST(LockMasses, WhatIsNotFoundIsReported) {
  Study study;
  study.add_file({{{500.01, 700.014}, {1, 1}}, {{500.01, 700.014}, {1, 1}}, {{700.014}, {1}}},
                 SpectrumType::Centroid);
  study.options.lock_masses = {500, 600};
  const Eigen::MatrixXd values = study.run();
  EXPECT_NEAR(study.plan.windows.back().mz, 700, 1e-6);
  EXPECT_DOUBLE_EQ(values(0, 1), 2.0 / 3);
  EXPECT_THAT(study.warning("lock_mass_missing"), ::testing::HasSubstr("Count: 1,"));
  EXPECT_THAT(study.warning("no_lock_peak"), ::testing::HasSubstr("Count: 1,"));
  study.options.lock_masses = {600};
  EXPECT_TRUE(
      test::refuses([&] { study.run(); }, io::ErrorKind::Incompatible, {"file0", "`lock_tolerance`"}));
}

}  // namespace
}  // namespace multipfa::features::testing
