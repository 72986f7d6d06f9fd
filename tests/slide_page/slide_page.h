#pragma once

#include <gmock/gmock.h>

#include "end_to_end/workspace.h"
#include "html_report/browser.h"
#include "multipfa/labels/geometry.h"

namespace multipfa::test {

/// a.imzML and b.imzML with tumour and stroma, and their maps a.tsv and b.tsv.
inline constexpr const char* kSimulateTwoSlides =
    "MultiPFASimulator -out a.imzML b.imzML -out_maps a.tsv b.tsv -tissue:types tumour stroma "
    "-cohort:classes control case "
    "-cohort:units 8 -cohort:pixels 40 -cohort:markers 2 -mz:min 900 -mz:max 1200 -spectra:points 3000 ";

/// The page of MultiPFALabels in a browser, used by mouse and keyboard.
class SlidePage : public Workspace, public ::testing::WithParamInterface<Engine> {
 protected:
  void TearDown() override { EXPECT_THAT(browser.complaints(), ::testing::IsEmpty()); }

  void simulate(const std::string& options = "") const { run(kSimulateTwoSlides + options); }
  /// Runs the tool with these inputs, and opens its page.
  void open(const std::string& tool_inputs);
  std::filesystem::path path_of(const std::string& name) const;

  void open_tab(const std::string& name) { browser.click("#tab-" + name); }
  /// The points are imzML coordinates. One is a click.
  void touch_slide(std::size_t slide, const std::vector<labels::Point>& points);
  void click_stain(labels::Point point);
  labels::Point centre_of(std::size_t slide, std::size_t piece);
  void add_class(const std::string& name);
  /// A field whose text counts once the user leaves it.
  void enter(const std::string& selector, const std::string& text);
  void choose_file(const std::string& selector, const std::string& name);
  std::string value_of(const std::string& selector);
  /// Its kind, a colon and its text.
  std::string message();
  std::string checks() { return browser.texts("#checks")[0]; }

  /// What the tables, the fields and the pointer tell of every pixel, and the colours of the segments.
  nlohmann::json shown();
  /// What is shown is what is saved, and -in_edits makes the same. Leaves saved.tsv and edits.json.
  void expect_agreement();

  Browser browser{GetParam()};
  std::string inputs;
};

inline std::string engine_name(const ::testing::TestParamInfo<Engine>& engine) {
  return engine.param == Engine::Chromium ? "Chromium" : "Firefox";
}

}  // namespace multipfa::test
