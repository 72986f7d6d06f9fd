#include "multipfa/io/output_files.h"

#include <gtest/gtest.h>
#include <sys/resource.h>

#include <csignal>

#include "support/errors.h"
#include "support/files.h"

namespace multipfa::io {
namespace {

std::ptrdiff_t files_in(const test::Scratch& scratch) {
  return std::distance(std::filesystem::directory_iterator(scratch.path()), {});
}

TEST(OutputFiles, ReplaceEarlierFilesOnlyOnCommit) {
  const test::Scratch scratch;
  const auto earlier = scratch.write("a.tsv", "earlier");
  OutputFiles outputs;
  outputs.open(earlier) << "new " << 1.5 << '\n' << std::flush;
  outputs.open(scratch / "b.tsv") << "second";
  EXPECT_EQ(test::read_file(earlier), "earlier");
  EXPECT_FALSE(exists(scratch / "b.tsv"));
  outputs.commit();
  EXPECT_EQ(test::read_file(earlier), "new 1.5\n");
  EXPECT_EQ(test::read_file(scratch / "b.tsv"), "second");
}

TEST(OutputFiles, LeaveNothingWithoutCommit) {
  const test::Scratch scratch;
  OutputFiles().open(scratch / "a.tsv") << "text";
  EXPECT_EQ(files_in(scratch), 0);
}

TEST(OutputFiles, KeepEarlierFileWhenKilledWhileWriting) {
  const test::Scratch scratch;
  const auto earlier = scratch.write("a.tsv", "earlier");
  const auto write_and_die = [&] {
    OutputFiles outputs;
    outputs.open(earlier) << std::string(1 << 20, 'x');
    std::raise(SIGKILL);
  };
  EXPECT_EXIT(write_and_die(), ::testing::KilledBySignal(SIGKILL), "");
  EXPECT_EQ(test::read_file(earlier), "earlier");
}

TEST(OutputFiles, KeepEveryEarlierFileWhenOneDeviceIsFull) {
  const test::Scratch scratch;
  const auto earlier = scratch.write("a.tsv", "earlier");
  const auto write_both = [&] {
    OutputFiles outputs;
    outputs.open(earlier) << "new";
    outputs.open("/dev/full") << "small enough to wait in a buffer";
    outputs.commit();
  };
  EXPECT_TRUE(test::refuses(write_both, ErrorKind::CannotWrite, {"/dev/full", "room"}));
  EXPECT_EQ(test::read_file(earlier), "earlier");
}

TEST(OutputFiles, KeepEarlierFileWhenAQuotaIsReached) {
  const test::Scratch scratch;
  const auto earlier = scratch.write("a.tsv", "earlier");
  const auto write_past_quota = [&] {
    const rlimit quota{1000, 1000};
    setrlimit(RLIMIT_FSIZE, &quota);
    const auto write = [&] { OutputFiles().open(earlier) << std::string(1 << 20, 'x'); };
    _exit(test::refuses(write, ErrorKind::CannotWrite, {"a.tsv"}) ? 0 : 1);
  };
  EXPECT_EXIT(write_past_quota(), ::testing::ExitedWithCode(0), "");
  EXPECT_EQ(test::read_file(earlier), "earlier");
  EXPECT_EQ(files_in(scratch), 1);
}

TEST(OutputFiles, RefuseAnInputUnderAnyName) {
  const test::Scratch scratch;
  const auto input = scratch.write("in.tsv", "input");
  create_symlink(input, scratch / "soft.tsv");
  create_hard_link(input, scratch / "hard.tsv");
  for (const char* name : {"in.tsv", "./in.tsv", "soft.tsv", "hard.tsv"}) {
    OutputFiles before;
    before.protect(input);
    EXPECT_TRUE(test::refuses([&] { before.open(scratch / name); }, ErrorKind::IllegalParameter, {"in.tsv"}));
    OutputFiles after;
    after.open(scratch / name);
    EXPECT_TRUE(test::refuses([&] { after.protect(input); }, ErrorKind::IllegalParameter, {"overwrite"}));
  }
  EXPECT_EQ(test::read_file(input), "input");
}

TEST(OutputFiles, RefuseFoldersMissingFoldersAndRepeats) {
  const test::Scratch scratch;
  OutputFiles outputs;
  EXPECT_TRUE(test::refuses([&] { outputs.open(scratch.path()); }, ErrorKind::CannotWrite, {}));
  EXPECT_TRUE(
      test::refuses([&] { outputs.open(scratch / "no/a.tsv"); }, ErrorKind::CannotWrite, {"no/a.tsv"}));
  outputs.open(scratch / "a.tsv");
  EXPECT_TRUE(test::refuses([&] { outputs.open(scratch / "./a.tsv"); }, ErrorKind::IllegalParameter,
                            {"two outputs"}));
}

}  // namespace
}  // namespace multipfa::io
