#include "multipfa/signal/resampling.h"

#include <gtest/gtest.h>

#include <cmath>

namespace multipfa::signal {
namespace {

/// Bells 4 Da wide, every 50 Da, on an axis that is stretched by `ppm`.
struct Bells {
  Bells(int points, double ppm) {
    for (int i = 0; i < points; ++i) {
      mz.push_back(std::pow(30 + 15.0 * i / points, 2) * (1 + 1e-6 * ppm));
      heights.push_back(static_cast<float>(std::exp2(-std::pow(std::remainder(mz.back(), 50) / 2, 2))));
    }
  }
  spectra::Spectrum spectrum() const { return {mz, std::span<const float>(heights)}; }

  std::vector<double> mz;
  std::vector<float> heights;
};

std::vector<double> even_edges() {
  std::vector<double> edges(1000);
  for (std::size_t i = 0; i < edges.size(); ++i)
    edges[i] = 950.0 + static_cast<double>(i);
  return edges;
}

TEST(ProfileSum, IsTheSumOfTheResampledProfilesWhateverTheirAxes) {
  const std::vector<double> edges = even_edges();
  ProfileSum sum(edges);
  std::vector<double> expected(edges.size() - 1);
  std::vector<double> heights;
  double weight = 0;
  for (const Bells& bells :
       {Bells(4000, 0), Bells(4000, 130), Bells(4000, -2900), Bells(5000, 0), Bells(5000, 2900)}) {
    sum.add(bells.spectrum(), weight += 0.1);
    resample(bells.spectrum(), edges, heights);
    for (std::size_t i = 0; i < heights.size(); ++i)
      expected[i] += weight * heights[i];
  }
  const std::vector<double> result = sum.take();
  ASSERT_EQ(result.size(), expected.size());
  for (std::size_t i = 0; i < result.size(); ++i)
    ASSERT_NEAR(result[i], expected[i], 0.01) << edges[i];
  EXPECT_EQ(sum.take(), std::vector<double>(expected.size()));
}

TEST(ProfileSum, DoesNotTakeAsManyPointsForTheSameAxis) {
  const std::vector<double> edges = even_edges();
  const Bells even(4000, 0);
  Bells gapped(4010, 0);
  gapped.mz.erase(gapped.mz.begin() + 1000, gapped.mz.begin() + 1010);
  gapped.heights.erase(gapped.heights.begin() + 1000, gapped.heights.begin() + 1010);
  ProfileSum sum(edges);
  sum.add(even.spectrum(), 0);
  sum.add(gapped.spectrum(), 1);
  std::vector<double> expected;
  resample(gapped.spectrum(), edges, expected);
  EXPECT_EQ(sum.take(), expected);
}

}  // namespace
}  // namespace multipfa::signal
