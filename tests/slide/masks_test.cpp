// The ways in which programs store a mask.

#include <gmock/gmock.h>
#include <png.h>
#include <tiffio.h>

#include "multipfa/slide/regions.h"
#include "support/errors.h"
#include "support/files.h"

namespace multipfa::slide {
namespace {

using ::testing::ElementsAre;

/// Images of three pixels in a row.
class Masks : public ::testing::Test {
 protected:
  using Palette = std::vector<std::array<png_byte, 4>>;
  using Tags = std::vector<std::pair<int, int>>;
  static constexpr std::array<png_byte, 3> kIndices = {0, 1, 2};

  std::vector<std::string> classes() {
    const Regions regions = read_regions({path}, {1, 1, 3, 1}, options, log);
    std::vector<std::string> names;
    for (const std::uint8_t number : regions.class_of_pixel.cells)
      names.push_back(number > 0 ? regions.classes[number - 1] : "-");
    return names;
  }

  std::vector<std::string> classes_of_png(const Palette& palette) {
    png_image image = {};
    image.version = PNG_IMAGE_VERSION;
    image.width = image.colormap_entries = 3;
    image.height = 1;
    image.format = PNG_FORMAT_RGBA_COLORMAP;
    EXPECT_NE(png_image_write_to_file(&image, path.c_str(), 0, kIndices.data(), 0, palette.data()), 0);
    return classes();
  }

  void write_tiff(const Tags& tags, const void* line, const Palette& palette = {}) const {
    TIFF* tiff = TIFFOpen(path.c_str(), "w");
    for (const Tags& some : {Tags{{TIFFTAG_IMAGEWIDTH, 3},
                                  {TIFFTAG_IMAGELENGTH, 1},
                                  {TIFFTAG_BITSPERSAMPLE, 8},
                                  {TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK}},
                             tags}) {
      for (const auto& [tag, value] : some)
        TIFFSetField(tiff, tag, value);
    }
    std::array<std::array<std::uint16_t, 256>, 3> colours = {};
    for (std::size_t at = 0; at < 3 * palette.size(); ++at)
      colours.at(at % 3).at(at / 3) = 257 * palette[at / 3].at(at % 3);
    if (!palette.empty())
      TIFFSetField(tiff, TIFFTAG_COLORMAP, colours[0].data(), colours[1].data(), colours[2].data());
    TIFFWriteRawStrip(tiff, 0, const_cast<void*>(line), TIFFScanlineSize(tiff));
    TIFFClose(tiff);
  }

  const Palette red_first = {{255, 0, 0, 255}, {0, 255, 0, 255}, {0, 0, 0, 255}};
  test::Scratch scratch;
  std::filesystem::path path = scratch / "mask";
  RegionOptions options;
  io::Log log;
};

TEST_F(Masks, APaletteGivesItsColoursWhicheverComesFirst) {
  EXPECT_THAT(classes_of_png(red_first), ElementsAre("ff0000", "00ff00", "-"));
  options.names = {{"#ff0000", "tumour"}, {"#00ff00", "stroma"}};
  EXPECT_THAT(classes_of_png(red_first), ElementsAre("tumour", "stroma", "-"));
  EXPECT_THAT(classes_of_png({{0, 255, 0, 255}, {255, 255, 255, 255}, {255, 0, 0, 255}}),
              ElementsAre("stroma", "-", "tumour"));
  write_tiff({{TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_PALETTE}}, kIndices.data(), red_first);
  EXPECT_THAT(classes(), ElementsAre("tumour", "stroma", "-"));
  EXPECT_TRUE(log.warnings().empty());
}

TEST_F(Masks, APaletteOfLabelsIsStillNamedByItsIndices) {
  const Palette labels = {{255, 255, 255, 255}, {200, 0, 0, 255}, {0, 200, 0, 255}};
  EXPECT_THAT(classes_of_png(labels), ElementsAre("-", "1", "2"));
  options.names = {{"1", "tumour"}, {"#00c800", "stroma"}};
  EXPECT_THAT(classes_of_png(labels), ElementsAre("-", "tumour", "stroma"));
}

TEST_F(Masks, ATransparentEntryHasNoClass) {
  EXPECT_THAT(classes_of_png({{255, 0, 0, 255}, {0, 0, 255, 0}, {0, 255, 0, 255}}),
              ElementsAre("ff0000", "-", "00ff00"));
}

TEST_F(Masks, NumPysValuesOf64BitsAreRead) {
  write_tiff({{TIFFTAG_BITSPERSAMPLE, 64}, {TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_INT}},
             std::array<std::int64_t, 3>{0, 1, 300}.data());
  EXPECT_THAT(classes(), ElementsAre("-", "1", "300"));
  const Tags reals = {{TIFFTAG_BITSPERSAMPLE, 64}, {TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_IEEEFP}};
  write_tiff(reals, std::array{2.0, 0.0, 1.0}.data());
  EXPECT_THAT(classes(), ElementsAre("2", "-", "1"));
  write_tiff(reals, std::array{0.5, 0.0, 1.0}.data());
  EXPECT_TRUE(test::refuses([&] { classes(); }, io::ErrorKind::Incompatible, {"whole numbers", "64-bit"}));
}

TEST_F(Masks, ATiffThatIsNotReadIsNamedForWhatItIs) {
  const std::array<std::uint64_t, 8> line = {};
  for (const auto& [tags, kind] : std::vector<std::pair<Tags, std::string>>{
           {{{TIFFTAG_COMPRESSION, COMPRESSION_JP2000}}, "JPEG 2000"},
           {{{TIFFTAG_COMPRESSION, 33005}}, "JPEG 2000"},
           {{{TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_SEPARATED}, {TIFFTAG_SAMPLESPERPIXEL, 4}}, "CMYK"},
           {{{TIFFTAG_SAMPLESPERPIXEL, 5}}, "5 channels"},
           {{{TIFFTAG_BITSPERSAMPLE, 12}}, "12-bit"},
           {{{TIFFTAG_ORIENTATION, ORIENTATION_BOTLEFT}}, "mirrored"}}) {
    write_tiff(tags, line.data());
    EXPECT_TRUE(test::refuses([&] { classes(); }, io::ErrorKind::Incompatible, {"mask", kind, "PNG"}));
  }
}

}  // namespace
}  // namespace multipfa::slide
