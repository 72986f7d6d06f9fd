// The example files of Debian's R packages, each against the reader that it comes with.

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include "multipfa/io/wording.h"
#include "multipfa/spectra/spectrum_file.h"
#include "reading.h"
#include "support/files.h"

namespace multipfa::spectra {
namespace {

std::vector<double> read_with_maldiquant(const std::filesystem::path& path) {
  const test::Scratch scratch;
  const std::string command =
      io::concat("Rscript ", test::source_path("tests/spectra/read_with_maldiquant.R"), ' ', path, ' ',
                 scratch / "values");
  EXPECT_EQ(std::system(command.c_str()), 0);
  const std::string bytes = test::read_file(scratch / "values");
  std::vector<double> values(bytes.size() / sizeof(double));
  std::memcpy(values.data(), bytes.data(), bytes.size());
  return values;
}

void expect_same_as_maldiquant(const std::filesystem::path& path) {
  io::Log log;
  const Cohort cohort = open_cohort({path}, {}, log);
  const auto reader = cohort.front()->reader();
  std::vector<double> ours;
  for (std::size_t i = 0; i < cohort.front()->index().size; ++i) {
    const Spectrum spectrum = reader->read(i);
    ours.push_back(static_cast<double>(spectrum.mz.size()));
    ours.insert(ours.end(), spectrum.mz.begin(), spectrum.mz.end());
    std::visit([&](auto values) { ours.insert(ours.end(), values.begin(), values.end()); },
               spectrum.intensity);
  }
  const std::vector<double> theirs = read_with_maldiquant(path);
  ASSERT_FALSE(ours.empty());
  ASSERT_EQ(ours.size(), theirs.size());
  for (std::size_t i = 0; i < ours.size(); ++i)
    ASSERT_NEAR(ours[i], theirs[i], 1e-9 * std::abs(theirs[i])) << i;
}

class DebianExample : public ::testing::TestWithParam<const char*> {};

TEST_P(DebianExample, IsReadAsMaldiquantReadsIt) {
  expect_same_as_maldiquant(std::filesystem::path("/usr/lib/R/site-library") / GetParam());
}

INSTANTIATE_TEST_SUITE_P(OfEachFormat, DebianExample,
                         ::testing::Values("readBrukerFlexData/Examples/2010_05_19_Gibb_C8_A1",
                                           "readBrukerFlexData/Examples/hpc/mzXML/hpc.mzXML",
                                           "readMzXmlData/Examples/A1-0_A1.mzXML",
                                           "MALDIquantForeign/exampledata/ascii.txt",
                                           "MALDIquantForeign/exampledata/csv1.csv",
                                           "MALDIquantForeign/exampledata/tiny1.mzML1.1.mzML",
                                           "MALDIquantForeign/exampledata/tiny1-compressed.mzML1.1.mzML",
                                           "MALDIquantForeign/exampledata/tiny1-compressed.mzXML3.0.mzXML",
                                           "MALDIquantForeign/exampledata/tiny_continuous.imzML",
                                           "MALDIquantForeign/exampledata/tiny_processed.imzML"));

class BrukerExample : public example::Reading {
 protected:
  /// Within 6 Da beyond the limits of the example's high-precision calibration.
  static bool is_at_limit(double mz) { return std::abs(mz - 733.6) < 3 || std::abs(mz - 3701.6) < 3; }

  const std::filesystem::path examples = "/usr/lib/R/site-library/readBrukerFlexData/Examples";
};

TEST_F(BrukerExample, WithACubicCalibrationIsReadAsMaldiquantReadsIt) {
  const std::filesystem::path spot = examples / "2010_05_19_Gibb_C8_A1/0_A1/1/1SLin";
  std::filesystem::create_directories(scratch / "s/0_A1/1/1SLin");
  scratch.write("s/0_A1/1/1SLin/fid", test::read_file(spot / "fid"));
  scratch.write(
      "s/0_A1/1/1SLin/acqu",
      example::replaced(test::read_file(spot / "acqu"), "bUse 0 endCHPCData ",
                        "bUse 0 endCHPCData V1.0CTOF2CalibrationConstants 21021 2 274.0992006415359 "
                        "2322804.1076058433 -0.0012987981025528476 -0.002 -12.5 2 "
                        "V1.0CTOF2CalibrationConstants 0 0 0 0 0 0 0 -1 "));
  EXPECT_GT(read_path(scratch / "s").at(0).mz.front(), read_path(spot).at(0).mz.front() + 12);
  expect_same_as_maldiquant(scratch / "s");
}

TEST_F(BrukerExample, WithAHighPrecisionCalibrationIsReadAsMaldiquantReadsItWithinItsLimits) {
  const std::vector<double> ours = read_path(examples / "hpc/fid").at(0).mz;
  EXPECT_THAT(tallies(), ::testing::IsEmpty());
  const std::vector<double> theirs = read_with_maldiquant(examples / "hpc/fid");
  ASSERT_EQ(theirs.size(), 2 * ours.size() + 1);
  // Just beyond the limits, readBrukerFlexData jumps where CompassXport fades the correction out.
  for (std::size_t i = 0; i < ours.size(); ++i)
    ASSERT_NEAR(ours[i], theirs[i + 1], (is_at_limit(ours[i]) ? 5e-5 : 1e-9) * ours[i]) << i;
}

TEST_F(BrukerExample, ItsExportByCompassXportIsAProfileWithoutZerosOnTheSameAxis) {
  const example::Points raw = read_path(examples / "hpc/fid").at(0);
  const example::Points exported = read_path(examples / "hpc/mzXML/hpc.mzXML").at(0);
  EXPECT_EQ(exported.type, SpectrumType::Profile);
  EXPECT_TRUE(index().has_gaps);
  std::size_t next = 0;
  for (std::size_t i = 0; i < raw.mz.size(); ++i) {
    if (raw.intensity[i] == 0)
      continue;
    // The export has 32 bits, and we only approximate how it fades the correction out.
    ASSERT_NEAR(raw.mz[i], exported.mz.at(next), (is_at_limit(raw.mz[i]) ? 5e-7 : 1e-7) * raw.mz[i]) << i;
    ASSERT_EQ(raw.intensity[i], exported.intensity.at(next++));
  }
  EXPECT_EQ(next, exported.mz.size());
}

TEST(SharedData, BrukerFoldersAreReadAsMaldiquantReadsThem) {
  SKIP_WITHOUT_SHARED();
  const test::Scratch scratch;
  const std::string command =
      io::concat("tar -xf ", test::shared_path("data/studies/species/bruker.tar.gz"), " -C ", scratch.path());
  ASSERT_EQ(std::system(command.c_str()), 0);
  expect_same_as_maldiquant(scratch.path());
}

}  // namespace
}  // namespace multipfa::spectra
