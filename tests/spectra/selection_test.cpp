#include <algorithm>
#include <cmath>
#include <random>

#include "reading.h"

namespace multipfa::spectra::example {
namespace {

class Selection : public Reading {
 protected:
  static File with_terms(const std::vector<std::string>& terms) {
    File file{{}};
    for (const std::string& own : terms)
      file.scans.emplace_back().terms = own;
    return file;
  }

  template <typename Mass>
  SpectrumType guessed(const Mass& mass_of) {
    std::vector<double> mz(200);
    for (int i = 0; i < 200; ++i)
      mz[i] = mass_of(i);
    File file = file_with(floats(mz), floats(std::vector(mz.size(), 0.0)));
    file.content = "";
    const SpectrumType type = read(file).at(0).type;
    EXPECT_THAT(tallies(), ElementsAre("spectrum_type_guessed 1"));
    return type;
  }
};

TEST_F(Selection, OnlyMs1SpectraAreUsed) {
  File file = with_terms({cv("MS:1000511", "0"), cv("MS:1000511", "2"), "", cv("MS:1000580"),
                          cv("MS:1000511", "1"), cv("MS:1000804")});
  file.scans[1].mz = doubles({1, 2, 5000});
  for (const FileFormat format : kBothFormats) {
    read_as(format, file);
    EXPECT_THAT(index().ids, ElementsAre("scan=1", "scan=3", "scan=5"));
    EXPECT_EQ(index().skipped, 3U);
    EXPECT_EQ(index().mz_max, 300);
    EXPECT_THAT(tallies(), ElementsAre("not_ms1 3"));
  }
  EXPECT_TRUE(refused(with_terms({cv("MS:1000511", "2")}), ErrorKind::Incompatible, {"not MS1"}));
}

TEST_F(Selection, CalibrationSpectraAreNoSamples) {
  read_as(FileFormat::MzML, with_terms({"", cv("MS:1000928"), ""}));
  EXPECT_THAT(index().ids, ElementsAre("scan=1", "scan=3"));
  EXPECT_THAT(tallies(), ElementsAre("calibration_spectra 1"));
}

TEST_F(Selection, MixedPolaritiesNeedAChoice) {
  const File file = with_terms({cv("MS:1000130"), cv("MS:1000129"), cv("MS:1000129")});
  EXPECT_TRUE(refused(file, ErrorKind::Incompatible, {"a.imzML", "`polarity`"}));
  options.polarity = PolarityChoice::Negative;
  read(file);
  EXPECT_THAT(index().ids, ElementsAre("scan=2", "scan=3"));
  EXPECT_EQ(index().polarity, Polarity::Negative);
  options.polarity = PolarityChoice::Positive;
  read(file);
  EXPECT_THAT(tallies(), ElementsAre("other_polarity 2"));
  options.polarity = PolarityChoice::Pool;
  EXPECT_EQ(read(file).size(), 3U);
  EXPECT_TRUE(log->has_warning("pooled_polarities"));
}

TEST_F(Selection, FilesOfOppositePolarityAreNotPooledUnasked) {
  File negative;
  negative.content += cv("MS:1000129");
  const std::vector paths = {write(as_imzml(with_terms({cv("MS:1000130")}))),
                             scratch.write("b.mzML", as_mzml(negative))};
  EXPECT_TRUE(test::refuses([&] { open_cohort(paths, options, *log); }, ErrorKind::Incompatible,
                            {"a.imzML", "b.mzML"}));
}

TEST_F(Selection, AFileOfTheOtherPolarityIsLeftOutWhole) {
  const std::vector paths = {write(as_imzml(with_terms({cv("MS:1000129")})), "minus"),
                             write(as_imzml(with_terms({cv("MS:1000130")})), "plus")};
  options.polarity = PolarityChoice::Positive;
  cohort = open_cohort(paths, options, *log);
  EXPECT_EQ(cohort.size(), 1U);
  EXPECT_EQ(index().name, "plus.imzML");
  EXPECT_THAT(tallies(), ElementsAre("other_polarity 1"));
  EXPECT_TRUE(refused(with_terms({cv("MS:1000129")}), ErrorKind::Incompatible, {"`polarity` to auto"}));
}

TEST_F(Selection, TheProfileAccessionNamedPositiveScanIsAPolarity) {
  File file = with_terms({"<referenceableParamGroupRef ref='g'/>"});
  file.header = "<referenceableParamGroup id='g'>" + cv("MS:1000128", "", "positive scan") +
                "</referenceableParamGroup>";
  EXPECT_EQ(read(file).at(0).type, SpectrumType::Centroid);
  EXPECT_EQ(index().polarity, Polarity::Positive);
}

TEST_F(Selection, TheSpectrumOutranksTheHeaderAndTheUserBoth) {
  const File file = with_terms({cv("MS:1000128"), "", cv("MS:1000128")});
  for (const FileFormat format : kBothFormats) {
    options.type.reset();
    EXPECT_EQ(read_as(format, file).at(1).type, SpectrumType::Centroid);
    EXPECT_EQ(index().type, SpectrumType::Profile);
    options.type = SpectrumType::Centroid;
    EXPECT_EQ(read_as(format, file).at(0).type, SpectrumType::Centroid);
    EXPECT_EQ(index().type, SpectrumType::Centroid);
  }
}

TEST_F(Selection, SpacingDecidesWhereNoTypeIsStated) {
  // A linear TOF, and an Orbitrap profile without its stretches of zeros.
  EXPECT_EQ(guessed([](int i) { return std::pow(100 + 0.01 * i, 2); }), SpectrumType::Profile);
  EXPECT_EQ(guessed([](int i) { return 400 + 0.002 * i + 3 * std::floor(i / 12.0); }), SpectrumType::Profile);
  // Scattered peaks, and a peak at every peptide mass.
  EXPECT_EQ(guessed([](int i) { return 400 + 0.2 * i + 0.09 * std::sin(i * i); }), SpectrumType::Centroid);
  EXPECT_EQ(guessed([](int i) { return 1.000495 * (2000 + i); }), SpectrumType::Centroid);
}

TEST_F(Selection, AProfileWithoutZerosIsNoPeakListHoweverManyStrayCountsItHas) {
  std::mt19937 random(1);
  for (const double strays : {0.0, 0.01, 0.1, 0.4}) {
    std::vector<double> mz, counts;
    for (int i = 0; i < 30000; ++i) {
      const double peak = 900 * std::exp(-std::pow(i % 700 - 350, 2) / 12);
      if (const int count = std::poisson_distribution(peak + strays + 1e-9)(random); count > 0) {
        mz.push_back(std::pow(28 + 0.0005 * i, 2));
        counts.push_back(count);
      }
    }
    File file = file_with(floats(mz), floats(counts));
    for (const std::string& stated : {std::string(), cv("MS:1000128")}) {
      file.content = stated;
      EXPECT_EQ(read(file).at(0).type, SpectrumType::Profile) << strays << stated;
      EXPECT_TRUE(index().has_gaps);
    }
  }
}

TEST_F(Selection, ADensePeakListIsNoProfile) {
  std::mt19937 random(1);
  for (const int peaks : {300, 3000, 30000}) {
    std::vector<double> mz(peaks), heights(peaks);
    std::ranges::generate(mz, [&] { return std::uniform_real_distribution(400.0, 1000.0)(random); });
    std::ranges::generate(heights, [&] { return std::lognormal_distribution(5.0, 2.0)(random); });
    std::ranges::sort(mz);
    File file = file_with(doubles(mz), floats(heights));
    file.content = "";
    EXPECT_EQ(read(file).at(0).type, SpectrumType::Centroid) << peaks;
  }
}

}  // namespace
}  // namespace multipfa::spectra::example
