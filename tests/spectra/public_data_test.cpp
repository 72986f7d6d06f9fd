#include <gtest/gtest.h>

#include <fstream>
#include <numeric>

#include "multipfa/spectra/spectrum_file.h"
#include "support/errors.h"
#include "support/files.h"

namespace multipfa::spectra {
namespace {

struct FileTotals {
  std::size_t points = 0;
  double intensity = 0;
};

FileTotals totals_of(const SpectrumFile& file) {
  FileTotals totals;
  const auto reader = file.reader();
  for (std::size_t i = 0; i < file.index().size; ++i) {
    const Spectrum spectrum = reader->read(i);
    totals.points += spectrum.mz.size();
    totals.intensity += std::visit(
        [](auto values) { return std::accumulate(values.begin(), values.end(), 0.0); }, spectrum.intensity);
  }
  return totals;
}

TEST(SharedData, EveryImzmlGivesTheFiguresOfAnIndependentReader) {
  SKIP_WITHOUT_SHARED();
  std::ifstream table(test::shared_path("data/imzml/expected.tsv"));
  std::string name;
  std::getline(table, name);
  std::size_t files = 0, spectra = 0, points = 0;
  double low = 0, high = 0, sum = 0;
  for (; table >> name >> spectra >> points >> low >> high >> sum; ++files) {
    SCOPED_TRACE(name);
    io::Log log;
    ReadOptions options;
    options.ignore_uuid = name.starts_with("imzml/scils-thermo");
    const Cohort cohort = open_cohort({test::shared_path("data/" + name)}, options, log);
    const FileIndex& index = cohort[0]->index();
    const FileTotals totals = totals_of(*cohort[0]);
    EXPECT_EQ(index.size, spectra);
    EXPECT_EQ(totals.points, points);
    EXPECT_NEAR(index.mz_min, low, 1e-6);
    EXPECT_NEAR(index.mz_max, high, 1e-6);
    EXPECT_NEAR(totals.intensity, sum, 1e-8 * sum);
  }
  EXPECT_EQ(files, 21U);
}

TEST(SharedData, MalformedImzmlIsRefusedOrResolved) {
  SKIP_WITHOUT_SHARED();
  io::Log log;
  const auto open = [&](const std::string& name) {
    return open_cohort({test::shared_path("data/imzml/" + name)}, {}, log);
  };
  EXPECT_TRUE(test::refuses([&] { open("pyimzml/cc.imzML"); }, io::ErrorKind::Corrupt,
                            {"cc.imzML", "pixel", "m/z values but"}));
  EXPECT_TRUE(test::refuses([&] { open("scils-thermo/test.imzML"); }, io::ErrorKind::Incompatible, {"UUID"}));
  const Cohort resolved = open("hand-made/two_precision_terms.imzML");
  EXPECT_TRUE(log.has_warning("conflicting_types"));
  EXPECT_EQ(resolved[0]->index().mz_min, 100);
  EXPECT_EQ(open("m2aia/test.imzML")[0]->index().type, SpectrumType::Profile);
}

TEST(SharedData, MzmlGivesTheLengthsAndRangesThatItStates) {
  SKIP_WITHOUT_SHARED();
  io::Log log;
  const Cohort cohort = open_cohort({test::shared_path("data/mzml/Koch2024_0.0001.mzML"),
                                     test::shared_path("data/mzml/idbac_143812303281.mzML")},
                                    {}, log);
  EXPECT_EQ(totals_of(*cohort[0]).points, 86835U);
  EXPECT_NEAR(cohort[0]->index().mz_max, 24896.6473364639, 1e-9);
  EXPECT_EQ(totals_of(*cohort[1]).points, 2835U + 7226U);
  EXPECT_NEAR(cohort[1]->index().mz_min, 540.003028821279, 1e-4);
  EXPECT_TRUE(log.warnings().empty());
}

}  // namespace
}  // namespace multipfa::spectra
