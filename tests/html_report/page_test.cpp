#include <gmock/gmock.h>

#include <algorithm>
#include <chrono>
#include <iomanip>
#include <iostream>

#include "browser.h"
#include "multipfa/io/wording.h"
#include "study.h"

namespace multipfa::test {
namespace {

using ::testing::Contains;
using ::testing::Each;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;
using ::testing::StartsWith;

constexpr const char* kMarkupName = "</script><b>";

std::vector<double> column_numbers(Browser& browser, const char* column, const char* place = "#comparison") {
  std::vector<double> numbers;
  for (const std::string& text : browser.texts(io::concat(place, " .features td.", column)))
    numbers.push_back(std::stod(text));
  return numbers;
}

void expect_sorting_and_filtering(Browser& browser, const Study& study) {
  const stats::PairResult& result = study.analysis.comparisons[0].result;
  const std::size_t strongest = analysis::strongest_first(result)[0];
  EXPECT_THAT(browser.texts(".position")[0], ::testing::EndsWith(io::concat(" of ", result.discoveries)));
  EXPECT_NEAR(column_numbers(browser, "mz").at(0), study.extraction.matrix.windows[strongest].measured_mz(),
              0.001);
  EXPECT_NEAR(std::log2(column_numbers(browser, "change").at(0)),
              result.effects[strongest].tested.value_or(stats::TestedFoldChange()).log2_estimate, 0.08);

  ASSERT_FALSE(std::ranges::is_sorted(column_numbers(browser, "mz")));
  browser.click("#comparison th:first-child button");
  EXPECT_TRUE(std::ranges::is_sorted(column_numbers(browser, "mz")));
  browser.click("#comparison th:first-child button");
  EXPECT_TRUE(std::ranges::is_sorted(column_numbers(browser, "mz"), std::greater()));

  browser.type(".controls input", "higher in control");
  EXPECT_THAT(column_numbers(browser, "change"), ::testing::AllOf(Not(IsEmpty()), Each(::testing::Lt(1))));
  browser.type(".controls input", "1-2");
  EXPECT_THAT(column_numbers(browser, "mz"), IsEmpty());
  browser.type(".controls input",
               io::concat(std::round(study.extraction.matrix.windows[strongest].measured_mz() * 10) / 10));
  EXPECT_EQ(column_numbers(browser, "mz").size(), 1U);
  const analysis::Molecules molecules = study.analysis.molecules.value_or(analysis::Molecules());
  const auto unlisted = std::ranges::find_if(molecules.list, [&](const analysis::Molecule& one) {
    return one.mz > 1000 && one.features.size() > 1 && !result.tests[one.features[0]].significant;
  });
  ASSERT_NE(unlisted, molecules.list.end());
  const double isotope = study.extraction.matrix.windows[unlisted->features[1]].measured_mz();
  const std::string digits = io::concat(std::fixed, std::setprecision(2), isotope);
  for (const std::string& typed : {digits, "M/Z = " + digits + " Da", "1," + digits.substr(1),
                                   digits.substr(0, 4) + ',' + digits.substr(5)}) {
    browser.type(".controls input", typed);
    EXPECT_THAT(column_numbers(browser, "mz"),
                ::testing::ElementsAre(::testing::DoubleNear(unlisted->mz, 0.001)))
        << typed;
  }
  browser.type(".controls input", "5000");
  EXPECT_THAT(browser.texts(".position")[0], StartsWith("No peak at 5000. The nearest is 12"));
  browser.type(".controls input", "800 to 1300");
}

/// The chosen feature's dots have the matrix's values, and its image is brighter in the class where it is
/// higher.
void expect_chosen_feature(Browser& browser, const Study& study) {
  const features::FeatureMatrix& matrix = study.extraction.matrix;
  browser.click(".features tbody tr:nth-child(3)");
  const std::string mz = browser.texts(".features tbody tr:nth-child(3) td").at(0);
  EXPECT_THAT(browser.texts(".detail h4"),
              ::testing::ElementsAre("Ion image of m/z " + mz, "Mean spectra at m/z " + mz,
                                     "Each unit at m/z " + mz));
  const auto feature =
      std::ranges::min_element(matrix.windows, {},
                               [&](const auto& window) { return std::abs(window.mz - std::stod(mz)); }) -
      matrix.windows.begin();
  const auto molecule = static_cast<Eigen::Index>(study.analysis.tested_as(feature).value_or(0));
  const std::vector<std::string> dots = browser.texts(".detail circle title");
  ASSERT_EQ(dots.size(), matrix.rows.size());
  const analysis::Comparison& comparison = study.analysis.comparisons[0];
  const auto scale_of = [&](std::size_t row) {
    return study.analysis.tested_values(matrix)(static_cast<Eigen::Index>(row), molecule) /
           std::stod(dots[row].substr(matrix.rows[row].unit.size() + 2));
  };
  for (std::size_t row = 0; row < dots.size(); ++row) {
    ASSERT_THAT(dots[row], StartsWith(matrix.rows[row].unit + ": "));
    EXPECT_NEAR(scale_of(row) / scale_of(0),
                comparison.result.row_scales.at(row) / comparison.result.row_scales[0], 0.01);
  }
  const nlohmann::json brightness = browser.evaluate(
      io::concat("{const levels = unpack(report.images.ions[", feature, "].levels, Uint8Array);",
                 "const classes = imageMaps().flatMap(map => [...map.classes]);",
                 "[0, 1].map(c => d3.mean(levels.filter((_, i) => classes[i] === c)))}"));
  // The image is of what was tested, with the background and the neighbours' tails taken off.
  // An image shows what was tested, with the neighbours' tails taken off, and nothing below 0.
  std::array<double, 2> sums{};
  const auto pixels = features::pixels_of(
      {study.files, study.assignment, study.plan, study.preparation, study.extraction.files});
  const Eigen::VectorXd weights = study.analysis.makeup.weights.col(molecule);
  Eigen::VectorXd values(weights.size());
  for (std::size_t file = 0; file < study.files.size(); ++file) {
    const auto reader = pixels->reader(features::View::Features, file);
    for (std::size_t spectrum = 0; spectrum < study.files[file]->index().size; ++spectrum) {
      ASSERT_EQ(reader->read(spectrum, {values.data(), matrix.windows.size()}).left_out, nullptr);
      sums.at(study.analysis.design.classes.at(study.assignment.group_of[file][spectrum])) +=
          std::max(weights.dot(values), 0.0);
    }
  }
  EXPECT_NEAR(std::log2(brightness[0].get<double>() / brightness[1].get<double>()),
              std::log2(sums[0] / sums[1]), 0.05);
}

TEST(ReportPage, TheFirstScreenHasTheAnswerTheVerdictAndTheStrongestMolecules) {
  Study study;
  study.cohort.classes = {"control", "a", "b"};
  study.options.test.shuffles = 20;
  study.simulate_spectra({"slide.imzML"});
  Browser browser;
  browser.open(study.report_file());
  const auto in_view = [&](const std::string& selector) {
    return browser
        .evaluate(io::concat("[...document.querySelectorAll('", selector,
                             "')].filter(one => one.getBoundingClientRect().bottom <= 768)",
                             ".map(one => one.textContent)"))
        .get<std::vector<std::string>>();
  };
  const auto sentence = [&](std::size_t i) {
    const analysis::Comparison& comparison = study.analysis.comparisons[i];
    return ::testing::AllOf(
        StartsWith(io::concat(comparison.title(), ": ", comparison.result.discoveries, " molecules of ")),
        HasSubstr("false"));
  };
  EXPECT_THAT(in_view("#outcomes li"), ::testing::ElementsAre(sentence(0), sentence(1)));
  EXPECT_THAT(in_view("#answer .verdict"), ::testing::ElementsAre(StartsWith("No check found a problem")));
  EXPECT_THAT(in_view(".features td.change"),
              ::testing::AllOf(::testing::SizeIs(::testing::Ge(5)),
                               Each(::testing::MatchesRegex("[0-9.]+ \\([0-9.]+ to [0-9.]+\\)"))));
  EXPECT_EQ(in_view(".detail figure > svg").size(), 3U);

  browser.click("#outcomes li:last-child button");
  EXPECT_THAT(browser.texts("#comparison h2"), ::testing::ElementsAre(HasSubstr("b vs control")));
  EXPECT_THAT(browser.complaints(), IsEmpty());
}

TEST(ReportPage, TheViewerZoomsOverlaysAndFindsLikeImages) {
  Study study;
  study.cohort.effect = 3;
  study.simulate_spectra({"one.imzML", "two.imzML"});
  Browser browser;
  browser.open(study.report_file());
  const std::string direction = browser.texts(".detail h3").at(0);
  browser.click(".detail .enlarge");
  EXPECT_EQ(browser.texts("#viewer .outlines path").size(), 4U);
  // Whichever class their first pixels have.
  browser.evaluate("imageMaps().forEach((map, i) => map.classes.fill(report.classOrder[1 - i], 0, 1))");
  EXPECT_EQ(browser.evaluate("layOutMosaic(800, 400).tiles.map(tile => tile.map.name).join()"),
            "one.imzML,two.imzML");
  // Markers that go the same way have nearly the same image.
  EXPECT_THAT(browser.texts("#viewer .alike .note").at(0),
              ::testing::EndsWith(direction.substr(direction.find("higher"))));
  const auto pixels_in_bar_unit = [&] {
    return std::stod(browser.texts("#viewer .scale-bar").at(0)) /
           browser.evaluate("document.querySelector('#viewer .scale-bar rect').width.baseVal.value")
               .get<double>();
  };
  const double before = pixels_in_bar_unit();
  browser.click("#viewer .zoom-in");
  EXPECT_NEAR(before / pixels_in_bar_unit(), 2, 0.01);
  for (const char* entry : {"1", "2", "3"})
    browser.click(io::concat("#viewer .alike li:nth-child(", entry, ") .overlay"));
  EXPECT_EQ(browser.texts("#viewer .colour-bar").size(), 3U);
  EXPECT_NEAR(before / pixels_in_bar_unit(), 2, 0.01);
  browser.click("#viewer .outlined");
  EXPECT_THAT(browser.texts("#viewer .outlines"), IsEmpty());
  EXPECT_THAT(browser.complaints(), IsEmpty());
}

TEST(ReportPage, TellsLongNamesApartAndOrdersDosesByValue) {
  Study study;
  const std::string start = "Treated for three weeks with the inhibitor at ";
  study.cohort.classes = {start + "0 nM", start + "500 nM", start + "2 uM", start + "10 uM"};
  study.options.baseline = start + "0 nM";
  study.simulate_matrix(100);
  Browser browser;
  browser.open(study.report_file());
  EXPECT_EQ(browser.texts(".detail .level"), study.cohort.classes);
  const std::vector<std::string> ticks = browser.texts(".detail .tick text");
  for (const char* end : {" 0 nM", " 500 nM", " 2 uM", " 10 uM"})
    EXPECT_THAT(ticks, Contains(::testing::EndsWith(end)));
  EXPECT_THAT(browser.texts("#outcomes li").at(0), StartsWith(start + "500 nM vs"));
}

TEST(ReportPage, NamesAnOutlyingUnit) {
  Study study;
  study.simulate_matrix(200);
  features::FeatureMatrix& matrix = study.extraction.matrix;
  matrix.values.row(3).head(100) *= 6;
  Browser browser;
  browser.open(study.report_file());
  EXPECT_THAT(browser.texts("#quality svg text"),
              ::testing::AllOf(Contains(matrix.rows[3].unit), Not(Contains(matrix.rows[4].unit))));
}

TEST(ReportPage, SortsFiltersChoosesZoomsAndSavesOffline) {
  Study study;
  study.cohort.classes = {"control", kMarkupName};
  study.cohort.markers = 20;
  study.preparation.mode = features::Mode::Peptide;
  study.simulate_spectra({"<i>one.imzML", "two.imzML"});
  study.extraction.matrix.rows[0].unit = "<!--<script>";
  study.provenance.parameters = {{"labels:exclude", std::vector<std::string>{kMarkupName}}};
  Browser browser;
  browser.open(study.report_file());

  for (const char* selector :
       {"#outcomes li", "#comparison h2", ".features td", "svg text", "#methods p", "#record td"})
    EXPECT_THAT(browser.texts(selector), Contains(HasSubstr(kMarkupName))) << selector;
  EXPECT_THAT(browser.texts(".detail svg text"), Contains("<i>one"));
  EXPECT_THAT(browser.texts("#quality h4"),
              ::testing::ElementsAre("Map of the classes", "Map of the units", "The units by class",
                                     "The units by file", "What was left out", "Total ion count by class",
                                     "Mass error before alignment", "Mass error after alignment"));
  expect_sorting_and_filtering(browser, study);
  expect_chosen_feature(browser, study);
  EXPECT_THAT(browser.texts("b, i"), IsEmpty());

  const std::size_t found = study.analysis.comparisons[0].result.discoveries;
  ASSERT_GT(found, 10U);
  browser.type(".controls input", "1-2");
  browser.evaluate("dispatchEvent(new Event('beforeprint'))");
  EXPECT_EQ(column_numbers(browser, "mz", "#printed-comparisons").size(), found);
  browser.evaluate("dispatchEvent(new Event('afterprint'))");
  EXPECT_THAT(column_numbers(browser, "mz", "#printed-comparisons"), IsEmpty());

  const std::string ticks = "#overview figure:has(.brush) .tick text";
  EXPECT_THAT(browser.texts(ticks), Contains("1200"));
  browser.drag(".brush .overlay", 0.1, 0.3);
  EXPECT_THAT(browser.texts(ticks), ::testing::AllOf(Contains("900"), Not(Contains("1200"))));

  EXPECT_THAT(browser.download(".detail figure:first-child .enlarge + button"),
              ::testing::AllOf(StartsWith("<svg"), HasSubstr("&lt;/script&gt;&lt;b&gt; vs control</text>"),
                               HasSubstr(">Ion image of m/z "), HasSubstr(" normalised intensity<"),
                               HasSubstr(" pixel")));
  EXPECT_THAT(browser.download(".detail figure:first-child button:last-child"), StartsWith("\x89PNG"));
  EXPECT_THAT(browser.complaints(), IsEmpty());

  browser.evaluate("console.error('heard')");
  EXPECT_THAT(browser.complaints(), Contains(HasSubstr("heard")));
}

TEST(ReportPage, AMatrixLeavesOutWhatNeedsSpectraAndPaperGetsEveryComparison) {
  Study study;
  study.cohort.classes = {"a", "b", "control"};
  study.cohort.markers = 0;
  study.cohort.units = 4;
  study.simulate_matrix(31'000);
  study.extraction.matrix.values.col(0).setZero();
  Browser browser;
  browser.open(study.report_file());

  EXPECT_THAT(browser.texts("h4"), Each(Not(::testing::ContainsRegex("spectra|Ion image|ion count|shift"))));
  EXPECT_THAT(browser.texts(".table-note")[0], HasSubstr("only the top 30000 of 31000 features"));
  browser.evaluate(
      "{const menu = d3.select('#picker select'); menu.property('selectedIndex', 1).dispatch('change');}");
  browser.evaluate("dispatchEvent(new Event('beforeprint'))");
  EXPECT_THAT(browser.texts(".print-only h2"),
              ::testing::ElementsAre(HasSubstr("b vs control"), HasSubstr("a vs control")));
  EXPECT_THAT(browser.complaints(), IsEmpty());
}

/// The paper's 445 units and 1579 windows, in three classes, with too many pixels to give every molecule all
/// of them.
TEST(ReportPage, ALargeStudyIsSmallAndOpensQuickly) {
  Study study;
  study.cohort.classes = {"a", "b", "control"};
  study.cohort.units = 149;
  study.cohort.pixels = 60;
  study.cohort.markers = 60;
  study.cohort.mz_min = 500;
  study.cohort.mz_max = 2100;
  study.instrument.points = 8000;
  study.preparation.mode = features::Mode::Peptide;
  study.simulate_spectra({"one.imzML", "two.imzML"});
  ASSERT_GE(study.extraction.matrix.rows.size(), 445U);
  ASSERT_GE(study.plan.windows.size(), 1579U);
  study.asked_mz = [](const analysis::Analysis& analysis) {
    return std::vector{analysis.molecules.value_or(analysis::Molecules())
                           .list.at(analysis::strongest_first(analysis.comparisons[0].as_tested()).back())
                           .mz};
  };
  const std::filesystem::path page = study.report_file();

  Browser browser;
  const auto start = std::chrono::steady_clock::now();
  browser.open(page);
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  std::cout << std::filesystem::file_size(page) << " bytes, open in " << seconds.count() << " s\n";
  EXPECT_LT(std::filesystem::file_size(page), 25'000'000U);
  EXPECT_LT(seconds.count(), 3);
  EXPECT_EQ(browser.evaluate("Object.keys(report.images.ions).length"), study.analysis.tested_count());
  EXPECT_EQ(
      browser.evaluate(
          "report.comparisons.flatMap(rowsOf).filter(row => row.significant && ionOf(row).isCoarse).length"),
      0);
  EXPECT_EQ(browser.evaluate("report.images.step"), 1);
  const std::string is_coarse = "ionOf(rowsOf(report.comparisons[0]).find(isAskedFor)).isCoarse";
  EXPECT_EQ(browser.evaluate(is_coarse), false);
  EXPECT_THAT(browser.complaints(), IsEmpty());
}

}  // namespace
}  // namespace multipfa::test
