#include <random>

#include "multipfa/io/wording.h"
#include "slide_page.h"

namespace multipfa::test {
namespace {

constexpr std::array kOddNames = {"tumour", "=Müller, \"B\"", "#7", "</script><img src=x>", "mouse 1", "2",
                                  "'-x"};

/// Takes the steps of a user who tries everything.
class RandomEdits : public SlidePage {
 protected:
  std::size_t below(std::size_t count) { return random() % count; }
  std::string name() { return kOddNames.at(below(kOddNames.size())); }
  bool can_click(const std::string& selector) {
    return browser.evaluate("(one => Boolean(one && !one.disabled && one.offsetParent))(" +
                            element_of(selector) + ")");
  }

  void try_click(const std::string& selector) {
    if (can_click(selector))
      browser.click(selector);
  }

  /// A part of any row, or nothing that exists where there are no rows.
  std::string any_row(const std::string& rows, const std::string& part) {
    return io::concat(rows, " > :nth-child(",
                      1 + below(std::max<std::size_t>(browser.texts(rows + " > *").size(), 1)), ") ", part);
  }

  void choose_any(const std::string& menu) {
    if (!can_click(menu))
      return;
    const std::vector<std::string> values =
        browser.evaluate("Array.from(" + element_of(menu) + ".options, one => one.value)");
    browser.choose(menu, values[below(values.size())]);
  }

  labels::Point near(labels::Point middle) {
    const auto shift = [&] { return static_cast<double>(below(100)) / 10 - 5; };
    return {std::max(middle.x + shift(), 0.5), std::max(middle.y + shift(), 0.5)};
  }

  void draw(const std::string& tool) {
    try_click(tool);
    const std::size_t slide = below(2);
    const labels::Point middle = centre_of(slide, 1 + below(6));
    touch_slide(slide, {near(middle), near(middle), near(middle)});
    touch_slide(slide, {near(middle)});
    if (below(5) > 0)
      try_click("#finish");
  }

  void edit_pieces() {
    open_tab("pieces");
    const std::array<std::function<void()>, 8> edits = {
        [&] { browser.type(any_row("#pieces", ".unit"), name()); },
        [&] { browser.click(any_row("#pieces", ".kept")); },
        [&] { choose_any(any_row("#pieces", ".class")); },
        [&] {
          try_click(std::array{"#flip-x", "#flip-y", "#turn"}.at(below(3)));
        },
        [&] { draw("#tool-split"); },
        [&] { draw("#tool-split"); },
        [&] { try_click("#pieces .remove:not([hidden])"); },
        [&] {
          add_class(name());
          touch_slide(0, {centre_of(0, 1 + below(6))});
        }};
    edits.at(below(edits.size()))();
  }

  void edit_outlines() {
    open_tab("outlines");
    const std::array<std::function<void()>, 6> edits = {
        [&] { draw("#tool-erase"); },
        [&] { try_click(any_row(below(2) == 0 ? "#outlines" : "#classes", ".remove")); },
        [&] { choose_any(any_row("#outlines", ".class")); },
        [&] { enter(any_row("#classes", ".name"), name()); },
        [&] { draw("#tool-outline"); },
        [&] {
          add_class(name());
          draw("#tool-outline");
        }};
    edits.at(below(edits.size()))();
  }

  void edit_segments() {
    open_tab("segments");
    const std::size_t kind = below(3);
    if (kind == 0)
      choose_any("#count");
    if (kind == 1)
      choose_any(any_row("#segments", ".into"));
    else
      browser.type(any_row("#segments", ".name"), name());
  }

  void edit_threshold() {
    open_tab("tissue");
    const std::size_t slide = below(2);
    touch_slide(slide, {centre_of(slide, 1)});
    browser.choose("#threshold", std::to_string(below(80)));
  }

  void expect_same_after(const std::function<void()>& detour) {
    const nlohmann::json before = shown();
    detour();
    EXPECT_EQ(nlohmann::json::diff(before, shown()).dump().substr(0, 300), "[]");
  }

  void step() {
    const std::array<std::function<void()>, 12> steps = {
        [&] { edit_pieces(); },
        [&] { edit_pieces(); },
        [&] { edit_pieces(); },
        [&] { edit_outlines(); },
        [&] { edit_outlines(); },
        [&] { edit_segments(); },
        [&] { edit_segments(); },
        [&] { edit_threshold(); },
        [&] { try_click("#undo"); },
        [&] { try_click("#redo"); },
        [&] { expect_same_after([&] { browser.reload(); }); },
        [&] {
          if (can_click("#undo"))
            expect_same_after([&] {
              browser.click("#undo");
              browser.reload();
              browser.click("#redo");
            });
        }};
    steps.at(below(steps.size()))();
  }

  std::mt19937 random;
};

// Each browser gets a sequence of its own, and --gtest_random_seed gives further ones.
TEST_P(RandomEdits, ShowSaveAndGiveTheSameLabels) {
  random.seed(2 * GTEST_FLAG_GET(random_seed) + static_cast<int>(GetParam()));
  simulate();
  run(R"(echo '[{"geometry":{"type":"Polygon","coordinates":[[[0,0],[20,0],[20,14],[0,9]]]},
                 "properties":{"classification":"necrosis"}}]' >b.geojson
         printf 'image_x,image_y,x,y\n0,0,0,0\n9,0,9,0\n0,9,0,9\n' >b_marks.csv)");
  open("-in a.imzML b.imzML -in_map a.tsv -in_regions b.geojson -in_landmarks b_marks.csv");
  for (int round = 0; round < 3; ++round) {
    SCOPED_TRACE(io::concat("round ", round));
    for (int count = 0; count < 15; ++count)
      step();
    try_click("#cancel");
    expect_agreement();
  }
  EXPECT_FALSE(read("saved.tsv") == read("labels.tsv"));
  expect_same_after([&] {
    open_tab("tissue");
    browser.click("#start-over");
    choose_file("#work-file", "edits.json");
  });
  browser.evaluate("new Promise(done => { while (!byId('undo').disabled) byId('undo').click(); done(); })");
  EXPECT_TRUE(browser.download("#save") == read("labels.tsv"));
}

INSTANTIATE_TEST_SUITE_P(Browsers, RandomEdits, ::testing::Values(Engine::Chromium, Engine::Firefox),
                         engine_name);

}  // namespace
}  // namespace multipfa::test
