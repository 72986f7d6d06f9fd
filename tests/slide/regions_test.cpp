#include "multipfa/slide/regions.h"

#include <gmock/gmock.h>
#include <png.h>

#include "multipfa/io/wording.h"
#include "multipfa/slide/images.h"
#include "multipfa/slide/landmarks.h"
#include "support/errors.h"
#include "support/files.h"
#include "tiff_file.h"

namespace multipfa::slide {
namespace {

using io::ErrorKind;
using ::testing::ElementsAre;

class Outlines : public ::testing::Test {
 protected:
  /// The classes of the slide's four corners.
  std::vector<std::string> corners(const std::filesystem::path& path) {
    regions = read_regions({path}, slide, options, log);
    std::vector<std::string> names;
    for (const spectra::Pixel pixel : {spectra::Pixel{1, 1}, {8, 1}, {1, 8}, {8, 8}}) {
      const std::uint8_t number = regions.class_of_pixel.at(pixel);
      names.push_back(number > 0 ? regions.classes[number - 1] : "-");
    }
    return names;
  }

  Registration place(std::string_view table) {
    return register_image(scratch.write("marks.csv", table), slide, log);
  }

  test::Scratch scratch;
  io::Log log;
  Frame slide{1, 1, 8, 8};
  RegionOptions options{labels::Transform{0.25, 0, 0.5, 0, 0.25, 0.5}, {}};
  Regions regions;
};

TEST_F(Outlines, LandmarksGiveTheTransformAndItsResidual) {
  const Registration mirrored = place("x,y,Image X,Image Y\n9,1,0,0\n1,1,80,0\n9,5,0,40\n1,5,80,40\n");
  EXPECT_THAT(mirrored.to_slide,
              ::testing::Pointwise(::testing::DoubleNear(1e-9), labels::Transform{-0.1, 0, 9, 0, 0.1, 1}));
  EXPECT_NEAR(place("0 0 1 1\n80 0 9 1\n0 80 1 9\n80 80 9 10\n").residual, 0.25, 1e-9);
  EXPECT_THAT(log.notes(), ::testing::Contains(::testing::HasSubstr("residual of 0.25 pixels")));
}

TEST_F(Outlines, LandmarksThatFixNothingAreRefused) {
  for (const auto& [table, cause] : {std::pair{"0,0,1,1\n40,40,4,4\n80,81,8,8\n", "collinear"},
                                     {"0,0,1,1\n9,0,5,1\n", "three or more"},
                                     {"1,1,0,0\n8,1,800,0\n1,8,0,800\n", "order of the columns"}})
    EXPECT_TRUE(
        test::refuses([this, text = table] { place(text); }, ErrorKind::Incompatible, {"marks.csv", cause}));
}

TEST_F(Outlines, ATiffGivesItsValuesByLinesAndByTiles) {
  options.names = {{"300", "tumour"}};
  for (const bool tiled : {false, true}) {
    test::write_example_tiff(scratch / "mask.tif", tiled);
    EXPECT_THAT(corners(scratch / "mask.tif"), ElementsAre("-", "tumour", "-", "7"));
  }
}

TEST_F(Outlines, APngGivesItsColoursOnWhite) {
  png_image image = {};
  image.version = PNG_IMAGE_VERSION;
  image.width = image.height = 2;
  image.format = PNG_FORMAT_RGB;
  const std::array<png_byte, 12> pixels = {255, 0, 0, 255, 255, 255, 0, 0, 0, 0, 128, 1};
  ASSERT_NE(png_image_write_to_file(&image, (scratch / "mask.png").c_str(), 0, pixels.data(), 0, nullptr), 0);
  options = {labels::Transform{4, 0, 0.5, 0, 4, 0.5}, {{"#ff0000", "tumour"}}};
  EXPECT_THAT(corners(scratch / "mask.png"), ElementsAre("tumour", "-", "-", "008001"));
}

TEST_F(Outlines, AMaskOfTheSlidesSizeNeedsNoLandmarksAndOneValueTakesItsName) {
  Mask mask(slide);
  mask[{8, 1}] = 255;
  options.to_slide.reset();
  EXPECT_THAT(corners(scratch.write("stroma.png", png_of(mask))), ElementsAre("-", "stroma", "-", "-"));
  slide.width = 9;
  EXPECT_TRUE(
      test::refuses([&] { corners(scratch / "stroma.png"); }, ErrorKind::MissingParameter, {"`landmarks`"}));
}

TEST_F(Outlines, DamagedHugeAndPictureImagesAreRefused) {
  Mask picture({0, 0, 16, 16});
  std::ranges::generate(picture.cells, [next = 0]() mutable { return next++; });
  const std::string bytes = png_of(picture);
  EXPECT_TRUE(test::refuses([&] { corners(scratch.write("a.png", bytes)); }, ErrorKind::Incompatible,
                            {"a.png", "picture"}));
  test::write_example_tiff(scratch / "a.tif", false);
  std::string tiff = test::read_file(scratch / "a.tif");
  const std::string plain = png_of(Mask(slide));
  for (const std::string& cut : {plain.substr(0, plain.size() - 20), tiff.substr(0, 60), std::string("text")})
    EXPECT_TRUE(test::refuses([&] { corners(scratch.write("a.png", cut)); }, ErrorKind::Corrupt,
                              {"a.png", "damaged"}));
  for (const char tag : {'\0', '\1'})
    tiff.replace(tiff.find(std::string{tag, 1, 3, 0, 1, 0}) + 8, 2, "\xff\xff");
  EXPECT_TRUE(test::refuses([&] { corners(scratch.write("a.tif", tiff)); }, ErrorKind::Incompatible,
                            {"too large", "65535"}));
}

TEST_F(Outlines, QuPathsCoresAndAnnotationsAreBothKept) {
  const auto path = scratch.write("a.geojson", R"([
    {"geometry":{"type":"Polygon","coordinates":[[[0,0],[32,0],[32,16],[0,16]]]},
     "properties":{"objectType":"tmaCore","name":"A-1","isMissing":false,"metadata":{"Case ID":"p7"}}},
    {"geometry":{"type":"Polygon","coordinates":[[[16,0],[32,0],[32,32],[16,32]]]},
     "properties":{"objectType":"annotation","classification":{"name":"Tumor"}}}])");
  EXPECT_THAT(corners(path), ElementsAre("-", "Tumor", "-", "Tumor"));
  ASSERT_EQ(regions.cores.size(), 1U);
  EXPECT_EQ(regions.cores[0].unit, "p7");
  EXPECT_EQ(std::ranges::count(regions.core_of_pixel.cells, 1), 32);
}

TEST_F(Outlines, AnOutlineInsideAnotherTakesThePixelAndRivalsLoseIt) {
  const auto box = [](const char* name, int left, int top, int right, int bottom) {
    return io::concat(R"({"geometry":{"type":"Polygon","coordinates":[[[)", left, ',', top, "],[", right, ',',
                      top, "],[", right, ',', bottom, "],[", left, ',', bottom,
                      R"(]]]},"properties":{"classification":")", name, "\"}}");
  };
  const std::string nested = io::concat(box("necrosis", 0, 0, 8, 8), ',', box("stroma", 0, 0, 32, 32), ',',
                                        box("tumour", 0, 0, 32, 16));
  EXPECT_THAT(corners(scratch.write("a.geojson", '[' + nested + ']')),
              ElementsAre("necrosis", "tumour", "stroma", "stroma"));
  EXPECT_FALSE(log.has_warning("overlapping_annotations"));
  EXPECT_THAT(
      corners(scratch.write("a.geojson", io::concat('[', nested, ',', box("fat", 24, 0, 32, 32), ']'))),
      ElementsAre("necrosis", "-", "stroma", "fat"));
  EXPECT_TRUE(log.has_warning("overlapping_annotations"));
}

