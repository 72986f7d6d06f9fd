// How files store spectra, and what they leave out, must not change what is measured.

#include <gmock/gmock.h>

#include <array>
#include <fstream>
#include <numeric>

#include "multipfa/spectra/writer.h"
#include "study.h"
#include "support/errors.h"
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

  Scan profile(double last = 8000, double first = 2000) {
    Scan scan = profile_of(even_axis(first, last, 1), ions(), 600);
    add_noise(scan, 5, 1, random_);
    return scan;
  }
  Scan peak_list(int count = 40) { return centroids_of(ions(count), 0, 20, random_); }

  Study study_;
  std::mt19937 random_{1};

 private:
  test::Scratch scratch_;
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

/// Counts on an axis whose step grows with this power of the m/z, stored with 32 bits and without zeros.
class SparseProfiles : public StoredForms, public ::testing::WithParamInterface<double> {
 protected:
  /// A coarser axis samples the same signal less often.
  Scan sparse(int peaks, double strays, double coarser = 1) {
    std::vector<double> axis{2000};
    while (axis.back() < 8000)
      axis.push_back(axis.back() + coarser * 0.1 * std::pow(axis.back() / 2000, GetParam()));
    const Scan whole = profile_of(axis, ions(peaks), 1000);
    Scan kept;
    for (std::size_t i = 0; i < axis.size(); ++i) {
      if (const int count = std::poisson_distribution(whole.intensity[i] + strays + 1e-9)(random_);
          count > 0) {
        kept.mz.push_back(static_cast<float>(axis[i]));
        kept.intensity.push_back(count);
      }
    }
    return kept;
  }

  /// So that the bins hold all of its points.
  static Scan with_ends(Scan scan) {
    scan.mz.insert(scan.mz.begin(), 1999.9);
    scan.intensity.insert(scan.intensity.begin(), 0);
    scan.mz.push_back(8002);
    scan.intensity.push_back(0);
    return scan;
  }

  void expect_sums(const Eigen::MatrixXd& values, const std::vector<Scan>& scans) const {
    ASSERT_FALSE(study_.plan.steps.axis_steps.mz.empty());
    for (int i = 0; i < 12; ++i) {
      const double sum = std::reduce(scans[i].intensity.begin(), scans[i].intensity.end());
      EXPECT_NEAR(values.row(i).sum(), sum, 1e-6 * sum) << i;
    }
  }

  void SetUp() override {
    study_.options.mode = Mode::Bins;
    study_.options.normalization = Normalization::None;
    study_.options.align = Switch::Off;
    study_.options.remove_baseline = Switch::Off;
  }
};

TEST_P(SparseProfiles, OnOneAxisKeepTheirSums) {
  std::vector<Scan> scans;
  const Eigen::MatrixXd values = run(SpectrumType::Profile, [&](int i) {
    Scan scan = sparse(i % 2 == 0 ? 40 : 3, std::array{0.0, 0.002, 0.02, 0.1, 0.3, 1.0}[i / 2]);
    return scans.emplace_back(with_ends(scan));
  });
  expect_sums(values, scans);
}

TEST_P(SparseProfiles, KeepTheirSumsAmongSpectraWithoutAGap) {
  std::vector<Scan> scans;
  const Eigen::MatrixXd values = run(SpectrumType::Profile, [&](int i) {
    // The reader looks for gaps in every other spectrum of twelve.
    Scan scan = sparse(40, i % 2 == 0 ? 50 : 0.1 * i);
    return scans.emplace_back(with_ends(scan));
  });
  ASSERT_FALSE(study_.cohort[0]->index().has_gaps);
  expect_sums(values, scans);
}

TEST_P(SparseProfiles, OnACoarserAxisAreStillWeighed) {
  const Eigen::MatrixXd values =
      run(SpectrumType::Profile, [&](int i) { return sparse(40, 0.1, i < 6 ? 1 : 1.5); });
  EXPECT_NEAR(values.bottomRows(6).sum() / values.topRows(6).sum(), 1, 0.01);
}

INSTANTIATE_TEST_SUITE_P(EvenTofOrbitrapAndIcr, SparseProfiles, ::testing::Values(0, 0.5, 1.5, 2));

TEST_F(StoredForms, TwoRangesInEachUnitShareOnlyWhatBothCover) {
  study_.options.align = Switch::Off;
  run(
      SpectrumType::Profile, [&](int i) { return i < 12 ? profile(5000) : profile(8000, 3000); }, 24);
  EXPECT_EQ(study_.plan.mz_min, 3000);
  EXPECT_EQ(study_.plan.mz_max, 5000);
  EXPECT_FALSE(study_.log.has_warning("short_spectra"));
}

TEST_F(StoredForms, TwoRangesInEachUnitThatDoNotMeetAreRefused) {
  EXPECT_TRUE(test::refuses(
      [&] {
        run(
            SpectrumType::Profile, [&](int i) { return i < 12 ? profile(4000) : profile(8000, 5000); }, 24);
      },
      io::ErrorKind::Incompatible, {"study.mzML", "end at m/z 4000", "start at 5000"}));
}

TEST_F(StoredForms, OneShortSpectrumOfThreeDoesNotNarrowTheRange) {
  run(
      SpectrumType::Profile, [&](int i) { return profile(i == 5 ? 5000 : 8000); }, 36);
  EXPECT_GT(study_.plan.mz_max, 7990);
  EXPECT_THAT(study_.warning("short_spectra"), ::testing::HasSubstr("1 of 18 in b"));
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
