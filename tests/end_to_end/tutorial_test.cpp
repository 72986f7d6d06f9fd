#include <gmock/gmock.h>

#include "workspace.h"

namespace multipfa::test {
namespace {

using Tutorial = Workspace;

TEST_F(Tutorial, ItsCommandsRunAndItExplainsEveryWarning) {
  run(R"(awk '/^```/ { inside = $0 == "```sh"; next } inside' $SOURCE/docs/tutorial.md >commands.sh
         sh -e commands.sh >printed 2>&1
         sed -n 's/^Warning: \([A-Za-z ]\{1,19\}\).*/\1/p' printed | sort -u >warnings
         test -s warnings
         while read -r start; do grep -qF "$start" $SOURCE/docs/tutorial.md || echo "$start"; done <warnings >unexplained)");
  EXPECT_EQ(read("unexplained"), "");
  EXPECT_GE(table("markers.tsv").rows.size(), 15U);
  EXPECT_EQ(table("power.tsv").rows.size(), 72U);
}

}  // namespace
}  // namespace multipfa::test
