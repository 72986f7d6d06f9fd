#include <gmock/gmock.h>

#include <cmath>
#include "study.h"
#include "support/errors.h"

namespace multipfa::features::testing {
namespace {

::testing::AssertionResult rejects(void (*change)(FeatureOptions&), std::string_view phrase,
                                   io::ErrorKind kind = io::ErrorKind::IllegalParameter) {
  FeatureOptions options;
  change(options);
  return test::refuses([&] { check_options(options); }, kind, {phrase});
}

TEST(FeatureOptions, NumbersMustBeFiniteAndInRange) {
  EXPECT_NO_THROW(check_options({}));
  EXPECT_TRUE(rejects([](auto& o) { o.mz_min = NAN; }, "`mz_min`"));
  EXPECT_TRUE(rejects([](auto& o) { o.width = -1; }, "`width`"));
  EXPECT_TRUE(rejects([](auto& o) { o.min_tic = HUGE_VAL; }, "`min_tic`"));
  EXPECT_TRUE(rejects([](auto& o) { o.lock_masses = {800, 0}; }, "`lock_masses`"));
  EXPECT_TRUE(rejects([](auto& o) { o.mz_min = o.mz_max = 900; }, "range is empty"));
}

TEST(FeatureOptions, AnOptionThatWouldBeIgnoredIsRefused) {
  EXPECT_TRUE(rejects([](auto& o) { o.standard_mz = 900; }, "`normalization` standard"));
  EXPECT_TRUE(rejects([](auto& o) { o.lock_tolerance = 20; }, "`lock_masses`"));
  EXPECT_TRUE(rejects([](auto& o) { o.mode = Mode::Bins, o.mass_list = "masses.tsv"; }, "`mass_list`"));
  EXPECT_TRUE(rejects([](auto& o) { o.mode = Mode::Native, o.width = 1; }, "no width"));
}

TEST(FeatureOptions, AMissingCompanionIsNamed) {
  constexpr auto kMissing = io::ErrorKind::MissingParameter;
  EXPECT_TRUE(rejects([](auto& o) { o.mode = Mode::List; }, "`mass_list`", kMissing));
  EXPECT_TRUE(rejects([](auto& o) { o.normalization = Normalization::Standard; }, "`standard_mz`", kMissing));
}

}  // namespace
}  // namespace multipfa::features::testing
