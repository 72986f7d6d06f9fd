#include <gmock/gmock.h>

#include <omp.h>
#include <numeric>
#include "study.h"
#include "support/errors.h"

namespace multipfa::features::testing {
namespace {

using ::testing::HasSubstr;

/// Centroids at m/z 100, 200, 300 and 400.
Scan four_peaks(std::vector<double> intensity, std::int32_t group = 0) {
  return {{100, 200, 300, 400}, std::move(intensity), group};
}

/// Uneven axes with repeated values and gaps, each with a range of its own.
std::vector<Scan> ragged_scans(int count, std::mt19937& random) {
  std::uniform_real_distribution<double> uniform;
  std::vector<Scan> scans;
  for (int i = 0; i < count; ++i) {
    Scan scan{{100 + 20 * uniform(random)}, {1}, i % 5, i + 1};
    for (auto points = random() % 200; points > 0; --points) {
      scan.mz.push_back(scan.mz.back() + (points % 9 == 0 ? 0 : 3 * std::pow(uniform(random), 3)));
      scan.intensity.push_back(uniform(random));
    }
    scans.push_back(scan);
  }
  return scans;
}

TEST(Extraction, BinsConserveTheIntensity) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 40; ++trial) {
    const std::vector<Scan> scans = ragged_scans(5, random);
    Study study;
    study.add_file(scans, trial % 2 == 0 ? SpectrumType::Profile : SpectrumType::Centroid);
    study.options.mode = Mode::Bins;
    study.options.normalization = Normalization::None;
    study.options.failed_spectra = Switch::Off;
    study.options.unit = trial % 4 < 2 ? WidthUnit::Dalton : WidthUnit::Ppm;
    if (trial >= 4)
      study.options.width = trial * (trial % 4 < 2 ? 0.037 : 311);
    const Eigen::MatrixXd values = study.run();
    for (int row = 0; row < 5; ++row)
      ASSERT_NEAR(values.row(row).sum(),
                  std::reduce(scans[row].intensity.begin(), scans[row].intensity.end()), 1e-10);
  }
}

TEST(Extraction, ThreadsChangeNoBitAndOrderOnlyTheRounding) {
  std::mt19937 random(2);
  std::vector<Scan> first = ragged_scans(400, random);
  std::vector<Scan> second = ragged_scans(300, random);
  const int usual_threads = omp_get_max_threads();
  for (const Mode mode : {Mode::Bins, Mode::Peaks, Mode::Peptide}) {
    Study study;
    study.options.mode = mode;
    study.add_file(first, SpectrumType::Centroid, "first");
    study.add_file(second, SpectrumType::Centroid, "second");
    omp_set_num_threads(1);
    const Eigen::MatrixXd alone = study.run();
    omp_set_num_threads(3);
    EXPECT_TRUE(study.run() == alone);
    omp_set_num_threads(usual_threads);

    std::ranges::shuffle(first, random);
    std::ranges::shuffle(second, random);
    Study shuffled;
    shuffled.options.mode = mode;
    shuffled.add_file(second, SpectrumType::Centroid, "second");
    shuffled.add_file(first, SpectrumType::Centroid, "first");
    ASSERT_EQ(shuffled.run().cols(), alone.cols());
    EXPECT_TRUE(shuffled.result.matrix.values.isApprox(alone, 1e-13));
  }
}

TEST(Extraction, EachNormalisationDividesByItsOwnMeasure) {
  Study study;
  study.add_file({four_peaks({1, 1, 3, 5})}, SpectrumType::Centroid);
  const Eigen::RowVector4d raw(1, 1, 3, 5);
  EXPECT_EQ(study.run(), raw / 10);
  EXPECT_EQ(study.result.matrix.normalization, "tic");
  study.options.normalization = Normalization::Rms;
  EXPECT_EQ(study.run(), raw / 3);
  study.options.normalization = Normalization::None;
  EXPECT_EQ(study.run(), raw);
  study.options.normalization = Normalization::Standard;
  study.options.standard_mz = 400.001;
  EXPECT_EQ(study.run(), raw / 5);
  EXPECT_EQ(study.result.matrix.normalization, "standard 400.001");
}

TEST(Extraction, TheTicCoversOnlyThePrunedRange) {
  Study study;
  study.add_file({four_peaks({90, 1, 3, 90})}, SpectrumType::Centroid);
  study.options.mz_min = 150;
  study.options.mz_max = 300;
  EXPECT_EQ(study.run(), Eigen::RowVector2d(0.25, 0.75));
  EXPECT_EQ(study.result.files[0].tic[0], 4);
}

