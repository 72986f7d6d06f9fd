#include "multipfa/io/wording.h"

#include <gtest/gtest.h>

namespace multipfa::io {
namespace {

TEST(Wording, CountsListsAndPercentages) {
  EXPECT_EQ(counted(1, "file"), "1 file");
  EXPECT_EQ(counted(0, "spectrum", "spectra"), "0 spectra");
  EXPECT_EQ(listed({"a", "b", "c"}), "a, b and c");
  EXPECT_EQ(listed({"a", "b", "c", "d"}, 2), "a, b and 2 more");
  EXPECT_EQ(percent(0.1), "10%");
  EXPECT_EQ(percent(0.125), "12.5%");
  EXPECT_EQ(percent(0.0432), "4.3%");
  EXPECT_EQ(percent(1e-9), "under 0.1%");
}

}  // namespace
}  // namespace multipfa::io
