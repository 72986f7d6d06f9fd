#include <gmock/gmock.h>

#include <cmath>
#include <numeric>
#include "study.h"
#include "support/errors.h"

namespace multipfa::features::testing {
namespace {

TEST(Views, ClassSpectraAreNormalisedAndCorrectedForDrift) {
  Study study;
  for (int group = 0; group < 2; ++group) {
    std::vector<Ion> ions = envelopes(30, 810, 1190, 1.000495, 0.2 * group);
    ions.push_back({1195.5915 + 0.2 * group, 5000});
    study.add_file({profile_of(even_axis(800, 1200, 0.02), ions, 8000, group)});
  }
  study.options.mode = Mode::Peptide;
  study.run();
  const ClassSpectra spectra = class_mean_spectra(study.source(), 10'000);
  EXPECT_THAT(spectra.classes, ::testing::ElementsAre("a", "b"));
  EXPECT_EQ(spectra.mz.size(), 10'000);
  for (const std::vector<float>& mean : spectra.intensity) {
    EXPECT_NEAR(std::accumulate(mean.begin(), mean.end(), 0.0), 1, 1e-5);
    EXPECT_NEAR(spectra.mz[std::ranges::max_element(mean) - mean.begin()], 1195.5915, 0.05);
  }
}

TEST(Views, SpectrumValuesCoverUnlabelledSpectraAndMarkEmptyOnes) {
  Study study;
  const std::vector<double> axis{100, 200, 300};
  study.add_file(
      {{axis, {1, 1, 2}, 0}, {axis, {6, 1, 1}, labels::Assignment::kNoGroup}, {axis, {0, 0, 0}, 0}},
      SpectrumType::Centroid);
  study.run();
  using ::testing::ElementsAre;
  using ::testing::IsNan;
  EXPECT_THAT(spectrum_values(study.source(), 0, {1, 0, 2}, {2, 0}),
              ElementsAre(ElementsAre(0.125, 0.5, IsNan()), ElementsAre(0.75, 0.25, IsNan())));
}

}  // namespace
}  // namespace multipfa::features::testing
