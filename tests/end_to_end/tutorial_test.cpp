#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "workspace.h"

namespace multipfa::test {
namespace {

using Tutorial = Workspace;

TEST_F(Tutorial, ItsCommandsFindTheTumoursMarkersWithoutAWarning) {
  run(R"(awk '/^```/ { inside = $0 == "```sh"; next } inside' $SOURCE/docs/tutorial.md >commands.sh
         sh -e commands.sh >printed 2>&1)");
  EXPECT_THAT(read("printed"), ::testing::Not(::testing::HasSubstr("Warning")));
  EXPECT_EQ(table("power.tsv").rows.size(), 24U);

  run(R"(sed -n '1,/[^\]$/p' commands.sh | sed '$s/$/ -out_truth truth.tsv/' | sh)");
  const Table planted = table("truth.tsv");
  const Table listed = table("markers.tsv");
  const auto true_ones = std::ranges::count_if(listed.rows, [&](const Table::Row& row) {
    return std::ranges::any_of(planted.rows, [&](const Table::Row& peak) {
      return std::abs(number(peak, "mz") - number(row, "mz")) < 0.2;
    });
  });
  // Of ten. Whole cores would add a dozen molecules that only tell tumour from stroma.
  EXPECT_GE(true_ones, 8);
  EXPECT_LE(std::ssize(listed.rows) - true_ones, 2);
}

}  // namespace
}  // namespace multipfa::test
