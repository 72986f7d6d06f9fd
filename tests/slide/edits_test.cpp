#include <gmock/gmock.h>

#include <random>
#include <set>
#include <sstream>

#include "example_edits.h"
#include "multipfa/slide/labelling.h"
#include "support/errors.h"
#include "support/files.h"

namespace multipfa::slide {
namespace {

using ::testing::ElementsAre;

/// Two pieces of 2 by 3 pixels, with faint tissue between them in the top line.
SlideSet two_pieces() {
  const Frame frame{1, 1, 6, 3};
  Mask scores(frame);
  scores.cells = {90, 90, 30, 30, 90, 90, 90, 90, 5, 5, 90, 90, 90, 90, 5, 5, 90, 90};
  Slide slide{
      "a.imzML", {scores, tissue_above(scores, 50)}, {std::vector<Core>(2), Raster<std::int32_t>(frame)}, {}};
  slide.cores.of_pixel.cells = {1, 1, 0, 0, 2, 2, 1, 1, 0, 0, 2, 2, 1, 1, 0, 0, 2, 2};
  Mask segments(frame);
  segments.cells = {1, 2, 3, 3, 3, 3, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};
  return {{{slide, scores, 50}}, {{{std::vector<Segment>(3), {segments}}}}};
}

TEST(SlideEdits, OfEveryKindGiveTheTableThatWasWorkedOutForThem) {
  const test::Scratch scratch;
  SlideSet set = two_pieces();
  set.slides[0].edits =
      set.edits.emplace(read_edits(scratch.write("e.json", test::kExampleEdits))).slides.at(0);
  std::ostringstream table;
  write_label_table(table, apply_edits(set));
  EXPECT_EQ(table.str(),
            "file\tx\ty\tregion\tunit\tclass\tslide\tsegment\toutline\n"
            "a.imzML\t1\t1\t1\ta.imzML:1\ttumour\ta\twall\ttumour\n"
            "a.imzML\t2\t1\t1\ta.imzML:1\tstroma\ta\twall\tstroma\n"
            "a.imzML\t3\t1\t1\ta.imzML:1\tstroma\ta\t3\tstroma\n"
            "a.imzML\t4\t1\t2\tAnn\ttreated\ta\t3\tstroma\n"
            "a.imzML\t5\t1\t2\tAnn\ttreated\ta\t3\t\n"
            "a.imzML\t6\t1\t2\tAnn\ttreated\ta\t3\t\n"
            "a.imzML\t1\t2\t1\ta.imzML:1\tNA\ta\twall\t\n"
            "a.imzML\t2\t2\t1\ta.imzML:1\tNA\ta\twall\t\n"
            "a.imzML\t5\t2\t2\tAnn\ttreated\ta\twall\t\n"
            "a.imzML\t6\t2\t2\tAnn\ttreated\ta\twall\t\n"
            "a.imzML\t5\t3\t2\tAnn\ttreated\ta\twall\t\n"
            "a.imzML\t6\t3\t2\tAnn\ttreated\ta\twall\t\n");
}

TEST(SlideEdits, ThatAreDamagedAreRefusedWithThePlace) {
  const test::Scratch scratch;
  using enum io::ErrorKind;
  for (const auto& [from, to, kind, cause] :
       {std::tuple{"MultiPFA slide", "other", Parse, "not the work"},
        {"\"format_version\":1", "\"format_version\":2", Incompatible, "format 2"},
        {"null}]}", "", Corrupt, "cut short"},
        {"\"threshold\":20", "\"threshold\":-1", Corrupt, "/slides/0/threshold"},
        {"\"Ann\"", "7", Corrupt, "/pieces/2/unit"},
        {"\"2\":{", "\"0\":{", Corrupt, "no number of a piece"},
        {"[2.5,2.5],[2.5,3.5],", "", Corrupt, "three corners"},
        {"[4.5,0]", "[1e300,0]", Corrupt, "no point"},
        {"\"into\":2", "\"into\":0", Corrupt, "is gone"},
        {"\"splits\"", "\"splats\"", Corrupt, "is missing"}}) {
    std::string text = test::kExampleEdits;
    const auto path =
        scratch.write("e.json", text.replace(text.find(from), std::string_view(from).size(), to));
    EXPECT_TRUE(test::refuses([&] { read_edits(path); }, kind, {"e.json", cause}));
  }
}

TEST(RegionExport, OfNoisySegmentsReadsBackPixelForPixelThroughAMirror) {
  const Frame frame{-3, 5, 30, 20};
  SlideLabels slide{"a.imzML", {}, Raster<std::int32_t>(frame)};
  slide.segments = {"x", "y"};
  slide.segment_of_pixel = Raster<std::int32_t>(frame);
  std::mt19937 random(1);
  std::ranges::generate(slide.segment_of_pixel.cells, [&] { return std::min<int>(random() % 6, 2); });
  const labels::Transform to_slide = {0.01, -0.1, 40, -0.1, 0, 30};
  std::ostringstream text;
  write_regions(text, {{{&slide, to_slide}}});
  const test::Scratch scratch;
  io::Log log;
  const auto path = scratch.write("a.geojson", text.str());
  const Regions read = read_regions({path}, frame, {to_slide, {}}, log);
  EXPECT_EQ(read.classes, slide.segments);
  EXPECT_TRUE(std::ranges::equal(read.class_of_pixel.cells, slide.segment_of_pixel.cells));
  std::size_t holes = 0;
  for (const labels::Outline& outline : labels::read_outlines(path, log)) {
    for (const labels::Polygon& polygon : outline.polygons) {
      holes += polygon.size() - 1;
      for (const std::vector<Point>& ring : polygon) {
        std::set<std::pair<double, double>> corners;
        std::ranges::for_each(ring, [&](Point corner) { corners.emplace(corner.x, corner.y); });
        EXPECT_EQ(corners.size(), ring.size() - 1) << "QuPath refuses a ring that touches itself";
      }
    }
  }
  EXPECT_GT(holes, 5U);
}

TEST(FilesOfSlides, GoByNameAndElseByOrder) {
  using Paths = std::vector<std::filesystem::path>;
  const std::vector<std::string> slides = {"tma1.imzML", "tma10.imzML", "tma1_repeat.imzML"};
  io::Log log;
  const auto deal = [&](const Paths& paths) { return deal_to_slides(paths, slides, "maps", log); };
  EXPECT_THAT(deal({"x/TMA 10 map.xlsx", "tma1_repeat.csv", "map_tma_01.csv", "tma1.ome.tif - 20x.geojson"}),
              ElementsAre(Paths{"map_tma_01.csv", "tma1.ome.tif - 20x.geojson"}, Paths{"x/TMA 10 map.xlsx"},
                          Paths{"tma1_repeat.csv"}));
  EXPECT_THAT(deal({"c.csv", "b.csv", "a.csv"}), ElementsAre(Paths{"c.csv"}, Paths{"b.csv"}, Paths{"a.csv"}));
  EXPECT_THAT(log.warnings(), ::testing::IsEmpty());
  EXPECT_THAT(deal({"tma10.csv", "b.csv", "a.csv"}),
              ElementsAre(Paths{"b.csv"}, Paths{"tma10.csv"}, Paths{"a.csv"}));
  EXPECT_TRUE(log.has_warning("files_by_order"));
  EXPECT_TRUE(test::refuses([&] { deal({"map.csv"}); }, io::ErrorKind::Incompatible,
                            {"map.csv", "none of the slides"}));
}

}  // namespace
}  // namespace multipfa::slide
