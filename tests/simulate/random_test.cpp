#include "multipfa/simulate/random.h"

#include <gtest/gtest.h>

#include <cmath>
#include <set>

namespace multipfa::simulate {
namespace {

TEST(Random, WithNoKeyIsTheReferenceSplitMix64) {
  Random random({});
  EXPECT_EQ(random.bits(), 0xe220a8397b1dcdaf);
  EXPECT_EQ(random.bits(), 0x6e789e6aa1b965f4);
}

TEST(Random, EveryKeyAndTheirOrderMatter) {
  const std::set<std::uint64_t> firsts = {Random{1, 2}.bits(), Random{2, 1}.bits(), Random{1, 3}.bits(),
                                          Random{1, 2, 0}.bits()};
  EXPECT_EQ(firsts.size(), 4);
}

TEST(Random, NormalsHaveTheRightCentreSpreadAndTails) {
  constexpr int kDraws = 400'000;
  Random random{1};
  double sum = 0;
  double squares = 0;
  double beyond_three = 0;
  for (int i = 0; i < kDraws; ++i) {
    const double value = random.normal();
    sum += value;
    squares += value * value;
    beyond_three += std::abs(value) > 3 ? 1 : 0;
  }
  EXPECT_NEAR(sum / kDraws, 0, 0.006);
  EXPECT_NEAR(squares / kDraws, 1, 0.009);
  EXPECT_NEAR(beyond_three / kDraws, 0.0027, 0.0003);
}

TEST(Random, ASampleHasNoRepeats) {
  Random random{1};
  const std::vector<std::size_t> sample = random.sample(40, 50);
  const std::set<std::size_t> different(sample.begin(), sample.end());
  EXPECT_EQ(different.size(), 40);
  EXPECT_LT(*different.rbegin(), 50);
  EXPECT_THROW(random.sample(3, 2), std::invalid_argument);
}

TEST(Random, PortableFunctionsAgreeWithTheLibrary) {
  for (int i = -300; i <= 300; ++i) {
    const double x = i * 0.137;
    EXPECT_NEAR(portable_exp(x) / std::exp(x), 1, 1e-13);
    EXPECT_NEAR(portable_log(std::exp(x)), x, 1e-13);
  }
}

}  // namespace
}  // namespace multipfa::simulate
