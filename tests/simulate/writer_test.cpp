#include "multipfa/spectra/writer.h"

#include <gmock/gmock.h>

#include <fstream>
#include <sstream>

#include "multipfa/spectra/spectrum_file.h"
#include "support/files.h"

namespace multipfa::spectra {
namespace {

using testing::ElementsAreArray;

constexpr std::array<double, 3> kMz = {500.25, 600.5, 700.125};
constexpr std::array<std::array<float, 3>, 2> kIntensities = {{{1, 0, 3.5}, {4, 5, 6}}};

void write_both(SpectrumWriter& writer) {
  writer.write({2, 1}, kMz, kIntensities[0]);
  writer.write({7, 3}, kMz, kIntensities[1]);
  writer.finish();
}

void expect_both(const std::filesystem::path& path, const std::vector<Pixel>& pixels) {
  io::Log log;
  ReadOptions options;
  options.verify_checksum = true;
  const Cohort cohort = open_cohort({path}, options, log);
  EXPECT_EQ(cohort[0]->index().pixels, pixels);
  EXPECT_THAT(cohort[0]->index().ids, testing::ElementsAre("spectrum=1", "spectrum=2"));
  const auto reader = cohort[0]->reader();
  for (std::size_t i = 0; i < kIntensities.size(); ++i) {
    const Spectrum spectrum = reader->read(i);
    EXPECT_EQ(spectrum.type, SpectrumType::Centroid);
    EXPECT_THAT(std::vector(spectrum.mz.begin(), spectrum.mz.end()), ElementsAreArray(kMz));
    const auto copy = [](auto values) { return std::vector<float>(values.begin(), values.end()); };
    EXPECT_THAT(std::visit(copy, spectrum.intensity), ElementsAreArray(kIntensities[i]));
  }
  EXPECT_TRUE(log.warnings().empty()) << log.warnings().front().text;
}

TEST(Writer, ImzmlReadsBackInEveryStorage) {
  for (const bool continuous : {true, false}) {
    for (const bool zlib : {false, true}) {
      const test::Scratch scratch;
      std::ofstream xml(scratch / "a.imzML");
      std::ofstream ibd(scratch / "a.ibd");
      write_both(*imzml_writer(xml, ibd, {2, SpectrumType::Centroid, zlib, continuous, true, {1, 2, 3}}));
      xml.close();
      ibd.close();
      expect_both(scratch / "a.imzML", {{2, 1}, {7, 3}});
      if (!zlib) {
        EXPECT_EQ(std::filesystem::file_size(scratch / "a.ibd"), 16 + (continuous ? 24 : 48) + 24);
      }
    }
  }
}

TEST(Writer, MzmlReadsBackAndItsIndexPointsAtTheSpectra) {
  for (const bool zlib : {false, true}) {
    std::ostringstream xml;
    write_both(*mzml_writer(xml, {2, SpectrumType::Centroid, zlib}));
    const std::string text = xml.str();
    const test::Scratch scratch;
    expect_both(scratch.write("a.mzML", text), {});
    EXPECT_THAT(text, testing::HasSubstr("spectrum=2\">" + std::to_string(text.rfind("<spectrum ")) + "<"));
    EXPECT_THAT(text,
                testing::HasSubstr("<indexListOffset>" + std::to_string(text.find("<indexList ")) + "<"));
  }
}

TEST(Writer, RefusesWhatWouldMakeAFalseFile) {
  std::ostringstream out;
  const auto writer = imzml_writer(out, out, {2});
  EXPECT_THROW(writer->write({1, 1}, std::span(kMz).first(2), kIntensities[0]), std::invalid_argument);
  writer->write({1, 1}, kMz, kIntensities[0]);
  EXPECT_THROW(writer->write({2, 1}, std::array{1.0, 2.0, 3.0}, kIntensities[0]), std::invalid_argument);
  EXPECT_THROW(writer->finish(), std::invalid_argument);
}

}  // namespace
}  // namespace multipfa::spectra
