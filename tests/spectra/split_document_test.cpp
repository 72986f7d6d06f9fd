// Splitting and patterns must change nothing, so each document is read both ways.

#include "markup/split_document.h"

#include <omp.h>

#include <random>

#include "markup/spectrum_pattern.h"
#include "multipfa/io/wording.h"
#include "reading.h"
#include "same_entries.h"

namespace multipfa::spectra::example {
namespace {

class SplitDocument : public ::testing::Test {
 protected:
  /// Some 3 MB, which are split into three parts.
  static std::string large_document() {
    File file{{}};
    file.header = "<referenceableParamGroup id='g'>" + cv("MS:1000130") + cv("IMS:1000052", "4") +
                  "</referenceableParamGroup>";
    for (int i = 0; i < 3400; ++i) {
      file.scans.emplace_back().terms = "<referenceableParamGroupRef ref='g'/>" +
                                        cv("MS:1000511", std::to_string(i % 3)) +
                                        io::concat("<userParam name='3DPositionZ' value='", i / 8.0, "'/>") +
                                        (i % 7 == 0 ? cv("MS:1000129") : "");
    }
    return as_imzml(file).xml;
  }

  /// Returns what both ways gave.
  std::string expect_same(const std::string& xml) {
    const auto path = scratch_.write("a.imzML", xml);
    std::string serial = entries_as_text(read_spectra, path);
    const int threads = omp_get_max_threads();
    for (const int count : {1, 3}) {
      omp_set_num_threads(count);
      const std::string split = entries_as_text(read_spectra_split, path);
      const auto at = static_cast<std::size_t>(std::ranges::mismatch(serial, split).in1 - serial.begin());
      EXPECT_EQ(split.substr(at, 200), serial.substr(at, 200)) << xml.substr(0, 3000);
    }
    omp_set_num_threads(threads);
    return serial;
  }

 private:
  test::Scratch scratch_;
};

TEST_F(SplitDocument, WhateverLiesBetweenOrInSpectraIsReadAsByOneParser) {
  const std::string xml = large_document();
  ASSERT_GT(xml.size(), 2.5e6);
  EXPECT_THAT(expect_same(xml), ::testing::EndsWith("3400 spectra"));
  const auto start_of = [&](int scan) { return xml.find(io::concat("<spectrum id=\"scan=", scan, '"')); };
  const auto with = [&](int scan, const std::string& text) {
    return std::string(xml).insert(start_of(scan), text);
  };
  // Most of a part lies in a comment, and looks like spectra.
  for (const auto& [open, close] : {std::pair("<!--", "-->"),
                                    {"<![CDATA[", "]]>"},
                                    {"<?skip ", "?>"},
                                    {"<chromatogramList>", "</chromatogramList>"}})
    EXPECT_THAT(expect_same(with(2900, close).insert(start_of(700), open)),
                ::testing::EndsWith("1200 spectra"));
  for (const std::string& text :
       {"<referenceableParamGroup id='g'>" + cv("IMS:1000052", "9") + "</referenceableParamGroup>",
        std::string("</spectrumList><spectrumList>"), std::string("<spectrum/><spectrum id='a'></spectrum >"),
        std::string(100'000, ' ')})
    EXPECT_THAT(expect_same(with(1300, text)), ::testing::EndsWith(" spectra"));
}

TEST_F(SplitDocument, AFaultInALaterPartIsToldWithItsLine) {
  const std::string xml = large_document();
  for (const char* id : {"scan=2500<", "scan=2500\xB5", "scan=2500&x;", "scan=2500\"\""})
    EXPECT_THAT(expect_same(replaced(xml, "scan=2500", id)), HasSubstr("at line 9999"));
  EXPECT_THAT(expect_same(xml.substr(0, 2'400'000)), HasSubstr("cut short at line"));
  EXPECT_THAT(expect_same(xml + "<more/>"), HasSubstr("at line 13604"));
}

TEST_F(SplitDocument, RandomEditsGiveTheSameSpectraOrTheSameError) {
  File file{std::vector<Scan>(6)};
  for (Scan& scan : file.scans)
    scan.terms = "<userParam name='3DPositionZ' value='1'/><userParam name='3DPositionZ' value='2.5'/>";
  const std::string clean = as_imzml(file).xml;
  const std::array<std::string, 14> pieces = {
      "",  "7", "e",     "-", " ",        "\n",    "\"",
      "'", ">", "&#49;", "&", "\xC3\xA9", "false", "<!-- </spectrum> -->"};
  std::mt19937 random(1);
  int accepted = 0;
  for (int trial = 0; trial < 600 && !HasFailure(); ++trial) {
    std::string xml = clean;
    const std::size_t quote = xml.find_first_of("\"'>", random() % (xml.size() - 20));
    xml.replace(quote + 1, random() % 2, pieces[random() % pieces.size()]);
    accepted += expect_same(xml).ends_with(" spectra") ? 1 : 0;
  }
  EXPECT_GT(accepted, 100);
}

TEST(SpectrumPattern, MatchesOtherIdsAndNumbersButNoOtherTerms) {
  const auto text = [](const std::string& id, const std::string& terms) {
    return "\n<spectrum id='" + id + "'>" + terms + "</spectrum>";
  };
  const auto pattern = SpectrumPattern::learn(text("a", position(1, 2)), [](std::string_view marked) {
    SpectrumEntry parsed;
    const auto markup = spectrum_markup([&](SpectrumEntry& entry) { parsed = entry; });
    io::XmlReader("", *markup).feed("<mzML>" + std::string(marked));
    return parsed;
  });
  ASSERT_TRUE(pattern);
  SpectrumEntry entry;
  const std::string other = text("scan=12", position(-30, 400));
  ASSERT_EQ(pattern->match(other + "\n<spectrum", entry), other.size());
  EXPECT_EQ(entry.id, "scan=12");
  EXPECT_EQ(entry.terms.x.value, -30);
  EXPECT_EQ(entry.terms.y.value, 400);
  EXPECT_EQ(pattern->match(replaced(other, "1000051", "1000052"), entry), 0U);
  EXPECT_EQ(pattern->match(other.substr(0, other.size() - 1), entry), 0U);
}

}  // namespace
}  // namespace multipfa::spectra::example
