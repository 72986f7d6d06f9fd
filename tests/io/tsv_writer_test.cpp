#include "multipfa/io/tsv_writer.h"

#include <gtest/gtest.h>

#include <cmath>
#include <sstream>

namespace multipfa::io {
namespace {

TEST(TsvWriter, WritesExactNumbersAndSafeText) {
  std::ostringstream out;
  TsvWriter table(out);
  table.text("=1+1").text("a\t\"b\"").number(-1.0 / 3).number(std::nan("")).integer(7).flag(true).end_row();
  EXPECT_EQ(out.str(), "'=1+1\t\"a\t\"\"b\"\"\"\t-0.3333333333333333\tNA\t7\ttrue\n");
}

TEST(TsvWriter, FormulaGuardCanBeUndone) {
  for (const std::string name : {"=a", "+a", "-a", "@a", " =a", "'=a", "''-a"}) {
    EXPECT_EQ(guard_formula(name), "'" + name);
    EXPECT_EQ(unguard_formula(guard_formula(name)), name);
  }
  for (const std::string name : {"", "'", "'a", "HER2-", "a=b"}) {
    EXPECT_EQ(guard_formula(name), name);
    EXPECT_EQ(unguard_formula(name), name);
  }
}

}  // namespace
}  // namespace multipfa::io
