#include <expat.h>
#include <gtest/gtest.h>

#include <optional>
#include <random>

#include "support/errors.h"
#include "support/files.h"
#include "xml_stream.h"

namespace multipfa::spectra {
namespace {

struct Transcript : XmlHandler {
  void start(std::string_view name, const XmlAttributes& attributes) override {
    events.append("<").append(name.substr(name.find(':') + 1));
    for (const char* attribute : {"id", "name", "value"})
      events.append("|").append(attributes[attribute]);
  }
  void end() override { events += '>'; }
  void text(std::string_view piece) override {
    std::copy_if(piece.begin(), piece.end(), std::back_inserter(events),
                 [](unsigned char byte) { return byte > ' '; });
  }
  bool satisfied() const override { return false; }

  std::string events;
};

std::optional<std::string> by_expat_alone(const std::string& xml) {
  Transcript transcript;
  XML_Parser parser = XML_ParserCreate(nullptr);
  XML_SetUserData(parser, &transcript);
  XML_SetElementHandler(
      parser,
      [](void* to, const char* name, const char** pairs) {
        static_cast<Transcript*>(to)->start(name, XmlAttributes(pairs));
      },
      [](void* to, const char* /*name*/) { static_cast<Transcript*>(to)->end(); });
  XML_SetCharacterDataHandler(parser, [](void* to, const char* text, int length) {
    static_cast<Transcript*>(to)->text({text, static_cast<std::size_t>(length)});
  });
  const bool parsed = XML_Parse(parser, xml.data(), static_cast<int>(xml.size()), 1) == XML_STATUS_OK;
  XML_ParserFree(parser);
  return parsed ? std::optional(transcript.events) : std::nullopt;
}

std::string repeated_spectra(int count, const std::string& spectrum_body) {
  std::string xml = "<mzML><list>";
  for (int i = 0; i < count; ++i)
    xml.append("\n<spectrum id=\"s")
        .append(std::to_string(i * i))
        .append("\">\n")
        .append(spectrum_body)
        .append("</spectrum>");
  return xml + "</list></mzML>";
}

constexpr const char* kBody = R"(<cvParam name="x" value="12"/><array><binary/></array>)";

TEST(XmlPattern, GivesWhatExpatAloneGivesWhateverIsSlippedIn) {
  const std::vector<std::string> insertions = {"\"",          "'",           "&amp;",
                                               "&",           "<",           ">",
                                               "\t",          "\n",          "\xC3\xA9",
                                               "\xE9",        "7",           "<!--",
                                               "-->",         "<![CDATA[",   "]]>",
                                               "</spectrum>", "<spectrum>",  "<!-- \"s4\" </spectrum> -->",
                                               "<?p \"x\"?>", " value='\"'", "</list><list>"};
  const test::Scratch scratch;
  std::mt19937 random(1);
  int sound = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    const auto slip_into = [&](std::string text) {
      return text.insert(1 + random() % (text.size() - 1), insertions[random() % insertions.size()]);
    };
    std::string xml =
        repeated_spectra(trial % 100 == 0 ? 2000 : 8, trial % 3 == 0 ? slip_into(kBody) : kBody);
    for (auto edits = random() % 3; edits > 0; --edits)
      xml = slip_into(xml);
    std::optional<std::string> events;
    try {
      Transcript transcript;
      parse_xml(scratch.write("a.xml", xml), XmlEncoding::Declared, transcript);
      events = transcript.events;
      ++sound;
    } catch (const io::Error&) {
      events.reset();
    }
    ASSERT_EQ(events, by_expat_alone(xml)) << xml;
  }
  // Two trials in nine have nothing slipped in, so more must be sound for the others to count.
  EXPECT_GT(sound, 3000 / 4);
}

TEST(XmlPattern, KeepsTheLineOfAFault) {
  const test::Scratch scratch;
  Transcript transcript;
  const auto file = scratch.write("a.xml", repeated_spectra(500, kBody) + "<");
  EXPECT_TRUE(test::refuses([&] { parse_xml(file, XmlEncoding::Declared, transcript); },
                            io::ErrorKind::Corrupt, {"line 1001"}));
}

}  // namespace
}  // namespace multipfa::spectra
