#include "multipfa/report/slide_page.h"

#include <gmock/gmock.h>

#include <sstream>

#include "browser.h"
#include "multipfa/io/wording.h"
#include "multipfa/labels/labels.h"
#include "multipfa/simulate/microarray.h"
#include "multipfa/slide/images.h"

namespace multipfa::test {
namespace {

using ::testing::HasSubstr;

constexpr const char* kOddName = "</script><img src=x>";

class SlidePage : public ::testing::Test {
 protected:
  void open(std::size_t units, std::size_t pixels, std::size_t points) {
    io::OutputFiles outputs;
    std::ostringstream map;
    simulate::SpectraOptions instrument;
    instrument.points = points;
    simulate::write_microarray({.units = units,
                                .pixels = pixels,
                                .markers = 0,
                                .mz_min = 900,
                                .mz_max = 900 + 0.1 * static_cast<double>(points)},
                               instrument, {.lost = 0}, {scratch / "a.imzML"}, outputs, {&map}, log);
    outputs.commit();
    std::string text = map.str();
    slide::SlideOptions options;
    options.map = scratch.write("map.tsv", text.replace(text.find("patient_"), 10, kOddName));
    files = spectra::open_cohort({scratch / "a.imzML"}, {}, log);
    slide = slide::label_slide(*files.front(), options, log);
    std::ostringstream page;
    report::write_slide_page(page, slide, log);
    browser.open(scratch.write("page.html", page.str()));
  }

  void click_slide(double x, double y) {
    browser.click_at("#slide", io::concat("page.slideView.placeOf([", x, ',', y, "])"));
  }

  Scratch scratch;
  io::Log log;
  spectra::Cohort files;
  slide::Slide slide;
  Browser browser;
};

TEST_F(SlidePage, SavesWhatTheToolWritesAndFlipsTheMap) {
  open(6, 30, 1000);
  std::ostringstream written;
  slide::write_slide_labels(written, slide);
  EXPECT_EQ(browser.download("#save"), written.str());
  EXPECT_THAT(written.str(), HasSubstr(kOddName));
  EXPECT_THAT(browser.texts("img"), ::testing::IsEmpty());

  browser.click("#flip-x");
  std::iter_swap(slide.fits.all.begin(),
                 std::ranges::find(slide.fits.all, labels::Orientation(), &slide::MapFit::orientation));
  std::ostringstream flipped;
  slide::write_slide_labels(flipped, slide);
  ASSERT_NE(flipped.str(), written.str());
  EXPECT_EQ(browser.download("#save"), flipped.str());
  EXPECT_THAT(browser.complaints(), ::testing::IsEmpty());
}

TEST_F(SlidePage, CorrectionsReachMultiPfa) {
  open(6, 30, 1000);
  const std::vector<slide::Core>& cores = slide.cores.list;
  click_slide(cores[1].centre.x, cores[1].centre.y);
  browser.type("tr.chosen .unit", "=Müller, \"B\"");
  browser.click("#cores tr:first-child .kept");
  browser.type("#class-name", "tumour");
  browser.click("#draw");
  const double right = static_cast<double>(slide.tissue.measured.frame.width) + 0.3;
  for (const auto& [x, y] : {std::pair{0.6, 0.6}, {right, 0.6}, {right, 20.5}, {0.6, 20.5}})
    click_slide(x, y);
  browser.click("#draw");

  const spectra::FileIndex& index = files.front()->index();
  const labels::Assignment read = labels::assign_labels(
      *labels::read_labels({scratch.write("saved.tsv", browser.download("#save"))}, {}, log), {&index}, log);
  const std::vector<slide::CoreLabel> given = slide.labels();
  for (std::size_t spectrum = 0; spectrum < index.size; ++spectrum) {
    const std::int32_t core = slide.cores.of_pixel.at(index.pixels[spectrum]);
    const std::int32_t group = read.group_of[0][spectrum];
    const std::string wanted = core <= 1 || index.pixels[spectrum].y > 20 ? ""
                               : core == 2                                ? "=Müller, \"B\""
                                                                          : given[core - 1].unit;
    ASSERT_EQ(group < 0 ? "" : read.groups[group].unit, wanted);
  }
  EXPECT_EQ(read.groups.at(0).class_name, "tumour");
  EXPECT_THAT(browser.complaints(), ::testing::IsEmpty());
}

TEST_F(SlidePage, ClickedLandmarksPlaceAStainedImage) {
  open(6, 30, 1000);
  browser.choose_file("#stain-file",
                      scratch.write("stain.png", slide::png_of(labels::Mask({0, 0, 400, 300}))));
  browser.evaluate(
      "new Promise(function wait(done) { page.mode === 'mark' ? done() : setTimeout(wait, 20, done); })");
  for (const auto& [x, y] : {std::pair{20, 20}, {380, 30}, {30, 280}, {370, 270}}) {
    browser.click_at("#stain", io::concat("page.stainView.placeOf([", x, ',', y, "])"));
    click_slide(41 - 0.1 * x, 1 + 0.1 * y);
  }
  EXPECT_THAT(browser.texts("#residual")[0], HasSubstr("4 pairs leave a residual of 0."));
  const slide::Registration placed = slide::register_image(
      scratch.write("marks.tsv", browser.download("#save-landmarks")), slide.tissue.measured.frame, log);
  const labels::Point middle = labels::transformed({100, 150}, placed.to_slide);
  EXPECT_NEAR(middle.x, 31, 0.2);
  EXPECT_NEAR(middle.y, 16, 0.2);
  EXPECT_THAT(browser.complaints(), ::testing::IsEmpty());
}

}  // namespace
}  // namespace multipfa::test
