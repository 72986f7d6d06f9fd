#include <gmock/gmock.h>

#include "workspace.h"

namespace multipfa::test {
namespace {

using Tutorial = Workspace;

TEST_F(Tutorial, ItsCommandsRunWithoutAWarning) {
  run(R"(awk '/^```/ { inside = $0 == "```sh"; next } inside' $SOURCE/docs/tutorial.md >commands.sh
         sh -e commands.sh >printed 2>&1)");
  EXPECT_THAT(read("printed"), ::testing::Not(::testing::HasSubstr("Warning")));
  EXPECT_GE(table("markers.tsv").rows.size(), 15U);
  EXPECT_EQ(table("power.tsv").rows.size(), 72U);
}

}  // namespace
}  // namespace multipfa::test
