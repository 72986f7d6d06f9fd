#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "multipfa/signal/baseline.h"

namespace multipfa::signal {
namespace {

/// A falling baseline with noise, from m/z 1000 to 2000, whose peaks are 1 Da wide.
class QuietStretches : public ::testing::Test {
 protected:
  QuietStretches() {
    std::mt19937 random(1);
    for (int i = 0; i < 3000; ++i) {
      mz_.push_back(1000 + i / 3.0);
      intensity_.push_back(50 * std::exp(-i / 2000.0) + std::normal_distribution<double>()(random));
    }
  }

  void add_peak(double mz, double height) {
    for (std::size_t i = 0; i < mz_.size(); ++i)
      intensity_[i] += height * std::exp2(-4 * std::pow(mz_[i] - mz, 2));
  }

  std::vector<Interval> find(const std::vector<double>& peaks = {}) const {
    return quiet_stretches(mz_, intensity_, peaks, {1, 0});
  }

  static double length_within(const std::vector<Interval>& quiet, double low, double high) {
    double length = 0;
    for (const Interval& stretch : quiet)
      length += std::max(std::min(stretch.high, high) - std::max(stretch.low, low), 0.0);
    return length;
  }

 private:
  std::vector<double> mz_;
  std::vector<double> intensity_;
};

TEST_F(QuietStretches, RiseWithoutOverlapAndLieInEveryTenPeakWidths) {
  const std::vector<Interval> quiet = find();
  for (std::size_t i = 0; i < quiet.size(); ++i) {
    EXPECT_LT(quiet[i].low, quiet[i].high);
    EXPECT_GE(quiet[i].low, i > 0 ? quiet[i - 1].high : 1000);
  }
  for (int mz = 1000; mz < 2000; mz += 10)
    EXPECT_GT(length_within(quiet, mz, mz + 10), 1) << mz;
}

TEST_F(QuietStretches, AvoidATallPeakThatIsNotNamed) {
  add_peak(1500, 100);
  EXPECT_EQ(length_within(find(), 1499.2, 1500.8), 0);
}

TEST_F(QuietStretches, AvoidANamedPeakThatTheMeanDoesNotShow) {
  ASSERT_GT(length_within(find(), 1303.7, 1306.3), 0);
  EXPECT_EQ(length_within(find({1305}), 1303.7, 1306.3), 0);
}

TEST_F(QuietStretches, BridgeAClusterWhoseValleysAreRaised) {
  std::vector<double> peaks;
  for (int i = 0; i < 30; ++i)
    add_peak(peaks.emplace_back(1600 + 1.4 * i), 300);
  const std::vector<Interval> quiet = find(peaks);
  EXPECT_EQ(length_within(quiet, 1600, 1640), 0);
  EXPECT_GT(length_within(quiet, 1585, 1600), 0);
  EXPECT_GT(length_within(quiet, 1641, 1660), 0);
}

TEST(QuietStretchesOfOnePoint, AreNone) {
  const std::vector<double> one{1000};
  EXPECT_TRUE(quiet_stretches(one, one, {}, {1, 0}).empty());
}

}  // namespace
}  // namespace multipfa::signal
