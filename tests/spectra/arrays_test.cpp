#include <cmath>
#include <random>

#include "reading.h"

namespace multipfa::spectra::example {
namespace {

using Arrays = Reading;

TEST_F(Arrays, EveryNumberTypeReadsPlainAndCompressed) {
  const std::vector<double> values = {-128, 5, 127};
  for (const Array& plain :
       {floats(values), doubles(values), stored_as<std::int8_t>("IMS:1100000", values),
        stored_as<std::int16_t>("IMS:1100001", values), stored_as<std::int32_t>("MS:1000519", values),
        stored_as<std::int32_t>("IMS:1000141", values), stored_as<std::int64_t>("MS:1000522", values),
        stored_as<std::int64_t>("IMS:1000142", values)}) {
    for (const Array& array : {plain, with_zlib(plain)}) {
      for (const FileFormat format : kBothFormats) {
        SCOPED_TRACE(array.terms);
        const Points points = read_as(format, file_with(array, array)).at(0);
        EXPECT_EQ(index().format, format);
        EXPECT_EQ(points.mz, values);
        EXPECT_EQ(points.intensity, values);
        EXPECT_THAT(tallies(), IsEmpty());
      }
    }
  }
}

TEST_F(Arrays, RandomSpectraReadBackExactly) {
  std::mt19937 random(1);
  File file{{}};
  std::vector<std::vector<double>> written;
  for (int scan = 0; scan < 300; ++scan) {
    std::vector<double> values(random() % 70);
    double value = 100;
    for (double& slot : values)
      slot = value += static_cast<double>(random()) / 7e8;
    file.scans.push_back(
        {doubles(values), scan % 2 == 0 || values.empty() ? doubles(values) : with_zlib(doubles(values))});
    written.push_back(values);
  }
  for (const FileFormat format : kBothFormats) {
    const std::vector<Points> spectra = read_as(format, file);
    ASSERT_EQ(spectra.size(), written.size());
    for (std::size_t i = 0; i < spectra.size(); ++i) {
      EXPECT_EQ(spectra[i].mz, written[i]);
      EXPECT_EQ(spectra[i].intensity, written[i]);
    }
  }
}

TEST_F(Arrays, Float32IntensitiesAreNotConverted) {
  for (const FileFormat format : kBothFormats) {
    read_as(format, File());
    EXPECT_TRUE(std::holds_alternative<std::span<const float>>(cohort[0]->reader()->read(0).intensity));
  }
}

TEST_F(Arrays, NumpressReadsAloneAndUnderZlib) {
  const auto combined = [](const Array& array, std::string_view accession) {
    return Array{deflated(array.bytes), array.length, cv(accession) + cv("MS:1000523")};
  };
  const std::vector<std::array<Array, 3>> variants = {
      {numpress_linear(), numpress_pic(), numpress_slof()},
      {with_zlib(numpress_linear()), with_zlib(numpress_pic()), with_zlib(numpress_slof())},
      {combined(numpress_linear(), "MS:1002746"), combined(numpress_pic(), "MS:1002747"),
       combined(numpress_slof(), "MS:1002748")},
      {combined(numpress_linear(), "IMS:1005013"), combined(numpress_pic(), "IMS:1005014"),
       combined(numpress_slof(), "IMS:1005015")}};
  for (const auto& [linear, pic, slof] : variants) {
    for (const FileFormat format : kBothFormats) {
      const std::vector<Points> spectra = read_as(format, {{{linear, pic}, {linear, slof}}});
      EXPECT_THAT(spectra.at(0).mz, ElementsAre(100, 200, 300.5, 400));
      EXPECT_THAT(spectra.at(0).intensity, ElementsAre(0, 2, 23, 2047));
      EXPECT_NEAR(spectra.at(1).intensity.at(3), std::exp(3.0) - 1, 1e-12);
      EXPECT_EQ(index().mz_max, 400);
    }
  }
}

TEST_F(Arrays, NumpressPaddingIsNotAValue) {
  const Array padded{from_hex("72 80"), 2, cv("MS:1002313")};
  EXPECT_THAT(read(file_with(doubles({1, 2}), padded)).at(0).intensity, ElementsAre(2, 0));
}

TEST_F(Arrays, DamagedCompressedDataAreRefused) {
  Array cut = numpress_pic();
  cut.bytes.pop_back();
  Array flipped = with_zlib(floats({1, 2, 3, 4}));
  flipped.bytes.back() ^= 1;
  Array too_short = with_zlib(floats({1, 2, 3}));
  too_short.length = 4;
  Array too_long = with_zlib(floats({1, 2, 3, 4, 5}));
  too_long.length = 4;
  for (const Array& damaged : {cut, flipped, too_short, too_long}) {
    const File file = file_with(numpress_linear(), damaged);
    EXPECT_TRUE(refused(file, ErrorKind::Corrupt, {"a.imzML", "scan=1", "pixel (1, 1)"}));
    EXPECT_TRUE(refused(as_mzml(file), ErrorKind::Corrupt, {"a.mzML", "scan=1"}));
  }
}

TEST_F(Arrays, OtherCodecsAndHalfFloatsAreRefusedByName) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {cv("IMS:1005001"), "xz"},          {cv("IMS:1005002"), "lz4"},
      {cv("IMS:1005003"), "zstd"},        {cv("IMS:1005011"), "zstd"},
      {cv("MS:1003089"), "truncation"},   {cv("MS:1003826"), "coordinate grid encoding"},
      {cv("MS:1000520"), "16-bit float"}, {cv("MS:1009999", "", "future compression"), "future compression"}};
  for (const auto& [term, name] : cases) {
    File file;
    file.scans[0].intensity.terms += term;
    EXPECT_TRUE(refused(file, ErrorKind::Incompatible, {name}));
    EXPECT_TRUE(refused(as_mzml(file), ErrorKind::Incompatible, {name}));
  }
}

