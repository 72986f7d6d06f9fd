// Which peaks of profiles get a window, and that every unit is heard.

#include <gmock/gmock.h>
#include <omp.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <sstream>

#include "study.h"

namespace multipfa::features::testing {
namespace {

constexpr double kResolution = 600;

double widths_from(double mz, double widths) {
  return mz * (1 + widths / kResolution);
}

/// Protein profiles with a noise of 1, and twelve tall peaks to take the width from.
struct Proteins : Study {
  /// Adds to the peaks of one spectrum.
  using Source = std::function<void(int unit, int spectrum, std::vector<Ion>&)>;

  Proteins(int units, int spectra, const Source& source, unsigned seed = 1) {
    std::mt19937 random(seed);
    const std::vector<double> axis = even_axis(3000, 6000, 1.25);
    std::vector<Scan> scans;
    for (int unit = 0; unit < units; ++unit) {
      for (int spectrum = 0; spectrum < spectra; ++spectrum) {
        std::vector<Ion> ions(12);
        for (int i = 0; i < 12; ++i)
          ions[i] = {3050.0 + 60 * i + 1.7 * i * i + (i > 5 ? 1900 : 0), 200};
        source(unit, spectrum, ions);
        add_noise(scans.emplace_back(profile_of(axis, ions, kResolution, unit)), 20, 1, random);
      }
    }
    add_file(std::move(scans));
  }

