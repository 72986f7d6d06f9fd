#include <zlib.h>

#include "example_workbook.h"
#include "fixture.h"
#include "multipfa/io/wording.h"

namespace multipfa::labels {
namespace {

constexpr const char* kSpotList =
    "# Spot list\n# X-pos Y-pos spot-name region\n-21040 14310 R00X001Y001 01\n-21000 14310 R01X003Y001 "
    "left, core\n";
constexpr const char* kRoiXml =
    "<?xml version='1.0' encoding='ISO-8859-1'?>\n<ClinProtSpectraImport>\n"
    "<Class Name='b\xF6s'><Element Spot='0_R00X001Y001'/></Class>\n"
    "<Class Name='n'><Element Spot='0_R01X003Y001'/></Class></ClinProtSpectraImport>";

/// Spots 40 micrometres apart, with y running the other way.
std::string scils_spots(const spectra::FileIndex& file, const std::vector<int>& spectra, int index_shift) {
  std::string text = "# Exported with SCiLS Lab\n#\nSpot index;x;y\n";
  for (const int spectrum : spectra)
    text += io::concat(spectrum + index_shift, ';', 2150.25 + 40 * file.pixels[spectrum].x, ';',
                       8120.75 - 40 * file.pixels[spectrum].y, '\n');
  return text;
}

std::string square_ring(double left, double top, double size) {
  return io::concat("[[", left, ',', top, "],[", left + size, ',', top, "],[", left + size, ',', top + size,
                    "],[", left, ',', top + size, "],[", left, ',', top, "]]");
}

std::string polygon_feature(const std::string& rings, const std::string& properties) {
  return R"({"type":"Feature","geometry":{"type":"Polygon","coordinates":[)" + rings +
         R"(]},"properties":{)" + properties + "}}";
}

TEST_F(Labels, ComeFromASpotList) {
  EXPECT_EQ(assign(kSpotList), (Outcome{"01/a.imzML:01", "-", "left, core/a.imzML:left, core"}));
  EXPECT_TRUE(log.has_warning("regions_as_classes"));
  also("regions.csv", "region;class;patient\n1;t;p\nLeft, Core;n;q\n");
  EXPECT_EQ(assign(kSpotList), (Outcome{"t/p", "-", "n/q"}));
  EXPECT_TRUE(refused(std::string(kSpotList) + "1 2 R0", ErrorKind::Parse, {"line 5"}));
  EXPECT_TRUE(refused("x,y,class\n1,1,t\n", ErrorKind::Incompatible, {"regions.csv", "where they lie"}));
}

TEST_F(Labels, ComeFromRoiXml) {
  EXPECT_EQ(assign(kRoiXml), (Outcome{"b\u00F6s/a.imzML:R00", "-", "n/a.imzML:R01"}));
  also("spots.txt", kSpotList);
  EXPECT_EQ(assign(kRoiXml).front(), "b\u00F6s/a.imzML:01");
  paths.clear();
  also("regions.csv", "roi,class,unit\nn,normal,p\n");
  EXPECT_EQ(assign(kRoiXml), (Outcome{"-", "-", "normal/p"}));
  EXPECT_TRUE(refused("<mzML/>", ErrorKind::Parse, {"'mzML'", "`spectrum_paths`"}));
  EXPECT_TRUE(refused("<ClinProtSpectraImport>", ErrorKind::Corrupt, {"cut short"}));
  EXPECT_TRUE(
      refused("<!DOCTYPE a [<!ENTITY e 'x'>]><ClinProtSpectraImport/>", ErrorKind::Parse, {"DOCTYPE"}));
}

TEST_F(Labels, PlaceScilsSpotsByTheirShape) {
  files[0].pixels = {{1, 1}, {2, 1}, {3, 1}, {1, 2}};
  files[0].size = 4;
  also("a_stroma.csv", scils_spots(files[0], {0, 1}, 50));
  also("files.csv", "file,patient\na,p\n");
  EXPECT_EQ(assign(scils_spots(files[0], {2, 3}, 50), "a_tumour.csv"),
            (Outcome{"stroma/p", "stroma/p", "tumour/p", "tumour/p"}));
  EXPECT_FALSE(log.has_warning("spots_placed_by_index"));
}

TEST_F(Labels, PlaceSymmetricScilsSpotsOnlyByIndexOrTransform) {
  files = {image_index("a.imzML", 3, 2)};
  const Outcome expected = {"-", "t/a.imzML:t", "t/a.imzML:t", "-", "-", "t/a.imzML:t"};
  EXPECT_EQ(assign(scils_spots(files[0], {1, 2, 5}, 0), "t.csv"), expected);
  EXPECT_TRUE(log.has_warning("spots_placed_by_index"));
  const std::string other_order = scils_spots(files[0], {1, 2, 5}, 50);
  EXPECT_TRUE(refused(other_order, ErrorKind::Incompatible,
                      {"more than one way", "x 2230.25 to 2270.25", "x 1 to 3"}));
  EXPECT_TRUE(refused(scils_spots(image_index("b", 5), {0, 1, 4}, 0), ErrorKind::Incompatible, {"no scale"}));
  options.transform = {1 / 40.0, 0, -2150.25 / 40, 0, -1 / 40.0, 8120.75 / 40};
  EXPECT_EQ(assign(other_order, "t.csv"), expected);
}

TEST_F(Labels, ComeFromGeoJsonWithHolesAndATransform) {
  files = {image_index("a.imzML", 4, 3)};
  const std::string features =
      "[" +
      polygon_feature(square_ring(0, 0, 300) + "," + square_ring(100, 100, 100),
                      R"("objectType":"annotation","name":"r","classification":{"name":"t"},"m": NaN)") +
      R"(,{"geometry":{"type":"MultiPolygon","coordinates":[[)" + square_ring(300, 0, 100) + "],[" +
      square_ring(300, 200, 100) + R"(]]},"properties":{"classification":{"names":["a","b"]}}},)" +
      polygon_feature(square_ring(0, 0, 900),
                      R"("object_type":"detection","classification":{"name":"cell"})") +
      "]";
  EXPECT_TRUE(refused(features, ErrorKind::MissingParameter, {"`transform`"}));
  options.transform = {0.01, 0, 0.5, 0, 0.01, 0.5};
  const std::string t = "t/a.imzML:r";
  const std::string ab = "a: b/a.imzML:a: b at x300_y0";
  const Outcome expected = {t, t, t, ab, t, "-", t, "-", t, t, t, ab};
  EXPECT_EQ(assign(features), expected);
  EXPECT_EQ(assign(R"({"type":"FeatureCollection","features":)" + features + "}"), expected);
  EXPECT_TRUE(log.has_warning("skipped_annotations"));
  options.transform = {1, 0, 50, 0, 1, 50};
  EXPECT_TRUE(refused(features, ErrorKind::Incompatible, {"x 50 to 450", "x 1 to 4"}));
}

TEST_F(Labels, AreRefusedWhereGeoJsonIsDamaged) {
  options.transform = {1, 0, 0, 0, 1, 0};
  EXPECT_TRUE(refused(R"({"features":[)", ErrorKind::Parse, {"cut short"}));
  EXPECT_TRUE(refused(R"({"a":)" + std::string(100'000, '['), ErrorKind::Parse, {"nested", "limit"}));
  EXPECT_TRUE(
      refused(polygon_feature(R"([[0,"a"]])", R"("name":"r")"), ErrorKind::Parse, {"pair of numbers"}));
  EXPECT_TRUE(
      refused(polygon_feature(square_ring(0, 0, 1e300), R"("name":"r")"), ErrorKind::Parse, {"far outside"}));
}

/// An annotation over these pixels of the first row, which is a region of its own.
std::string annotation_over(int first, int last, const std::string& name, const std::string& more = "") {
  return polygon_feature(
      square_ring(first - 0.5, 0.5, last - first + 1),
      io::concat(R"("name":"r)", first, R"(","classification":{"name":")", name, "\"}", more));
}

TEST_F(Labels, LeaveOutPixelsThatTwoClassesClaim) {
  options.transform = {1, 0, 0, 0, 1, 0};
  const std::string features =
      io::concat('[', annotation_over(1, 2, "all"), ',', annotation_over(2, 3, "t"), ']');
  EXPECT_EQ(assign(features), (Outcome{"all/a.imzML:r1", "-", "t/a.imzML:r2"}));
  EXPECT_TRUE(log.has_warning("overlapping_annotations"));
  options.exclude = {"all"};
  EXPECT_EQ(assign(features), (Outcome{"-", "t/a.imzML:r2", "t/a.imzML:r2"}));
  options.exclude = {};
  EXPECT_EQ(assign(io::concat('[', annotation_over(1, 2, "s"), ',', annotation_over(1, 2, "t"), ',',
                              annotation_over(3, 3, "t"), ']')),
            (Outcome{"-", "-", "t/a.imzML:r3"}));
}

TEST_F(Labels, ComeFromTheInnerOfTwoAnnotationsInEitherOrder) {
  options.transform = {1, 0, 0, 0, 1, 0};
  const std::string outer = annotation_over(1, 3, "s");
  const std::string inner = annotation_over(2, 2, "t");
  for (const std::string& features :
       {io::concat('[', outer, ',', inner, ']'), io::concat('[', inner, ',', outer, ']')}) {
    options.exclude = {};
    EXPECT_EQ(assign(features), (Outcome{"s/a.imzML:r1", "t/a.imzML:r2", "s/a.imzML:r1"}));
    options.exclude = {"t"};
    EXPECT_EQ(assign(features), (Outcome{"s/a.imzML:r1", "-", "s/a.imzML:r1"}));
  }
  EXPECT_FALSE(log.has_warning("overlapping_annotations"));
}

TEST_F(Labels, ComeFromTheChildrenOfAnAnnotationToo) {
  options.transform = {1, 0, 0, 0, 1, 0};
  EXPECT_EQ(assign(annotation_over(1, 3, "s", R"(,"childObjects":[)" + annotation_over(2, 2, "t") + "]")),
            (Outcome{"s/a.imzML:r1", "t/a.imzML:r2", "s/a.imzML:r1"}));
  EXPECT_FALSE(log.has_warning("overlapping_annotations"));
}

TEST_F(Labels, ComeFromTheAreasOfAGeometryCollection) {
  options.transform = {1, 0, 0, 0, 1, 0};
  EXPECT_EQ(assign(R"({"geometry":{"type":"GeometryCollection","geometries":[
                      {"type":"LineString","coordinates":[[0,1],[9,1]]},{"type":"Polygon","coordinates":[)" +
                   square_ring(1.5, 0.5, 1) + R"(]}]},"properties":{"name":"r","classification":"t"}})"),
            (Outcome{"-", "t/a.imzML:r", "-"}));
}

TEST_F(Labels, TakeNoClassFromWhatQuPathIgnores) {
  options.transform = {1, 0, 0, 0, 1, 0};
  EXPECT_EQ(assign(io::concat('[', annotation_over(0, 5, "Region*"), ',', annotation_over(1, 2, "t"), ',',
                              annotation_over(2, 3, "Ignore*"), ']')),
            (Outcome{"t/a.imzML:r1", "-", "-"}));
  EXPECT_TRUE(refused(annotation_over(1, 3, "Ignore*"), ErrorKind::Parse, {"end in *"}));
}

TEST_F(Labels, ComeFromZippedAndGzippedGeoJson) {
  options.transform = {1, 0, 0, 0, 1, 0};
  const std::string text = annotation_over(2, 2, "t");
  gzFile packed = gzopen((scratch / "a.geojson.gz").c_str(), "wb");
  gzputs(packed, text.c_str());
  gzclose(packed);
  test::write_zip(scratch / "a.zip", {{"a.geojson", text}, {"__MACOSX/._a.geojson", "x"}});
  for (const char* name : {"a.geojson.gz", "a.zip"})
    EXPECT_EQ(assign_all({scratch / name}), (Outcome{"-", "t/a.imzML:r2", "-"})) << name;
  test::write_zip(scratch / "a.zip", {{"a.geojson", text}, {"b.geojson", text}});
  EXPECT_TRUE(
      test::refuses([&] { assign_all({scratch / "a.zip"}); }, ErrorKind::Incompatible, {"2 GeoJSON"}));
}

}  // namespace
}  // namespace multipfa::labels
