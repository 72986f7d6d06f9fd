#include "fit/peaks/crowds.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <functional>
#include <random>

namespace multipfa::features {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::IsEmpty;

/// Tiles of centroids with 1 ppm of scatter, among weak strays between m/z 500 and 600.
struct Tiles {
  /// Adds the true peaks of one spectrum.
  using Source = std::function<void(std::size_t tile, std::size_t spectrum)>;

  void add(double mz, double height, double ppm = 1) {
    peaks.push_back({mz * (1 + 1e-6 * ppm * normal(random)), height});
  }

  bool happens(double chance) { return uniform(random) < chance; }

  std::vector<double> crowds(std::size_t tiles, const Source& source) {
    const Reach reach = [](double mz) { return 4e-6 * mz; };
    const PickGrid grid(reach, {500, 600});
    PickTally all(grid);
    for (std::size_t tile = 0; tile < tiles; ++tile) {
      PickTally own(grid);
      for (std::size_t spectrum = 0; spectrum < spectra; ++spectrum) {
        peaks.clear();
        source(tile, spectrum);
        for (std::size_t stray = 0; stray < strays; ++stray)
          peaks.push_back({500 + 100 * uniform(random), 1 + uniform(random)});
        std::ranges::sort(peaks, {}, &signal::Peak::mz);
        own.add(grid.picks_of(peaks, 1, tile));
      }
      std::vector<Picks> picks = own.take();
      grid.mark_frequent(picks, spectra);
      all.add(std::move(picks));
    }
    std::vector<double> places;
    for (const Crowd& crowd : find_crowds(all.take(), reach, {tiles, tiles * spectra}))
      places.push_back(crowd.mz);
    return places;
  }

  std::size_t spectra = 16;
  std::size_t strays = 50;
  std::mt19937 random{1};
  std::normal_distribution<double> normal;
  std::uniform_real_distribution<double> uniform;
  std::vector<signal::Peak> peaks;
};

auto is_at(double mz) {
  return DoubleNear(mz, 1e-6 * mz);
}

TEST(FindCrowds, StraysMakeNoneInACohortOfAnySize) {
  for (const std::size_t tiles : {2, 12, 400})
    EXPECT_THAT(Tiles().crowds(tiles, [](std::size_t, std::size_t) {}), IsEmpty()) << tiles;
}

TEST(FindCrowds, APeakOfAFewTilesStaysHoweverManyOthersThereAre) {
  for (const std::size_t tiles : {12, 1000}) {
    Tiles cohort;
    const auto source = [&](std::size_t tile, std::size_t spectrum) {
      if (tile < 10 && spectrum < 3)
        cohort.add(520, 1.5);
      if (tile < 10 && spectrum == 0)
        cohort.add(540, 20);
    };
    EXPECT_THAT(cohort.crowds(tiles, source), ElementsAre(is_at(520), is_at(540))) << tiles;
  }
}

TEST(FindCrowds, APeakOfOneTileIsNone) {
  Tiles cohort;
  const auto source = [&](std::size_t tile, std::size_t) {
    if (tile == 3)
      cohort.add(520, 20);
  };
  cohort.strays = 0;
  EXPECT_THAT(cohort.crowds(12, source), IsEmpty());
}

TEST(FindCrowds, WhatGrazesTheThresholdOnceInEachTileIsNone) {
  Tiles cohort;
  const auto source = [&](std::size_t, std::size_t spectrum) {
    if (spectrum == 0)
      cohort.add(520, 1.1);
  };
  EXPECT_THAT(cohort.crowds(20, source), IsEmpty());
}

TEST(FindCrowds, NeighboursSixPpmApartStayApartInOneSpectrumAndInTwoClasses) {
  Tiles cohort;
  const auto source = [&](std::size_t tile, std::size_t) {
    cohort.add(520, 100);
    cohort.add(520 * (1 + 6e-6), 10);
    cohort.add(tile % 2 == 0 ? 540 : 540 * (1 + 6e-6), 10);
  };
  EXPECT_THAT(cohort.crowds(12, source),
              ElementsAre(is_at(520), is_at(520 * (1 + 6e-6)), is_at(540), is_at(540 * (1 + 6e-6))));
}

TEST(FindCrowds, TheTailsOfAnImprecisePeakAreNoneEvenInALargeCohort) {
  Tiles cohort;
  const auto source = [&](std::size_t, std::size_t) {
    for (const double mz : {520, 540, 560})
      cohort.add(mz, 20, cohort.happens(0.3) ? 2.5 : 1);
  };
  cohort.strays = 150;
  EXPECT_THAT(cohort.crowds(400, source), ElementsAre(is_at(520), is_at(540), is_at(560)));
}

}  // namespace
}  // namespace multipfa::features