TEST_F(Outlines, AMaskInsideAnotherTakesThePixel) {
  Mask all(slide);
  std::ranges::fill(all.cells, 1);
  Mask corner(slide);
  corner[{1, 1}] = 1;
  options.to_slide.reset();
  regions =
      read_regions({scratch.write("tumour.png", png_of(corner)), scratch.write("tissue.png", png_of(all))},
                   slide, options, log);
  EXPECT_EQ(regions.classes.at(regions.class_of_pixel.at(1, 1) - 1), "tumour");
  EXPECT_EQ(regions.classes.at(regions.class_of_pixel.at(2, 1) - 1), "tissue");
}

TEST_F(Outlines, AChildTakesItsAreaFromItsParentAndAnIgnoredClassLeavesAHole) {
  const auto path = scratch.write("a.geojson", R"([
    {"geometry":{"type":"Polygon","coordinates":[[[0,0],[32,0],[32,32],[0,32]]]},
     "properties":{"classification":{"name":"Stroma"},"childObjects":[
       {"geometry":{"type":"Polygon","coordinates":[[[0,0],[8,0],[8,8],[0,8]]]},
        "properties":{"classification":{"name":"Tumor"}}}]}},
    {"geometry":{"type":"Polygon","coordinates":[[[24,24],[32,24],[32,32],[24,32]]]},
     "properties":{"classification":{"name":"Ignore*"}}}])");
  EXPECT_THAT(corners(path), ElementsAre("Tumor", "Stroma", "Stroma", "-"));
}

}  // namespace
}  // namespace multipfa::slide
