#include "multipfa/signal/warp.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <random>

namespace multipfa::signal {
namespace {

constexpr double kPrecision = 5e-6;

std::vector<double> scattered_masses(int count, std::mt19937& random) {
  std::vector<double> masses(count);
  for (double& mz : masses)
    mz = std::uniform_real_distribution<double>(800, 3000)(random);
  std::ranges::sort(masses);
  return masses;
}

class FitWarp : public ::testing::Test {
 protected:
  /// Every `step`-th landmark, moved by `error` and by the precision, among stray peaks.
  std::vector<Peak> measured(const std::function<double(double)>& error, std::size_t step = 1,
                             int strays = 0) {
    std::vector<Peak> peaks;
    for (std::size_t i = 0; i < landmarks_.mz.size(); i += step) {
      const double mz = landmarks_.mz[i];
      peaks.push_back({mz * (1 + error(mz) + std::normal_distribution<double>(0, kPrecision)(random_)), 100});
    }
    for (const double mz : scattered_masses(strays, random_))
      peaks.push_back({mz, 50});
    std::ranges::sort(peaks, {}, &Peak::mz);
    return peaks;
  }

  void expect_recovered(const std::function<double(double)>& error, std::size_t step = 1, int strays = 0) {
    const Warp warp = fit_warp(measured(error, step, strays), landmarks_, kFarthestPair).value_or(Warp());
    ASSERT_GT(warp.evidence, 0);
    for (const double mz : {1000.0, 1500.0, 2000.0, 2700.0})
      EXPECT_NEAR(warp.error_at(mz), error(mz), 2 * kPrecision) << mz;
  }

  std::mt19937 random_{1};
  Landmarks landmarks_{scattered_masses(60, random_), kPrecision};
};

TEST_F(FitWarp, RecoversAConstantErrorOfEitherSign) {
  for (const double ppm : {0.0, 40.0, -700.0, 2900.0})
    expect_recovered([=](double) { return 1e-6 * ppm; });
}

TEST_F(FitWarp, RecoversAnOffsetInDaltonsAndABend) {
  expect_recovered([](double mz) { return 0.3 / mz; });
  expect_recovered([](double mz) { return 2e-4 - 0.1 / mz + 3e-8 * mz; });
}

TEST_F(FitWarp, NeedsOnlyAThirdOfTheLandmarksAmongStrayPeaks) {
  expect_recovered([](double) { return 3e-4; }, 3, 60);
}

TEST_F(FitWarp, ItsCurveTakesThePeaksBackToTheLandmarks) {
  const std::vector<Peak> peaks = measured([](double mz) { return 1e-3 + 0.2 / mz; });
  const MassShift curve = fit_warp(peaks, landmarks_, kFarthestPair).value_or(Warp()).curve();
  for (std::size_t i = 0; i < peaks.size(); ++i)
    EXPECT_NEAR((peaks[i].mz - shift_at(curve, peaks[i].mz)) / landmarks_.mz[i], 1, 4 * kPrecision);
}

TEST_F(FitWarp, SeldomMatchesUnrelatedPeaks) {
  int matched = 0;
  for (int trial = 0; trial < 200; ++trial) {
    std::vector<Peak> peaks;
    for (const double mz : scattered_masses(60, random_))
      peaks.push_back({mz, 100});
    matched += fit_warp(peaks, landmarks_, kFarthestPair) ? 1 : 0;
  }
  EXPECT_LE(matched, 2);
}

TEST_F(FitWarp, GivesNothingBeyondTheFarthestErrorOrWithoutPeaks) {
  const std::vector<Peak> peaks = measured([](double) { return 2e-3; });
  EXPECT_FALSE(fit_warp(peaks, landmarks_, 1e-3));
  EXPECT_FALSE(fit_warp({}, landmarks_, kFarthestPair));
  EXPECT_FALSE(fit_warp(peaks, {}, kFarthestPair));
}

}  // namespace
}  // namespace multipfa::signal
