#include <gmock/gmock.h>
#include <hwy/targets.h>

#include <cmath>
#include <random>

#include "multipfa/signal/baseline.h"
#include "multipfa/signal/mass_shift.h"
#include "multipfa/signal/peak_filter.h"

namespace multipfa::signal {
namespace {

/// Noise on a slope, with a peak at every 100 Da.
struct Sloped {
  std::vector<double> mz;
  std::vector<float> intensity;

  Sloped() {
    std::mt19937 random(3);
    std::normal_distribution<float> noise(0, 1);
    for (int point = 0; point < 9001; ++point) {
      mz.push_back(std::pow(31 + point * 1e-3, 2));
      const double off = std::remainder(mz.back(), 100) / 0.1;
      intensity.push_back(static_cast<float>(mz.back() / 10 + 200 * std::exp(-off * off / 2)) +
                          noise(random));
    }
  }
};

std::vector<Interval> stretches_between_peaks() {
  std::vector<Interval> quiet;
  for (int low = 962; low < 1598; ++low) {
    if (std::abs(std::remainder(low, 100)) > 2)
      quiet.push_back({low + 0.03, low + 0.71});
  }
  return quiet;
}

TEST(PointKernels, GiveTheSamePeaksAndBaselineOnEveryInstructionSet) {
  const Sloped scan;
  const PeakWidth width{0.24, 0};
  const std::vector<Interval> quiet = stretches_between_peaks();
  std::vector<Span> places;
  find_spans(scan.mz, spectra::SpectrumType::Profile, quiet, places);
  std::vector<std::vector<float>> rests;
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    PeakFilter filter(width, 8, false);
    const std::vector<Peak>& peaks = filter.find(scan.mz, std::span(scan.intensity));
    ASSERT_EQ(peaks.size(), 6U) << hwy::TargetName(target);
    for (std::size_t i = 0; i < peaks.size(); ++i)
      EXPECT_NEAR(peaks[i].mz, 1000 + 100 * static_cast<double>(i), 0.01);
    Baseline(quiet, width).remove(std::span(scan.intensity), places, rests.emplace_back());
    EXPECT_THAT(rests.back(), testing::Pointwise(testing::FloatNear(1e-4F), rests.front()));
    EXPECT_THAT(std::span(rests.back()).last(2000).first(1000), testing::Each(testing::Gt(-6)));
    EXPECT_NEAR(std::ranges::max(rests.back()), 200, 6);
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST(Spans, DoNotDependOnThoseOfTheSpectrumBefore) {
  Sloped scan;
  scan.mz.erase(scan.mz.begin() + 4000, scan.mz.begin() + 4100);
  std::vector<Interval> intervals = stretches_between_peaks();
  intervals.push_back({1599.99, 1700});
  std::vector<Span> kept;
  std::vector<double> moved;
  for (const double shift : {0.0, 0.01, -0.3, 4.0, -2000.0, 0.0}) {
    subtract_shift({{1000}, {shift}}, scan.mz, moved);
    std::vector<Span> fresh;
    find_spans(moved, spectra::SpectrumType::Profile, intervals, fresh);
    find_spans(moved, spectra::SpectrumType::Profile, intervals, kept);
    for (std::size_t i = 0; i < fresh.size(); ++i)
      ASSERT_EQ(std::tie(kept[i].begin, kept[i].end, kept[i].before, kept[i].after),
                std::tie(fresh[i].begin, fresh[i].end, fresh[i].before, fresh[i].after));
  }
}

}  // namespace
}  // namespace multipfa::signal
