#include "multipfa/io/consequence.h"

#include <gmock/gmock.h>

#include <regex>
#include <set>

#include "multipfa/io/messages.h"
#include "support/files.h"

namespace multipfa::io {
namespace {

TEST(Consequence, OfAnUnknownKindIsTheGravestAlsoWhenItIsRepeated) {
  Log log;
  EXPECT_EQ(gravest_consequence(log), Consequence::None);
  log.warn("small_classes", "Few.");
  EXPECT_EQ(gravest_consequence(log), Consequence::Gaps);
  log.tally("not_aligned", "Askew.", "a.imzML");
  EXPECT_EQ(gravest_consequence(log), Consequence::Doubt);
  log.warn("from_another_program", "Who knows.");
  Log later;
  repeat(messages_of(log), later);
  EXPECT_EQ(gravest_consequence(later), Consequence::Void);
  std::vector<std::string> kinds;
  for (const auto& [kind, text] : gravest_first(later.warnings()))
    kinds.push_back(kind);
  EXPECT_THAT(kinds, ::testing::ElementsAre("from_another_program", "not_aligned", "small_classes"));
}

TEST(Consequence, IsStatedOnceForEveryKindInTheSources) {
  std::set<std::string> stated;
  for (const WarningKind& kind : warning_kinds())
    EXPECT_TRUE(stated.emplace(kind.name).second) << kind.name;
  // The three ways in which the sources name a kind.
  const std::regex naming(R"re(^(?:warn\(|tally\(|tell\(|return \{|PixelResult::\w+,)\s*"([a-z0-9_]+)",)re");
  std::set<std::string> given = {"class_follows_date", "class_follows_plate"};
  for (const char* folder : {"lib", "tool"}) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(test::source_path(folder))) {
      const std::string text = entry.path().extension() == ".cpp" ? test::read_file(entry.path()) : "";
      for (const std::string_view start : {"warn(", "tally(", "tell(", "PixelResult::",
                                           entry.path().stem() == "problems" ? "return {" : "warn("}) {
        for (std::size_t at = text.find(start); at != std::string::npos; at = text.find(start, at + 1)) {
          const std::string call = text.substr(at, 100);
          if (std::smatch match; std::regex_search(call, match, naming))
            given.insert(match[1]);
        }
      }
    }
  }
  EXPECT_EQ(given, stated) << "lib/io/src/consequence.cpp must say what each kind means for the list";
}

}  // namespace
}  // namespace multipfa::io
