#include <gmock/gmock.h>

#include "study.h"
#include "support/errors.h"
#include "support/files.h"

namespace multipfa::features::testing {
namespace {

Scan level_scan(double first, double last) {
  const std::vector<double> axis = even_axis(first, last, 0.5);
  return {axis, std::vector<double>(axis.size(), 1)};
}

TEST(Plan, UsesTheRangeThatAllFilesShare) {
  Study study;
  study.add_file({level_scan(100, 300)});
  study.add_file({level_scan(200, 400)});
  study.options.width = 10;
  study.options.mz_max = 1000;
  EXPECT_EQ(study.make_plan().windows.size(), 10);
  EXPECT_EQ(study.plan.windows.front().low, 200);
  EXPECT_EQ(study.plan.windows.back().high, 300);
  EXPECT_THAT(study.warning("ranges_differ"), ::testing::HasSubstr("file1 starts last"));

  study.options.mz_min = 350;
  EXPECT_TRUE(
      test::refuses([&] { study.make_plan(); }, io::ErrorKind::IllegalParameter, {"empty", "200 to 300"}));
  study.add_file({level_scan(500, 600)});
  EXPECT_TRUE(test::refuses([&] { study.make_plan(); }, io::ErrorKind::Incompatible, {"file0", "file2"}));
}

TEST(Plan, RefusesSpectraWithoutPointsAndTooManyFeatures) {
  Study study;
  study.add_file({Scan{}});
  EXPECT_TRUE(test::refuses([&] { study.make_plan(); }, io::ErrorKind::Empty, {"no spectrum"}));
  study.add_file({level_scan(100, 300)});
  study.options.mode = Mode::Bins;
  for (const double width : {1e-5, 1e-300}) {
    study.options.width = width;
    EXPECT_TRUE(
        test::refuses([&] { study.make_plan(); }, io::ErrorKind::IllegalParameter, {"limit of 2000000"}));
  }
}

TEST(Plan, NativeKeepsEachPointAndNeedsOneAxis) {
  Study study;
  study.add_file({{{100, 101, 101, 110}, {1, 2, 3, 4}}});
  study.options.mode = Mode::Native;
  study.options.normalization = Normalization::None;
  EXPECT_EQ(study.run(), Eigen::RowVector3d(1, 5, 4));
  study.add_file({{{100, 102, 110}, {1, 2, 4}}});
  EXPECT_TRUE(test::refuses(
      [&] { extract_matrix(study.cohort, study.assignment, study.plan, study.options, study.log); },
      io::ErrorKind::Incompatible, {"file1", "m/z 102"}));
  EXPECT_TRUE(test::refuses([&] { study.make_plan(); }, io::ErrorKind::Incompatible, {"one shared axis"}));
}

TEST(Plan, AListGivesAWindowToEachMassInRange) {
  const test::Scratch scratch;
  Study study;
  study.add_file({level_scan(100, 300)});
  study.options.mass_list = scratch.write("masses.tsv", "mz\n250.5\n50.5\n120.5\n");
  study.options.normalization = Normalization::None;
  EXPECT_TRUE(test::refuses([&] { study.run(); }, io::ErrorKind::MissingParameter, {"`width`"}));
  study.options.width = 2;
  EXPECT_EQ(study.run(), Eigen::RowVector2d(4, 4));
  EXPECT_EQ(study.plan.mode, Mode::List);
  EXPECT_EQ(study.plan.windows[0].low, 119.5);
  EXPECT_THAT(study.warning("masses_outside_range"), ::testing::HasSubstr("50.5"));
}

}  // namespace
}  // namespace multipfa::features::testing
