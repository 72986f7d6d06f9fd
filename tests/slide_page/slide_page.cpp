#include "slide_page.h"

#include "multipfa/io/table_reader.h"
#include "multipfa/io/wording.h"

namespace multipfa::test {

std::filesystem::path SlidePage::path_of(const std::string& name) const {
  return std::filesystem::path(run("printf %s $PWD")) / name;
}

void SlidePage::open(const std::string& tool_inputs) {
  inputs = tool_inputs;
  // A map that is undecided ends with 11.
  run("MultiPFALabels " + inputs + " -out labels.tsv -out_report page.html || test $? = 11");
  browser.open(path_of("page.html"));
}

void SlidePage::touch_slide(std::size_t slide, const std::vector<labels::Point>& points) {
  std::string list;
  for (const labels::Point& point : points)
    list += io::concat('[', point.x, ',', point.y, "],");
  browser.drag_along(
      "#slide", io::concat('[', list, "].map(point => viewers.slides.placeOf(moved(point, slidePlaces()[",
                           slide, "])))"));
}

void SlidePage::click_stain(labels::Point point) {
  browser.click_at("#stain", io::concat("viewers.stain.placeOf([", point.x, ',', point.y, "])"));
}

labels::Point SlidePage::centre_of(std::size_t slide, std::size_t piece) {
  const nlohmann::json centre = browser.evaluate(io::concat("anchorOf(slides[", slide, "], ", piece, ")"));
  return {centre[0], centre[1]};
}

void SlidePage::add_class(const std::string& name) {
  browser.type("#class-name", name);
  browser.click("#add-class");
}

void SlidePage::enter(const std::string& selector, const std::string& text) {
  browser.type(selector, text);
  browser.click("h1");
}

void SlidePage::choose_file(const std::string& selector, const std::string& name) {
  // The page answers every file with a message, if only an empty one.
  browser.evaluate("byId('status').className = ''");
  browser.choose_file(selector, path_of(name));
  browser.evaluate(
      "new Promise(function wait(done) { byId('status').className ? done() : setTimeout(wait, 20, done); })");
}

std::string SlidePage::value_of(const std::string& selector) {
  return browser.evaluate(element_of(selector) + ".value");
}

std::string SlidePage::message() {
  return browser.evaluate("`${byId('status').className}: ${byId('status').textContent}`");
}

nlohmann::json SlidePage::shown() {
  return browser.evaluate("(() => {" +
                          read_file(source_path("tests/html_report/scripts/slide/read_slides.js")) +
                          "return readSlides(); })()");
}

void SlidePage::expect_agreement() {
  const nlohmann::json seen = shown();
  ASSERT_EQ(browser.evaluate("byId('finish').hidden && !document.querySelector('#checks .error')"), true)
      << message();
  const std::string saved = browser.download("#save");
  write("saved.tsv", saved);
  write("edits.json", browser.download("#save-work"));
  run("MultiPFALabels " + inputs + " -in_edits edits.json -out edited.tsv");
  EXPECT_TRUE(read("edited.tsv") == saved) << shell("diff saved.tsv edited.tsv | head -5").out;

  io::TableReader table(path_of("saved.tsv"));
  ASSERT_TRUE(table.next());
  const std::vector<std::string> header(table.cells().begin(), table.cells().end());
  std::size_t rows = 0;
  for (; table.next(); ++rows) {
    std::map<std::string, std::string> row;
    for (std::size_t column = 0; column < header.size(); ++column)
      row[header[column]] = table.cell(column);
    const std::string place = io::concat(row["slide"], " x ", row["x"], ", y ", row["y"]);
    ASSERT_TRUE(seen["pixels"].contains(place)) << place;
    const nlohmann::json& pixel = seen["pixels"][place];
    const bool has_patient = !row["unit"].starts_with(row["file"] + ':');
    ASSERT_EQ(pixel["unit"], has_patient ? row["unit"] : "") << place;
    ASSERT_EQ(pixel["segment"], row["segment"]) << place;
    ASSERT_EQ(pixel["colour"], row["segment"]) << place;
    ASSERT_EQ(pixel["outline"], row["outline"]) << place;
    const std::string of_piece = pixel["class"];
    ASSERT_EQ(of_piece.empty() ? row["outline"] : of_piece, row["class"] == "NA" ? "" : row["class"])
        << place;
  }
  EXPECT_EQ(rows, seen["pixels"].size());
  EXPECT_GT(rows, 0U);
}

}  // namespace multipfa::test
