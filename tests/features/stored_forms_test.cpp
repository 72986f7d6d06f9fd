// How files store spectra, and what they leave out, must not change what is measured.

#include <gmock/gmock.h>

#include <fstream>

#include "multipfa/spectra/writer.h"
#include "study.h"
#include "support/files.h"

namespace multipfa::features::testing {
namespace {

class StoredForms : public ::testing::Test {
 protected:
  static std::vector<Ion> ions(int count = 40) {
    std::vector<Ion> all(count);
    for (int i = 0; i < count; ++i)
      all[i] = {2200.0 + 130 * i + (i * i % 47), 100.0 + 37 * (i * 7 % 11)};
    return all;
  }

  /// One mzML with twelve units, which declares `type`.
  const Eigen::MatrixXd& run(SpectrumType type, const std::function<Scan(int)>& scan_of, int spectra = 12) {
    std::vector<Scan> scans;
    {
      std::ofstream out(scratch_ / "study.mzML");
      const auto writer =
          spectra::mzml_writer(out, {.spectra = static_cast<std::size_t>(spectra), .type = type});
      for (int i = 0; i < spectra; ++i) {
        Scan& scan = scans.emplace_back(scan_of(i));
        scan.group = i % 12;
        writer->write({}, scan.mz, std::vector<float>(scan.intensity.begin(), scan.intensity.end()));
      }
      writer->finish();
    }
    study_.add_file(scans);
    study_.cohort = spectra::open_cohort({scratch_ / "study.mzML"}, {}, study_.log);
    return study_.run();
  }

  Scan profile(double last = 8000) {
    Scan scan = profile_of(even_axis(2000, last, 1), ions(), 600);
    add_noise(scan, 5, 1, random_);
    return scan;
  }
  Scan peak_list(int count = 40) { return centroids_of(ions(count), 0, 20, random_); }

  Study study_;

 private:
  test::Scratch scratch_;
  std::mt19937 random_{1};
};

TEST_F(StoredForms, APeakListThatIsCalledAProfile) {
  EXPECT_EQ(run(SpectrumType::Profile, [&](int) { return peak_list(); }).cols(), 40);
  EXPECT_TRUE(study_.log.has_warning("spectrum_type_corrected"));
}

TEST_F(StoredForms, AProfileThatIsCalledAPeakList) {
  EXPECT_EQ(run(SpectrumType::Centroid, [&](int) { return profile(); }).cols(), 40);
  EXPECT_TRUE(study_.log.has_warning("spectrum_type_corrected"));
}

TEST_F(StoredForms, AProfileWithoutItsZerosKeepsItsOutermostPeaks) {
  const auto without_zeros = [&](int) {
    const Scan whole = profile();
    Scan kept;
    for (std::size_t i = 0; i < whole.mz.size(); ++i) {
      if (whole.intensity[i] > 15) {
        kept.mz.push_back(whole.mz[i]);
        kept.intensity.push_back(whole.intensity[i]);
      }
    }
    return kept;
  };
  const Eigen::MatrixXd values = run(SpectrumType::Profile, without_zeros);
  EXPECT_EQ(values.cols(), 40);
  EXPECT_GT(values.minCoeff(), 0);
}

TEST_F(StoredForms, TheLastPeakOfAListIsNotTheEndOfTheRange) {
  const Eigen::MatrixXd values = run(SpectrumType::Centroid, [&](int i) { return peak_list(40 - i % 2); });
  ASSERT_EQ(values.cols(), 40);
  EXPECT_GT(values(0, 39), 0);
  EXPECT_EQ(values(1, 39), 0);
}

TEST_F(StoredForms, ListsThatLackAllHeavyPeaksWereMeasuredShorter) {
  EXPECT_EQ(run(SpectrumType::Centroid, [&](int i) { return peak_list(i % 2 == 0 ? 40 : 20); }).cols(), 20);
  EXPECT_TRUE(study_.log.has_warning("ranges_differ"));
}

TEST_F(StoredForms, UnitsThatWereMeasuredShorterNarrowTheRangeEvenUnderLockMasses) {
  study_.options.lock_masses = {ions()[3].mz};
  run(SpectrumType::Profile, [&](int i) { return profile(i < 4 ? 5000 : 8000); });
  EXPECT_LE(study_.plan.windows.back().high, 5001);
  EXPECT_TRUE(study_.log.has_warning("ranges_differ"));
}

TEST_F(StoredForms, OneShortSpectrumOfAUnitIsLeftOutInstead) {
  EXPECT_EQ(run(
                SpectrumType::Profile, [&](int i) { return profile(i == 5 ? 5000 : 8000); }, 72)
                .cols(),
            40);
  EXPECT_THAT(study_.warning("short_spectra"), ::testing::HasSubstr("1 of 36 in b"));
}

}  // namespace
}  // namespace multipfa::features::testing
