#include <cmath>
#include <numeric>

#include "reading.h"

namespace multipfa::spectra::example {
namespace {

using Mending = Reading;

TEST_F(Mending, UnsortedPointsAreSortedAndCountedOnce) {
  const Scan scan{doubles({200, 300, 100, 250}), floats({2, 3, 1, 4})};
  for (const FileFormat format : kBothFormats) {
    const Points points = read_as(format, {{scan, Scan(), scan}}).at(2);
    EXPECT_THAT(points.mz, ElementsAre(100, 200, 250, 300));
    EXPECT_THAT(points.intensity, ElementsAre(1, 2, 4, 3));
    cohort[0]->reader()->read(0);
    EXPECT_THAT(tallies(), ElementsAre("unsorted_mz 2"));
    read_as(format, {{scan}});
    EXPECT_EQ(index().mz_min, 100);
    EXPECT_EQ(index().mz_max, 300);
  }
}

TEST_F(Mending, PointsThatAreNotFiniteAreDropped) {
  const Scan scan{doubles({NAN, 1, 2, 3, 4, INFINITY}), floats({9, 1, NAN, -INFINITY, 4, 9})};
  for (const FileFormat format : kBothFormats) {
    const Points points = read_as(format, {{scan}}).at(0);
    EXPECT_THAT(points.mz, ElementsAre(1, 4));
    EXPECT_THAT(points.intensity, ElementsAre(1, 4));
    EXPECT_EQ(index().mz_max, 4);
    EXPECT_THAT(tallies(), ElementsAre("non_finite_points 4"));
  }
}

TEST_F(Mending, ASpectrumThatLosesAPointLeavesTheSharedAxis) {
  std::vector<double> values(37);
  std::iota(values.begin(), values.end(), 1);
  File file = file_with(doubles(values), floats(values));
  for (std::size_t i = 0; i < values.size(); ++i) {
    std::vector<double> holed = values;
    holed[i] = NAN;
    file.scans.push_back({doubles(values), i % 2 == 0 ? floats(holed) : doubles(holed)});
    file.scans.back().mz.offset = "16";
  }
  const std::vector<Points> spectra = read(file);
  EXPECT_NE(spectra.at(0).axis_id, 0U);
  for (std::size_t i = 1; i <= values.size(); ++i) {
    EXPECT_EQ(spectra.at(i).axis_id, 0U);
    EXPECT_EQ(spectra.at(i).mz.size(), 36U);
    EXPECT_EQ(spectra.at(i).mz, spectra.at(i).intensity);
  }
}

TEST_F(Mending, ZerosNegativesRepeatsAndEmptySpectraPassUnchanged) {
  const Scan scan{doubles({1, 2, 2, 3}), floats({0, -5, 7, 0}), cv("MS:1000285", "1e9")};
  for (const FileFormat format : kBothFormats) {
    const std::vector<Points> spectra = read_as(format, {{{doubles({}), floats({})}, scan}});
    EXPECT_THAT(spectra.at(0).mz, IsEmpty());
    EXPECT_THAT(spectra.at(1).mz, ElementsAre(1, 2, 2, 3));
    EXPECT_THAT(spectra.at(1).intensity, ElementsAre(0, -5, 7, 0));
    EXPECT_EQ(spectra.at(1).type, SpectrumType::Centroid);
    EXPECT_THAT(tallies(), IsEmpty());
  }
}

TEST_F(Mending, IntensitiesAreSummedOverIonMobility) {
  File file = file_with(doubles({100, 200, 100, 200}), floats({1, 2, 10, 20}));
  file.scans[0].mobility = doubles({0.8, 0.8, 0.9, 0.9});
  for (const FileFormat format : kBothFormats) {
    const Points points = read_as(format, file).at(0);
    EXPECT_THAT(points.mz, ElementsAre(100, 200));
    EXPECT_THAT(points.intensity, ElementsAre(11, 22));
    EXPECT_THAT(tallies(), ElementsAre("ion_mobility 1"));
  }
}

TEST_F(Mending, TheRangeOfALargeFileComesFromAllItsSpectra) {
  // Over 16 MiB of m/z values, so that only the ends of every other array are read.
  std::vector<double> mz(20000);
  std::iota(mz.begin(), mz.end(), 100);
  File file{std::vector<Scan>(
      110, {doubles(mz), stored_as<std::int8_t>("IMS:1100000", std::vector(mz.size(), 1.0))})};
  mz.front() = 50;
  mz.back() = 30000;
  file.scans[1].mz = doubles(mz);
  read(file);
  EXPECT_EQ(index().mz_min, 50);
  EXPECT_EQ(index().mz_max, 30000);
  EXPECT_THAT(tallies(), IsEmpty());

  mz[7] = 40000;
  file.scans[1].mz = doubles(mz);
  read(file);
  EXPECT_THAT(tallies(), ElementsAre("outside_range 1", "unsorted_mz 1"));

  // One unsorted array in the sample is reason to read them all.
  mz[7] = 1000;
  file.scans[0].mz = doubles(mz);
  read(file);
  EXPECT_EQ(index().mz_max, 40000);
}

TEST_F(Mending, CentroidsThatAreStoredTwiceCountOnce) {
  // SCiLS repeats single centroids, and runs of them.
  const File file = file_with(doubles({100, 100, 200, 201, 200, 201, 300}), floats({1, 1, 2, 3, 2, 3, 3}));
  for (const FileFormat format : kBothFormats) {
    const Points points = read_as(format, file).at(0);
    EXPECT_THAT(points.mz, ElementsAre(100, 200, 201, 300));
    EXPECT_THAT(points.intensity, ElementsAre(1, 2, 3, 3));
    EXPECT_THAT(tallies(), ElementsAre("repeated_centroids 3"));
  }
}

TEST_F(Mending, CentroidsOfOneMzAreNoCopiesWhereSomeDifferInIntensity) {
  const File file = file_with(doubles({100, 100, 200, 200}), floats({1, 1, 2, 3}));
  EXPECT_THAT(read(file).at(0).intensity, ElementsAre(1, 1, 2, 3));
  EXPECT_THAT(tallies(), IsEmpty());
}

}  // namespace
}  // namespace multipfa::spectra::example