TEST_F(Arrays, SizeDecidesBetweenTwoDeclaredTypes) {
  for (const std::string& terms : {cv("MS:1000523", "", "32-bit float"), cv("MS:1000521", "", "64-bit float"),
                                   cv("MS:1000521") + cv("MS:1000523")}) {
    for (Array plain : {floats({4, 5, 6}), doubles({4, 5, 6})}) {
      plain.terms = terms;
      for (const FileFormat format : kBothFormats) {
        const std::vector<Points> spectra = read_as(format, file_with(plain, with_zlib(plain)));
        EXPECT_THAT(spectra.at(0).mz, ElementsAre(4, 5, 6));
        EXPECT_THAT(spectra.at(0).intensity, ElementsAre(4, 5, 6));
        EXPECT_THAT(tallies(), ElementsAre("conflicting_types 2"));
      }
    }
  }
}

TEST_F(Arrays, ATypeThatCannotBeSettledIsRefused) {
  File file;
  Array& intensity = file.scans[0].intensity;
  intensity.terms = cv("MS:1000523", "", "32-bit float");
  EXPECT_TRUE(refused(edited(file, "IMS:1000104", "MS:xxx"), ErrorKind::Corrupt, {"two number types"}));
  intensity.terms = cv("MS:1000523");
  EXPECT_TRUE(refused(file, ErrorKind::Corrupt, {"3 values takes 12 bytes"}));
  intensity.terms = cv("MS:1000521") + cv("MS:1000519");
  EXPECT_TRUE(refused(file, ErrorKind::Corrupt, {"conflicting number types"}));
  intensity.terms = "";
  EXPECT_TRUE(refused(file, ErrorKind::Corrupt, {"no number type"}));
}

TEST_F(Arrays, UnequalLengthsAreRefusedOrSkippedOnRequest) {
  const File file{{{doubles({1, 2, 900}), floats({1, 2})}, Scan()}};
  EXPECT_TRUE(refused(file, ErrorKind::Corrupt, {"pixel (1, 1)", "3 m/z values but 2", "`skip_damaged`"}));
  EXPECT_TRUE(refused(as_mzml(file), ErrorKind::Corrupt, {"scan=1", "3 m/z values but 2"}));
  options.skip_damaged = true;
  for (const FileFormat format : kBothFormats) {
    read_as(format, file);
    EXPECT_THAT(index().ids, ElementsAre("scan=2"));
    EXPECT_EQ(index().skipped, 1U);
    EXPECT_EQ(index().mz_max, 300);
    EXPECT_THAT(tallies(), ElementsAre("damaged_spectra 1"));
  }
}

}  // namespace
}  // namespace multipfa::spectra::example
