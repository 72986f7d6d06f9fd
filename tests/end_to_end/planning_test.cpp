#include <gmock/gmock.h>

#include "workspace.h"

namespace multipfa::test {
namespace {

using Planning = Workspace;

TEST_F(Planning, PowerRisesWithUnitsAndFoldChangeAndIgnoresThePilotsOwnMarkers) {
  run("for markers in 0 20; do\n"
      "  MultiPFASimulator -out_matrix pilot.tsv -cohort:classes control case -cohort:markers $markers\n"
      "  MultiPFA -in_matrix pilot.tsv -out_power power$markers.tsv\n"
      "done");
  const Table power = table("power0.tsv");
  const Table marked = table("power20.tsv");
  EXPECT_THAT(power.header,
              ::testing::ElementsAre("class", "baseline", "units_per_class", "fold_change", "power"));
  ASSERT_EQ(power.rows.size(), 24U);
  const auto at = [&](std::size_t row) { return number(power.rows[row], "power"); };
  for (std::size_t row = 0; row < power.rows.size(); ++row) {
    EXPECT_GE(at(row), row % 4 > 0 ? at(row - 1) : 0);
    EXPECT_GE(at(row), row >= 4 ? at(row - 4) : 0);
    EXPECT_NEAR(number(marked.rows.at(row), "power"), at(row), 0.1);
  }
  EXPECT_LT(at(0), 0.05);
  EXPECT_GT(at(23), 0.99);
}

}  // namespace
}  // namespace multipfa::test
