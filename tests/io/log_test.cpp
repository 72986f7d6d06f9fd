#include "multipfa/io/log.h"

#include <gtest/gtest.h>

namespace multipfa::io {
namespace {

TEST(Log, GivesOneWarningForEachKindOfRecurringProblem) {
  Log log;
  for (const char* file : {"x/b.imzML", "x/a.imzML", "x/b.imzML"})
    log.tally("empty", "Empty spectra were left out.", file, 2);
  log.tally("unsorted", "Never happened.", "a.imzML", 0);
  ASSERT_EQ(log.warnings().size(), 1U);
  EXPECT_EQ(log.warnings()[0].text, "Empty spectra were left out. (Count: 6, in a.imzML and b.imzML.)");
  EXPECT_TRUE(log.has_warning("empty"));
  EXPECT_FALSE(log.has_warning("unsorted"));
}

TEST(Log, HandsOverItsWarningsOnceAndKeepsItsNotes) {
  Log log;
  log.note("A note.");
  log.warn("small_classes", "A warning.");
  const std::vector<Warning> taken = log.take_warnings();
  ASSERT_EQ(taken.size(), 1U);
  EXPECT_EQ(taken[0].text, "A warning.");
  EXPECT_TRUE(log.warnings().empty());
  EXPECT_EQ(log.notes().size(), 1U);
}

TEST(Log, DropsRepeats) {
  Log log;
  for (const char* text : {"One.", "Two.", "One."}) {
    log.note(text);
    log.warn("kind", text);
  }
  EXPECT_EQ(log.notes(), (std::vector<std::string>{"One.", "Two."}));
  EXPECT_EQ(log.warnings().size(), 2U);
}

}  // namespace
}  // namespace multipfa::io