TEST(Extraction, MedianRatioKeepsAMarkerFromMovingTheRest) {
  Study study;
  study.add_file({four_peaks({1, 2, 3, 4}, 0), four_peaks({2, 4, 6, 8}, 1), four_peaks({1, 2, 3, 94}, 2)},
                 SpectrumType::Centroid);
  study.options.normalization = Normalization::MedianRatio;
  EXPECT_TRUE(study.run().row(2).isApprox(Eigen::RowVector4d(0.1, 0.2, 0.3, 9.4)));
}

TEST(Extraction, AUnitThatSpansFilesGetsItsMeanOrMedian) {
  Study study;
  study.add_file({four_peaks({1, 1, 1, 1}), four_peaks({2, 9, 1, 1}), four_peaks({7, 7, 7, 7}, -1)},
                 SpectrumType::Centroid);
  study.add_file({four_peaks({9, 5, 1, 1})}, SpectrumType::Centroid);
  study.options.normalization = Normalization::None;
  EXPECT_EQ(study.run(), Eigen::RowVector4d(4, 5, 1, 1));
  EXPECT_THAT(study.result.matrix.spectra, ::testing::ElementsAre(3));
  study.options.aggregate = Aggregate::Median;
  EXPECT_EQ(study.run(), Eigen::RowVector4d(2, 5, 1, 1));
  EXPECT_TRUE(study.result.matrix.medians);
}

TEST(Extraction, EmptySpectraAreCountedAndALostUnitIsNamed) {
  Study study;
  study.add_file({four_peaks({1, 1, 1, 1}), {{}, {}, 0}, four_peaks({0, 0, 0, 0}, 1)},
                 SpectrumType::Centroid);
  EXPECT_EQ(study.run(), Eigen::RowVector4d::Constant(0.25));
  EXPECT_EQ(study.result.used_spectra, 1);
  EXPECT_EQ(study.result.dropped_spectra, 2);
  EXPECT_TRUE(std::isnan(study.result.files[0].tic[1]));
  EXPECT_THAT(study.warning("empty_spectra"), HasSubstr("Count: 2"));
  EXPECT_THAT(study.warning("units_lost"), HasSubstr("unit1 (b)"));
}

TEST(Extraction, NegativeIntensitiesStayInWindowsButNotInTheTic) {
  Study study;
  study.add_file({four_peaks({1, -4, 3, 0})}, SpectrumType::Centroid);
  EXPECT_EQ(study.run(), Eigen::RowVector4d(0.25, -1, 0.75, 0));
  EXPECT_THAT(study.warning("negative_intensities"), HasSubstr("Count: 1"));
}

TEST(Extraction, OffTissueSpectraAreCountedForEachClass) {
  Study study;
  study.add_file({four_peaks({9, 1, 1, 1}, 0), four_peaks({1, 1, 1, 1}, 0), four_peaks({9, 9, 9, 9}, 1)},
                 SpectrumType::Centroid);
  study.options.min_tic = 5;
  EXPECT_EQ(study.run()(0, 0), 0.75);
  EXPECT_THAT(study.log.notes(), ::testing::Contains(HasSubstr("1 of 2 in a and 0 of 1 in b")));
  study.options.min_tic = 100;
  EXPECT_TRUE(test::refuses([&] { study.run(); }, io::ErrorKind::Incompatible, {"`min_tic`"}));
}

TEST(Extraction, SpectraWithoutTheStandardAreLeftOut) {
  Study study;
  study.add_file({four_peaks({4, 2, 2, 2}), four_peaks({9, 0, 9, 9})}, SpectrumType::Centroid);
  study.options.normalization = Normalization::Standard;
  study.options.standard_mz = 200;
  EXPECT_EQ(study.run(), Eigen::RowVector4d(2, 1, 1, 1));
  EXPECT_THAT(study.warning("standard_missing"), HasSubstr("1 of 2 in a"));
  study.options.standard_mz = 250;
  EXPECT_TRUE(test::refuses([&] { study.run(); }, io::ErrorKind::Incompatible, {"`standard_mz`"}));
}

TEST(Extraction, SumsThatOverflowAreRefused) {
  Study study;
  study.add_file({four_peaks({1e308, 1e308, 1, 1})}, SpectrumType::Centroid);
  EXPECT_TRUE(test::refuses([&] { study.run(); }, io::ErrorKind::Corrupt, {"file0", "too large"}));
}

}  // namespace
}  // namespace multipfa::features::testing
