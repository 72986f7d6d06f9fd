#include <gmock/gmock.h>

#include "multipfa/signal/mass_shift.h"
#include "multipfa/signal/spans.h"
#include "study.h"
#include "support/errors.h"

namespace multipfa::features::testing {
namespace {

constexpr double kRule = 1.000495;

Scan digest(double drift, double ppm = 0, std::int32_t group = 0) {
  std::vector<Ion> ions = envelopes(150, 600, 2100, kRule, drift);
  for (Ion& ion : ions)
    ion.mz *= 1 + 1e-6 * ppm;
  return profile_of(even_axis(500, 2300, 0.02), ions, 10'000, group);
}

TEST(PeptideMode, ThePapersRangeGivesItsChannels) {
  for (const signal::Interval data : {signal::Interval{500, 2300}, signal::Interval{520, 2100}}) {
    Study study;
    study.add_file({profile_of(even_axis(data.low, data.high, 0.1), {{900, 1}}, 1000)});
    study.options.mode = Mode::Peptide;
    study.options.mz_min = 520;
    study.options.mz_max = 2100;
    const std::vector<Window>& windows = study.make_plan().windows;
    ASSERT_EQ(windows.size(), 1579);
    EXPECT_DOUBLE_EQ(windows.front().mz, 520 * kRule);
    EXPECT_DOUBLE_EQ(windows.back().mz, 2098 * kRule);
    EXPECT_NEAR(windows[886 - 520].low, 886.2386, 1e-4);
    EXPECT_NEAR(windows[886 - 520].high, 886.6386, 1e-4);
  }
}

TEST(PeptideMode, FilesThatDifferOnlyInDriftGiveEqualRows) {
  Study study;
  study.add_file({digest(0, 0, 0)});
  study.add_file({digest(0.15, 0, 1)});
  study.add_file({digest(-0.3, 0, 2)});
  study.add_file({digest(0.05, 200, 3)});
  study.options.align = study.options.remove_baseline = Switch::Off;
  study.options.mode = Mode::Peptide;
  const Eigen::MatrixXd values = study.run();
  // A centred window holds 98% of a peak at m/z 2000, and more of a lighter one.
  EXPECT_GT(values.row(0).sum(), 0.98);
  for (int row = 1; row < 4; ++row)
    EXPECT_LT((values.row(row) - values.row(0)).cwiseAbs().sum(), 1e-3) << row;
  EXPECT_TRUE(study.log.has_warning("drift_follows_class"));
  for (const double mz : {700.0, 1300.0, 2000.0}) {
    const double usual = shift_at(study.result.files[0].mass_shift, mz);
    EXPECT_NEAR(usual, 0, 0.02);
    EXPECT_NEAR(shift_at(study.result.files[1].mass_shift, mz) - usual, 0.15, 0.002);
    EXPECT_NEAR(shift_at(study.result.files[3].mass_shift, mz) - usual, 0.05 + 200e-6 * mz, 0.002);
  }
}

TEST(PeptideMode, TheShiftIsFoundInNoiseOnDifferentAxesAndInCentroids) {
  std::mt19937 random(1);
  const std::vector<Ion> ions = envelopes(150, 600, 2100, kRule, 0.15);
  std::vector<Scan> same_axis, own_axes, centroids;
  for (int i = 0; i < 4; ++i) {
    add_noise(same_axis.emplace_back(digest(0.15)), 30, 5, random);
    add_noise(own_axes.emplace_back(profile_of(even_axis(500 + 0.01 * i, 2300, 0.05), ions, 10'000)), 30, 5,
              random);
    centroids.push_back(centroids_of(ions, 0, 10, random));
  }
  Study study;
  study.add_file(same_axis);
  study.add_file(own_axes);
  study.add_file(centroids, SpectrumType::Centroid);
  study.options.mode = Mode::Peptide;
  study.run();
  for (const FileQuality& file : study.result.files) {
    for (const double mz : {700.0, 1300.0, 2000.0})
      EXPECT_NEAR(shift_at(file.mass_shift, mz), 0.15, 0.02);
  }
  EXPECT_FALSE(study.log.has_warning("drift_follows_class"));
  EXPECT_TRUE(study.log.has_warning("mixed_spectrum_types"));
}

TEST(PeptideMode, TheSampleOfALargeFileDoesNotDependOnItsOrder) {
  std::mt19937 random(1);
  const std::vector<Ion> ions = envelopes(10, 800, 900, kRule, 0.1);
  std::vector<Scan> scans(1500);
  for (std::int32_t x = 1; Scan & scan : scans) {
    scan = centroids_of(ions, 0, 20, random);
    scan.x = x++;
  }
  const auto shift = [&] {
    Study study;
    study.add_file(scans, SpectrumType::Centroid);
    study.options.mode = Mode::Peptide;
    study.run();
    return study.result.files[0].mass_shift.shift;
  };
  const std::vector<double> in_order = shift();
  EXPECT_THAT(in_order, ::testing::Contains(::testing::DoubleNear(0.1, 0.03)));
  std::ranges::shuffle(scans, random);
  EXPECT_EQ(shift(), in_order);
}

TEST(PeptideMode, NoiseGivesNoShiftAndALargeShiftIsDoubted) {
  std::mt19937 random(1);
  Scan noise = profile_of(even_axis(500, 2300, 0.04), {}, 1);
  add_noise(noise, 30, 5, random);
  Study study;
  study.add_file({noise});
  study.add_file({digest(0.45)});
  study.options.mode = Mode::Peptide;
  study.run();
  EXPECT_TRUE(study.result.files[0].mass_shift.mz.empty());
  EXPECT_THAT(study.warning("no_mass_shift"), ::testing::HasSubstr("1, in file0"));
  EXPECT_THAT(study.warning("large_mass_shift"), ::testing::HasSubstr("1, in file1"));
}

TEST(PeptideMode, TheAdviceOnALargeShiftWorks) {
  const auto is_doubted = [](const FeatureOptions& options) {
    Study study;
    study.add_file({digest(0.45)});
    study.options = options;
    study.run();
    return study.log.has_warning("large_mass_shift") || study.log.has_warning("no_mass_shift");
  };
  FeatureOptions options;
  options.mode = Mode::Peptide;
  EXPECT_TRUE(is_doubted(options));
  const std::vector<Ion> ions = envelopes(150, 600, 2100, kRule);
  options.lock_masses = {ions[0].mz, ions[ions.size() - 3].mz};
  options.lock_tolerance = 800;
  EXPECT_FALSE(is_doubted(options));
  options = {};
  options.mode = Mode::Peaks;
  EXPECT_FALSE(is_doubted(options));
}

}  // namespace
}  // namespace multipfa::features::testing