  /// The middles of the windows between the tall peaks.
  std::vector<double> windows() {
    std::vector<double> middles;
    for (const Window& window : make_plan().windows) {
      if (window.mz > 3450 && window.mz < 5300)
        middles.push_back(window.mz);
    }
    return middles;
  }
};

auto is_at(double mz) {
  return ::testing::DoubleNear(mz, mz / kResolution / 3);
}

TEST(CohortPeaks, NoiseMakesNoPeak) {
  for (const auto& [units, spectra] : {std::pair{3, 16}, {8, 1}, {30, 3}, {400, 1}, {200, 4}}) {
    Proteins study(units, spectra, [](int, int, auto&) {});
    EXPECT_THAT(study.windows(), ::testing::IsEmpty()) << units << " units of " << spectra;
  }
}

TEST(CohortPeaks, FaintAndPatchyPeaksOfASmallClassStayAmongManyControls) {
  for (const int units : {24, 300}) {
    Proteins study(units, 8, [](int unit, int spectrum, auto& ions) {
      if (unit < 12)
        ions.push_back({4000, 2});
      if (unit < 12 && spectrum == 0)
        ions.push_back({4500, 12});
    });
    EXPECT_THAT(study.windows(), ::testing::ElementsAre(is_at(4000), is_at(4500))) << units;
  }
}

TEST(CohortPeaks, AFaintPeakOfOneClassIsFoundInACrowd) {
  const double faint = widths_from(3500 * std::pow(widths_from(1, 5), 25), 2.5);
  Proteins study(24, 3, [&](int unit, int, auto& ions) {
    for (int i = 0; i < 49; ++i)
      ions.push_back({3500 * std::pow(widths_from(1, 5), i), 15});
    if (unit < 6)
      ions.push_back({faint, 4});
  });
  const std::vector<double> windows = study.windows();
  EXPECT_EQ(windows.size(), 50U);
  EXPECT_THAT(windows, ::testing::Contains(is_at(faint)));
}

TEST(CohortPeaks, CloseNeighboursOfTwoClassesGetAWindowEach) {
  for (const double height : {5, 50}) {
    Proteins study(16, 3, [&](int unit, int, auto& ions) {
      ions.push_back({widths_from(4000, unit % 2 == 0 ? 0 : 1.3), height});
    });
    EXPECT_THAT(study.windows(), ::testing::ElementsAre(is_at(4000), is_at(widths_from(4000, 1.3))))
        << height;
  }
}

TEST(CohortPeaks, AHumpOrAPeakWithATailIsOneWindow) {
  for (const int units_with_it : {6, 24}) {
    for (const double height : {2, 5, 15, 100}) {
      Proteins study(24, 3, [&](int unit, int, auto& ions) {
        for (double step = -10; step <= 10 && unit < units_with_it; step += 0.5) {
          ions.push_back({widths_from(4000, step), height * std::exp(-step * step / 6)});
          ions.push_back({widths_from(4500, step + 10), height * std::exp(-(step + 10) / 1.5)});
        }
      });
      const std::vector<double> windows = study.windows();
      for (const double mz : {4000, 4500}) {
        const auto count = std::ranges::count_if(windows, [&](double at) { return std::abs(at - mz) < 200; });
        // The faintest bend too little for a filter as narrow as a peak.
        EXPECT_THAT(count, ::testing::AnyOf(1, height < 5 ? 0 : 1))
            << mz << ", " << height << " high in " << units_with_it;
      }
    }
  }
}

TEST(CohortPeaks, CopiesOfOneSpectrumDoNotPassForSpectraWithoutNoise) {
  std::mt19937 random(1);
  Study study;
  for (int unit = 0; unit < 12; ++unit) {
    Scan scan = profile_of(even_axis(3000, 6000, 1.25), {{3500, 99}, {4000, 99}, {4700, 99}, {5500, 99}},
                           kResolution, unit);
    add_noise(scan, 20, 1, random);
    study.add_file({scan, scan, scan, scan});
  }
  // The mean of all may pass one peak of noise.
  EXPECT_THAT(study.make_plan().windows.size(), ::testing::AnyOf(4U, 5U));
}

TEST(CohortPeaks, TheWindowsDependNeitherOnClassesNorOnThreads) {
  Proteins study(40, 3, [](int unit, int, auto& ions) { ions.push_back({4000.0 + 100 * (unit % 5), 4}); });
  const auto stored = [&](int threads) {
    const int before = omp_get_max_threads();
    omp_set_num_threads(threads);
    std::ostringstream text;
    write_plan(text, study.make_plan());
    omp_set_num_threads(before);
    return text.str();
  };
  const std::string first = stored(1);
  EXPECT_EQ(study.plan.windows.size(), 17U);
  for (labels::Group& group : study.assignment.groups)
    group.class_name = "all";
  EXPECT_EQ(stored(3), first);
}

TEST(CohortPeaks, EachOfTwentyFiveThousandCentroidsGetsAWindow) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> uniform;
  std::vector<Ion> ions(25'000);
  for (int i = 0; i < std::ssize(ions); ++i)
    ions[i] = {200 * std::exp(8e-5 * (i + 0.6 * uniform(random))), std::exp(6 * uniform(random))};
  Study study;
  for (int unit = 0; unit < 8; ++unit)
    study.add_file({centroids_of(ions, 0, 1, random, unit), centroids_of(ions, 0, 1, random, unit)},
                   SpectrumType::Centroid);
  EXPECT_EQ(study.make_plan().windows.size(), ions.size());
}

TEST(CohortPeaks, StrayCountsOfASparseProfileMakeNoPeak) {
  constexpr int kSteps = 20'000;
  std::mt19937 random(1);
  Study study;
  for (int unit = 0; unit < 12; ++unit) {
    std::vector<Scan> scans(16, {{}, {}, unit});
    for (Scan& scan : scans) {
      for (int step = 0; step < kSteps; ++step) {
        const int from_peak = step % 500 - 250;
        const double peak = std::abs(from_peak) < 5 ? 500 * std::exp(-from_peak * from_peak / 3.2) : 0;
        scan.mz.push_back(500 * std::exp(8e-6 * step));
        scan.intensity.push_back(peak + (random() % 300 == 0 ? 10 + static_cast<double>(random() % 20) : 0));
      }
    }
    study.add_file(std::move(scans));
  }
  EXPECT_EQ(study.make_plan().windows.size(), 40U);
}

}  // namespace
}  // namespace multipfa::features::testing
