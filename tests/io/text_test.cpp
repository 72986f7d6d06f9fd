#include "multipfa/io/text.h"

#include <gtest/gtest.h>

namespace multipfa::io {
namespace {

TEST(Text, FoldsCaseAndSpacing) {
  EXPECT_EQ(folded(" Tumor\u00A0 A\t"), "tumora");
  EXPECT_EQ(folded("M\u00DCLLER"), folded("mu\u0308ller"));
  EXPECT_EQ(folded("P 1  11"), "p1 11");
  EXPECT_NE(folded("P1 11"), folded("P11 1"));
}

TEST(Text, ParsesNumbersAsSpreadsheetsWriteThem) {
  for (const char* text :
       {"1234.5", "1234,5", "1,234.5", "1.234,5", "1 234,5", "1'234.5", "+1.2345E+03", "1,2345e3"})
    EXPECT_EQ(parse_number(text), 1234.5) << text;
  EXPECT_EQ(parse_number("\u22122,5"), -2.5);
  EXPECT_EQ(parse_number("1.234.567"), 1234567);
  for (const char* text : {"", "-", "nan", "inf", "1e999", "1,2,3", "12 34", "1.5x", "+-1", "0x10", "5%"})
    EXPECT_EQ(parse_number(text), std::nullopt) << text;
}

TEST(Text, CutsAnExcerptBetweenLetters) {
  EXPECT_EQ(excerpt("a\nb"), "'a b'");
  EXPECT_EQ(excerpt(std::string(59, 'a') + "\u00FC"), "'" + std::string(59, 'a') + "...'");
}

}  // namespace
}  // namespace multipfa::io
