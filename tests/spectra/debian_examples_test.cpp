// The example files of Debian's R packages, each against the reader that it comes with.

#include <gtest/gtest.h>

#include <cstdlib>
#include <cstring>

#include "multipfa/io/wording.h"
#include "multipfa/spectra/spectrum_file.h"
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
