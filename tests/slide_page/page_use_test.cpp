#include <set>
#include <sstream>

#include "multipfa/io/wording.h"
#include "multipfa/report/slide_page.h"
#include "multipfa/slide/images.h"
#include "slide_page.h"

namespace multipfa::test {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;

TEST_P(SlidePage, KeepsTheWorkOverBackAndInAFile) {
  simulate();
  run("sed -i '0,/patient_[0-9]*/s||</script><img src=x>|' a.tsv");
  open("-in a.imzML b.imzML -in_map a.tsv b.tsv");
  EXPECT_TRUE(browser.download("#save") == read("labels.tsv"));
  EXPECT_THAT(read("labels.tsv"), HasSubstr("<img"));
  EXPECT_THAT(browser.texts("img"), ::testing::IsEmpty());
  const std::string asks = "!dispatchEvent(new Event('beforeunload', {cancelable: true}))";
  EXPECT_EQ(browser.evaluate(asks), false);

  touch_slide(1, {centre_of(1, 2)});
  browser.type("tr.chosen .unit", "Ann");
  browser.click("#pieces .kept");
  EXPECT_EQ(browser.evaluate(asks), true);
  const nlohmann::json corrected = shown();
  write("other.html", "<!DOCTYPE html><link rel=icon href=data:,>");
  browser.open(path_of("other.html"));
  browser.go_back();
  EXPECT_TRUE(shown() == corrected);
  expect_agreement();
  EXPECT_THAT(read("saved.tsv"), HasSubstr("\tAnn\t"));
  EXPECT_THAT(message(), StartsWith("success: Saved"));

  run("head -c 300 edits.json >cut.json; sed 's/[ab].imzML/z&/g' edits.json >foreign.json");
  for (const auto& [file, cause] :
       {std::pair{"cut.json", "damaged"}, {"foreign.json", "other slides"}, {"a.tsv", "not a file that"}}) {
    choose_file("#work-file", file);
    EXPECT_THAT(message(), AllOf(StartsWith("error"), HasSubstr(cause)));
  }
  EXPECT_TRUE(shown() == corrected);
  const std::string tool = "MultiPFALabels -out refused.tsv -in_edits edits.json -in a.imzML ";
  run("sed s/patient/mouse/ b.tsv >b2.tsv; sed 's/\\(\"count\":[0-9]*,\"basis\":\"\\)/\\1x/' edits.json "
      ">moved.json");
  EXPECT_TRUE(fails(tool + "-in_map a.tsv", 11, {"edits.json", "other slides"}));
  EXPECT_TRUE(fails(tool + "b.imzML", 11, {"edits.json", "with a map of a.imzML"}));
  EXPECT_TRUE(fails(tool + "b.imzML -in_map a.tsv b2.tsv", 11, {"another map of b.imzML"}));
  EXPECT_TRUE(
      fails("MultiPFALabels -out refused.tsv -in_edits moved.json " + inputs, 11, {"other segments"}));
  EXPECT_TRUE(
      fails("MultiPFALabels -out refused.tsv -in_edits cut.json " + inputs, 3, {"cut.json", "damaged"}));
  open(inputs + " -in_edits edits.json");
  EXPECT_TRUE(browser.download("#save") == read("saved.tsv"));

  open("-in a.imzML b.imzML -in_map b.tsv -segment:count 0");
  choose_file("#work-file", "edits.json");
  EXPECT_THAT(message(), AllOf(StartsWith("warning"), HasSubstr("map of a"), HasSubstr("segments")));
  EXPECT_THAT(browser.download("#save"), HasSubstr("\tAnn\t"));
}

TEST_P(SlidePage, FlipsAMapWithALostRowBackAndKeepsTypedNames) {
  run("MultiPFASimulator -out a.imzML -out_map a.tsv -cohort:units 6 -cohort:pixels 21 -cohort:markers 2 "
      "-mz:min 900 -mz:max 1200 -spectra:points 3000");
  run("for row in $(seq $(grep -c . a.tsv)); do seq -s , -f p$row%g $(head -1 a.tsv | tr -cd '\\t' | wc -c); "
      "done >long.csv");
  open("-in a.imzML -in_map long.csv -segment:count 2");
  browser.click("#save");
  EXPECT_THAT(message(), AllOf(StartsWith("error: Nothing was saved"), HasSubstr("several ways")));
  const std::vector<std::string> ways = browser.texts("#way option");
  EXPECT_EQ(std::set(ways.begin(), ways.end()).size(), ways.size());
  EXPECT_THAT(ways, ::testing::Each(Not(HasSubstr("_"))));
  browser.type("#pieces tr:nth-child(2) .unit", "Ann");
  const std::vector<std::string> upright = browser.evaluate(
      "Array.from(byId('way').options).filter(one => one.text.startsWith('As it is')).map(one => one.value)");
  ASSERT_GE(upright.size(), 2U);
  for (const std::string& way : {upright[0], upright[1]}) {
    browser.choose("#way", way);
    const std::string first = value_of("#pieces .unit");
    for (const auto& [button, times] : {std::pair{"#flip-y", 2}, {"#flip-x", 2}, {"#turn", 4}}) {
      for (int click = 1; click <= times; ++click) {
        browser.click(button);
        EXPECT_EQ(value_of("#way") == way, click == times) << button;
      }
    }
    EXPECT_EQ(value_of("#pieces .unit"), first);
  }
  EXPECT_EQ(value_of("#pieces tr:nth-child(2) .unit"), "Ann");
  expect_agreement();
}

TEST_P(SlidePage, DrawsNestedOutlinesAndSavesNothingUnfinished) {
  simulate();
  open("-in a.imzML -segment:count 2");
  const auto [x, y] = centre_of(0, 1);
  const auto click_square = [&, x = x, y = y](double reach) {
    for (const auto& [across, down] : {std::pair{-1, -1}, {1, -1}, {1, 1}, {-1, 1}})
      touch_slide(0, {{x + across * reach, y + down * reach}});
  };
  open_tab("outlines");
  add_class("tumour");
  click_square(0.5);
  browser.click("#finish");
  add_class("Tumour ");
  EXPECT_EQ(browser.texts("#classes > *").size(), 1U);
  add_class("tumuor");
  EXPECT_THAT(message(), AllOf(StartsWith("warning"), HasSubstr("typo")));
  enter("#classes > :last-child .name", "stroma");
  click_square(2.5);
  browser.click("#undo");
  EXPECT_EQ(browser.texts("#outlines tr").size(), 1U);
  browser.click("#redo");
  for (const char* button : {"#save", "#save-work"}) {
    browser.click(button);
    EXPECT_THAT(message(), StartsWith("error: Nothing was saved"));
  }
  browser.reload();
  browser.click("#finish");
  EXPECT_EQ(message(), "news: ");
  expect_agreement();
  EXPECT_EQ(run("awk -F '\\t' '$9 == \"tumour\" { print $2, $3 }' saved.tsv"), io::concat(x, ' ', y, '\n'));
  EXPECT_THAT(read("saved.tsv"), HasSubstr("\tstroma\n"));
  EXPECT_TRUE(fails("MultiPFALabels -in a.imzML -tissue:all_pixels -in_edits edits.json -out x.tsv", 11,
                    {"other tissue"}));
}

TEST_P(SlidePage, NamesClassesAndSegmentsReachMultiPfa) {
  simulate("-tissue:sections");
  open("-in a.imzML b.imzML -segment:count 3");
  EXPECT_THAT(checks(), HasSubstr("16 pieces have no patient"));
  add_class("treated");
  browser.click("#by-slide");
  touch_slide(0, {centre_of(0, 1)});
  EXPECT_THAT(checks(), AllOf(HasSubstr("16 pieces of 2 patients (treated 1)"), HasSubstr("but not b:1")));
  browser.click("#undo");
  browser.click("#undo");
  for (std::size_t piece = 1; piece <= 8; ++piece)
    touch_slide(piece % 2, {centre_of(piece % 2, piece)});
  EXPECT_THAT(checks(), HasSubstr("Some pieces have a class"));
  add_class("control");
  for (std::size_t piece = 1; piece <= 8; ++piece)
    touch_slide(1 - piece % 2, {centre_of(1 - piece % 2, piece)});
  for (const int row : {2, 4})
    browser.type(io::concat("#pieces tr:nth-child(", row, ") .unit"), "mouse 1");
  EXPECT_THAT(checks(),
              AllOf(HasSubstr("14 pieces have no patient"), HasSubstr("treated 7"), HasSubstr("control 8")));

  open_tab("segments");
  browser.type("#segments .name", "tumour");
  browser.choose("#segments > :last-child .into", "0");
  browser.click("#fewer");
  browser.click("#more");
  EXPECT_EQ(value_of("#segments > :last-child .name"), "tumour");
  expect_agreement();
  run("MultiPFA -in a.imzML b.imzML -in_labels saved.tsv -labels:where segment=tumour -out_matrix m.tsv "
      "-out_summary s.json");
  EXPECT_EQ(run("cut -f 8 saved.tsv | sort -u"), "2\nsegment\ntumour\n");
  EXPECT_EQ(run("grep -c '^mouse 1' m.tsv"), "1\n");
  EXPECT_TRUE(warned("s.json", "regions_as_units"));

  const std::string marker = browser.texts(".markers button").at(0);
  enter("#mz", marker);
  EXPECT_THAT(browser.texts("#legend")[0], HasSubstr("m/z " + marker));
  enter("#mz", "5000");
  EXPECT_THAT(message(), AllOf(StartsWith("warning"), HasSubstr("no image at m/z 5000")));
  for (const auto& [width, height] : {std::pair{800, 500}, {500, 700}}) {
    browser.resize(width, height);
    EXPECT_GT(
        browser.evaluate("byId('slide').clientWidth * byId('slide').clientHeight / innerWidth / innerHeight"),
        0.33);
    EXPECT_LE(browser.evaluate("document.documentElement.scrollWidth"), width);
  }
}

TEST_P(SlidePage, LandmarksStayWithTheirImageAndPlaceWhatIsDrawnOnIt) {
  simulate();
  open("-in a.imzML -in_map a.tsv -segment:count 2");
  write("stain.png", slide::png_of(labels::Mask({0, 0, 400, 300})));
  write("other.png", slide::png_of(labels::Mask({0, 0, 300, 300})));
  open_tab("stain");
  choose_file("#stain-file", "stain.png");
  for (const auto& [x, y] : {std::pair{20.0, 20.0}, {380.0, 30.0}, {30.0, 280.0}, {370.0, 270.0}}) {
    EXPECT_THAT(browser.texts("#residual")[0], Not(HasSubstr("residual")));
    click_stain({x, y});
    touch_slide(0, {{41.5 - 0.1 * x, 1.5 + 0.1 * y}});
  }
  EXPECT_THAT(browser.texts("#residual")[0], HasSubstr("4 pairs leave a residual of 0."));
  browser.reload();
  browser.evaluate(
      "new Promise(function wait(done) { byId('stain').hidden ? setTimeout(wait, 20, done) : done(); })");
  open_tab("outlines");
  add_class("tumour");
  for (const auto& [x, y] : {std::pair{10.0, 10.0}, {190.0, 10.0}, {190.0, 290.0}, {10.0, 290.0}})
    click_stain({x, y});
  browser.click("#finish");
  open_tab("stain");
  enter("#full-width", "4000");
  const slide::Registration placed = [&] {
    write("marks.tsv", browser.download("#save-landmarks"));
    io::Log log;
    return slide::register_image(path_of("marks.tsv"), {1, 1, 40, 30}, log);
  }();
  EXPECT_NEAR(labels::transformed({1000, 1500}, placed.to_slide).x, 31.5, 0.2);
  EXPECT_NEAR(labels::transformed({1000, 1500}, placed.to_slide).y, 16.5, 0.2);
  expect_agreement();
  EXPECT_EQ(run("awk -F '\\t' 'NR > 1 && ($2 >= 23 && $2 <= 40 && $3 >= 3 && $3 <= 30) != ($9 == "
                "\"tumour\")' saved.tsv"),
            "");

  write("pathologist.geojson",
        R"({"geometry":{"type":"Polygon","coordinates":[[[2100,0],[4000,0],[4000,3000],[2100,3000]]]},
                                   "properties":{"classification":"fat"}})");
  run("MultiPFALabels " + inputs + " -in_edits edits.json -in_regions pathologist.geojson -out placed.tsv");
  EXPECT_EQ(
      run(R"(awk -F '\t' 'NR > 1 && ($2 >= 2 && $2 <= 20 && $3 >= 2 && $3 <= 31) != ($9 == "fat")' placed.tsv)"),
      "");
  EXPECT_THAT(read("placed.tsv"), AllOf(HasSubstr("\tfat\n"), HasSubstr("\ttumour\n")));

  choose_file("#stain-file", "other.png");
  EXPECT_THAT(browser.texts("#residual")[0], StartsWith("0 of"));
  browser.click("#undo");
  EXPECT_EQ(browser.texts("#landmarks tr").size(), 4U);
}

TEST_P(SlidePage, TheReleasedFunctionsStillMakeAPageThatSavesTheirTable) {
  simulate();
  io::Log log;
  const spectra::Cohort files = spectra::open_cohort({path_of("a.imzML")}, {}, log);
  slide::SlideOptions options;
  options.map = path_of("a.tsv");
  const slide::Slide found = slide::label_slide(*files.front(), options, log);
  std::ostringstream page;
  std::ostringstream table;
  report::write_slide_page(page, found, log);
  slide::write_slide_labels(table, found);
  write("page.html", page.str());
  browser.open(path_of("page.html"));
  EXPECT_TRUE(browser.download("#save") == table.str());
  EXPECT_THAT(table.str(), HasSubstr("\tpatient_"));
}

INSTANTIATE_TEST_SUITE_P(Browsers, SlidePage, ::testing::Values(Engine::Chromium, Engine::Firefox),
                         engine_name);

}  // namespace
}  // namespace multipfa::test
