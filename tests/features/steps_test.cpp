// Ordinary faults of spectra, none of which may become a difference between the classes.

#include <gmock/gmock.h>

#include <cmath>

#include "study.h"
#include "support/errors.h"

namespace multipfa::features::testing {
namespace {

using ::testing::HasSubstr;

std::vector<Ion> proteins(double ppm = 0) {
  std::mt19937 random(7);
  std::vector<Ion> ions(30);
  for (std::size_t i = 0; i < ions.size(); ++i)
    ions[i] = {
        (2200 + 180.0 * static_cast<double>(i) + static_cast<double>(random() % 90)) * (1 + 1e-6 * ppm),
        200.0 + static_cast<double>(random() % 600)};
  return ions;
}

/// Twelve units with one profile each. `spoil` changes those of class b.
struct Twelve : Study {
  explicit Twelve(const std::function<void(Scan&)>& spoil) {
    std::vector<Scan> scans;
    for (int unit = 0; unit < 12; ++unit) {
      Scan& scan = scans.emplace_back(profile_of(even_axis(2000, 8000, 1), proteins(), 600, unit));
      if (unit % 2 == 1)
        spoil(scan);
      add_noise(scan, 10, 2, random);
    }
    add_file(scans);
  }
  std::mt19937 random{1};
};

/// The largest relative difference of a feature's mean between even and odd rows.
double largest_class_difference(const Eigen::MatrixXd& values) {
  const Eigen::ArrayXd even =
      Eigen::MatrixXd(values(Eigen::seq(0, Eigen::last, 2), Eigen::all)).colwise().mean();
  const Eigen::ArrayXd odd =
      Eigen::MatrixXd(values(Eigen::seq(1, Eigen::last, 2), Eigen::all)).colwise().mean();
  return (odd / even - 1).abs().maxCoeff();
}

void expect_same_peaks(Study& study, Eigen::Index peaks = 30) {
  const Eigen::MatrixXd values = study.run();
  EXPECT_EQ(values.cols(), peaks);
  EXPECT_LT(largest_class_difference(values), 0.03);
}

TEST(Steps, AlignProfilesThatAre2900PpmApart) {
  Twelve study([](Scan& scan) { scan = profile_of(scan.mz, proteins(2900), 600, scan.group); });
  expect_same_peaks(study);
  EXPECT_EQ(study.result.matrix.steps, "align baseline failed_spectra");
  study.options.align = Switch::Off;
  study.run();
  EXPECT_EQ(study.result.matrix.steps, "baseline failed_spectra");
}

TEST(Steps, AlignPeakListsAndTakeTheScaleFromALockMass) {
  std::mt19937 random(1);
  const std::vector<Ion> ions = envelopes(40, 900, 3000, 1.0005);
  Study study;
  for (int unit = 0; unit < 12; ++unit)
    study.add_file({centroids_of(ions, unit % 2 == 0 ? 20 : 400, 4, random, unit)}, SpectrumType::Centroid);
  study.options.lock_masses = {ions[30].mz};
  const Eigen::MatrixXd values = study.run();
  EXPECT_GT(static_cast<double>((values.array() > 0).count()) / static_cast<double>(values.size()), 0.99);
  for (const Ion& ion : ions)
    EXPECT_NEAR(study.plan.windows[study.feature_at(ion.mz)].mz, ion.mz, 15e-6 * ion.mz);
}

TEST(Steps, ACentroidThatIsLessPreciseThanTheOthersIsStillOneFeature) {
  std::mt19937 random(1);
  std::normal_distribution<double> error(0, 8e-6);
  std::vector<Scan> scans;
  for (int unit = 0; unit < 200; ++unit) {
    std::vector<Ion> ions = envelopes(40, 900, 3000, 1.0005);
    ions.push_back({1500.1 * (1 + error(random)), 5});
    scans.push_back(centroids_of(ions, 0, 1, random, unit));
  }
  Study study;
  study.add_file(scans, SpectrumType::Centroid);
  const Eigen::MatrixXd values = study.run();
  EXPECT_GT((values.col(study.feature_at(1500.1)).array() > 0).count(), 170);
}

TEST(Steps, AlignADigestWithoutSlippingAnIsotope) {
  Study study;
  for (int unit = 0; unit < 8; ++unit) {
    const auto ions = envelopes(80, 800, 2000, 1.000495, unit % 2 == 0 ? 0 : 0.45);
    study.add_file({profile_of(even_axis(790, 2020, 0.04), ions, 8000, unit)});
  }
  study.options.mode = Mode::Peptide;
  const Eigen::MatrixXd values = study.run();
  EXPECT_LT((values.row(1) - values.row(0)).cwiseAbs().sum(), 0.01);
}

TEST(Steps, LeaveNothingOfAHigherAndNoisierBaseline) {
  std::mt19937 noise(2);
  Twelve study([&](Scan& scan) {
    add_noise(scan, 0, 4, noise);
    for (std::size_t i = 0; i < scan.mz.size(); ++i)
      scan.intensity[i] += 900 * std::exp(-scan.mz[i] / 2500);
  });
  expect_same_peaks(study);
}

TEST(Steps, GiveTheSameSumsOnAnotherAxis) {
  Twelve study([](Scan& scan) {
    std::vector<double> axis = even_axis(std::sqrt(2000), std::sqrt(8000), 0.007);
    std::ranges::transform(axis, axis.begin(), [](double root) { return root * root; });
    scan = profile_of(axis, proteins(), 600, scan.group);
  });
  expect_same_peaks(study);
}

TEST(Steps, LeaveOutFailedSpectraAndWarnWhereTheyGoWithTheClass) {
  std::mt19937 random(1);
  std::vector<Scan> scans;
  for (int shot = 0; shot < 72; ++shot) {
    const bool fails = shot % 2 == 1 && shot < 24;
    scans.push_back(
        profile_of(even_axis(2000, 8000, 1), fails ? std::vector<Ion>() : proteins(), 600, shot % 24));
    add_noise(scans.back(), 10, 2, random);
  }
  Study study;
  study.add_file(scans);
  expect_same_peaks(study);
  EXPECT_EQ(study.result.dropped_spectra, 12U);
  EXPECT_THAT(study.warning("failures_follow_class"), HasSubstr("0 of 36 in a and 12 of 36 in b"));
}

TEST(Steps, AFeatureIsAPeakOfSeveralUnitsAndAHumpIsOneAtMost) {
  Twelve study([](Scan& scan) {
    std::vector<Ion> ions = proteins();
    ions.push_back({scan.group < 6 ? 7700 : 7800 + 10.0 * scan.group, 300});
    scan = profile_of(scan.mz, ions, 600, scan.group);
    for (std::size_t i = 0; i < scan.mz.size(); ++i)
      scan.intensity[i] += 400 * std::exp(-std::pow((scan.mz[i] - 2100) / 25, 2));
  });
  study.run();
  EXPECT_NO_THROW(study.feature_at(7700));
  const auto count = [&](double low, double high) {
    return std::ranges::count_if(study.plan.windows,
                                 [&](const Window& window) { return low < window.mz && window.mz < high; });
  };
  EXPECT_EQ(count(7750, 8000), 0);
  EXPECT_LE(count(2000, 2190), 1);
}

TEST(Steps, ExcludedSpectraDecideNothing) {
  Twelve alone([](Scan&) {});
  Twelve beside([](Scan&) {});
  std::vector<Scan> others(
      20, profile_of(even_axis(3000, 5000, 0.5), proteins(900), 300, labels::Assignment::kNoGroup));
  beside.add_file(others);
  EXPECT_EQ(alone.run(), beside.run());
}

TEST(Steps, ThatAreInsistedOnMustBePossible) {
  Study study;
  study.add_file({profile_of(even_axis(2000, 3000, 1), {{2500, 10}}, 600)});
  study.options.align = Switch::On;
  EXPECT_TRUE(test::refuses([&] { study.run(); }, io::ErrorKind::Incompatible, {"`align` is on"}));
}

}  // namespace
}  // namespace multipfa::features::testing
