#include <gmock/gmock.h>

#include <sstream>
#include "study.h"
#include "support/errors.h"
#include "support/files.h"

namespace multipfa::features::testing {
namespace {

std::string plan_text(const Plan& plan) {
  std::ostringstream text;
  write_plan(text, plan);
  return text.str();
}

TEST(PlanFile, JobsOfOneFileGiveTheRowsOfTheWholeRun) {
  const test::Scratch scratch;
  std::mt19937 random(1);
  std::vector<std::vector<Scan>> files(2);
  for (int file = 0; file < 2; ++file) {
    for (int i = 0; i < 3; ++i) {
      const std::vector<Ion> ions = envelopes(30, 810, 1190, 1.000495, 0.05 * file);
      add_noise(files[file].emplace_back(profile_of(even_axis(800 - file, 1200, 0.05), ions, 6000, file)), 10,
                1, random);
    }
  }
  for (const Mode mode : {Mode::Peptide, Mode::Peaks, Mode::Bins}) {
    Study whole;
    whole.options.mode = mode;
    if (mode == Mode::Peaks)
      whole.options.lock_masses = {envelopes(30, 810, 1190, 1.000495)[30].mz};
    for (const auto& scans : files)
      whole.add_file(scans);
    const Eigen::MatrixXd values = whole.run();
    for (int file = 0; file < 2; ++file) {
      Study job;
      job.options.windows_file = scratch.write("windows.tsv", plan_text(whole.plan));
      job.options.lock_masses = whole.options.lock_masses;
      job.add_file(files[file]);
      EXPECT_TRUE(job.run() == values.row(file));
      EXPECT_EQ(plan_text(job.plan), plan_text(whole.plan));
    }
  }
}

const Plan kTwoBins{
    Mode::Bins, "A reason.", 500, 502, 1, WidthUnit::Dalton, {{500.5, 500, 501}, {501.5, 501, 502}}};

TEST(PlanFile, EveryCutAndOtherDamageIsRefused) {
  const test::Scratch scratch;
  const std::string text = plan_text(kTwoBins);
  for (std::size_t length = 0; length <= text.rfind("2\tNA"); ++length)
    EXPECT_THROW(read_plan(scratch.write("cut.tsv", text.substr(0, length))), io::Error) << length;
  const auto refused = [&](const std::string& from, const std::string& to, io::ErrorKind kind,
                           std::string_view phrase) {
    const auto path =
        scratch.write("changed.tsv", std::string(text).replace(text.find(from), from.size(), to));
    return test::refuses([&] { read_plan(path); }, kind, {"changed.tsv", phrase});
  };
  EXPECT_TRUE(refused("format\t2", "format\t4", io::ErrorKind::Incompatible, "formats 1 to 3"));
  EXPECT_TRUE(refused("item", "mz", io::ErrorKind::Parse, "`mass_list`"));
  EXPECT_TRUE(refused("bins", "auto", io::ErrorKind::Parse, "mode"));
  EXPECT_TRUE(refused("501.5", "503.5", io::ErrorKind::Parse, "outside its window"));
  EXPECT_TRUE(refused("window\t500.5\t500\t501\n", "", io::ErrorKind::Parse, "missing"));
}

TEST(PlanFile, WindowsThatDoNotFitTheJobAreRefused) {
  const test::Scratch scratch;
  Study job;
  job.add_file({{{501, 502, 503}, {1, 1, 1}}});
  job.options.windows_file = scratch.write("windows.tsv", plan_text(kTwoBins));
  EXPECT_TRUE(test::refuses([&] { job.run(); }, io::ErrorKind::Incompatible, {"file0", "all files"}));
  job.options.mode = Mode::Peptide;
  EXPECT_TRUE(test::refuses([&] { job.run(); }, io::ErrorKind::Incompatible, {"mode bins"}));
  job.options.lock_masses = {501};
  EXPECT_TRUE(test::refuses([&] { job.run(); }, io::ErrorKind::Incompatible, {"lock masses"}));
}

}  // namespace
}  // namespace multipfa::features::testing
