#include "spot_formats.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "multipfa/io/wording.h"
#include "multipfa/io/zip_archive.h"
#include "multipfa/spectra/spectrum_file.h"
#include "support/errors.h"
#include "support/files.h"

namespace multipfa::spectra::example {
namespace {

using ::testing::ElementsAre;

class SpotFormats : public ::testing::Test {
 protected:
  struct Points {
    std::vector<double> mz;
    std::vector<double> intensity;
  };

  const FileIndex& open(const std::filesystem::path& path) {
    return (cohort_ = open_cohort({path}, {}, log_))[0]->index();
  }

  Points points(std::size_t spectrum = 0) const {
    const auto reader = cohort_[0]->reader();
    const Spectrum read = reader->read(spectrum);
    return {{read.mz.begin(), read.mz.end()},
            std::visit([](auto values) { return std::vector<double>(values.begin(), values.end()); },
                       read.intensity)};
  }

  void unpack(const Members& members) const {
    for (const auto& [name, bytes] : members) {
      std::filesystem::create_directories((scratch_ / name).parent_path());
      scratch_.write(name, bytes);
    }
  }

  ::testing::AssertionResult refuses(const std::filesystem::path& path, io::ErrorKind kind,
                                     std::string_view phrase) {
    return test::refuses([&] { open(path); }, kind, {path.filename().string(), phrase});
  }

  test::Scratch scratch_;
  io::Log log_;

 private:
  Cohort cohort_;
};

TEST_F(SpotFormats, BrukerDataAreTheSameAsAFolderAFidAndAZip) {
  const Members spectrum = flex_spectrum("study/rat é 1/0_A1/1/1SLin", {5, 70000, 0});
  unpack(spectrum);
  for (const auto& path : {scratch_ / "study/", scratch_ / spectrum[0].first,
                           scratch_.write("study.zip", io::zipped(spectrum))}) {
    EXPECT_EQ(open(path).acquisitions.at(0).date, "2024-03-01");
    EXPECT_THAT(points().intensity, ElementsAre(5, 70000, 0));
    const double mz = points().mz.at(2);
    EXPECT_NEAR(-0.02 * mz + 500 * std::sqrt(mz) + 400, 20004, 1e-8);
  }
}

TEST_F(SpotFormats, BrukerCountsMayBeBigEndian) {
  unpack(flex_spectrum("a/1", {1 << 24, 2 << 24}, "##$BYTORDA= 1\n"));
  open(scratch_ / "a");
  EXPECT_THAT(points().intensity, ElementsAre(1, 2));
}

TEST_F(SpotFormats, EachBrukerSpotKeepsItsOwnCalibrationAndCounts) {
  constexpr int kSpots = 60;
  const auto delay = [](int spot) { return 20000 + 100 * (spot / 7); };
  Members members;
  for (int spot = 0; spot < kSpots; ++spot) {
    const std::string folder = io::concat("plate/", 100 + spot);
    const std::string calibration = io::concat("##$DELAY= ", delay(spot), '\n');
    std::ranges::copy(flex_spectrum(folder, {spot, 1}, calibration), std::back_inserter(members));
    if (spot % 5 == 0)
      std::ranges::copy(flex_spectrum(folder + "_lift", {1, 2, 3}, "##$SPType= 2\n"),
                        std::back_inserter(members));
  }
  unpack(members);
  for (const auto& path : {scratch_ / "plate", scratch_.write("plate.zip", io::zipped(members))}) {
    ASSERT_EQ(open(path).size, std::size_t{kSpots});
    for (int spot = 0; spot < kSpots; ++spot) {
      const auto [mz, intensity] = points(spot);
      EXPECT_THAT(intensity, ElementsAre(spot, 1));
      EXPECT_NEAR(-0.02 * mz.at(0) + 500 * std::sqrt(mz.at(0)) + 400, delay(spot), 1e-8);
    }
  }
}

TEST_F(SpotFormats, FaultyBrukerDataAreRefused) {
  unpack(flex_spectrum("cut/1", {1, 2}, "##$TD= 3\n"));
  EXPECT_TRUE(refuses(scratch_ / "cut", io::ErrorKind::Corrupt, "declares 3"));
  unpack(flex_spectrum("loop/1", {1, 2}));
  EXPECT_TRUE(test::refuses(
      [&] {
        open_cohort({scratch_ / "loop", scratch_ / "loop/1/fid"}, {}, log_);
      },
      io::ErrorKind::IllegalParameter, {"count double"}));
  std::filesystem::create_directory_symlink("..", scratch_ / "loop/1/up");
  EXPECT_TRUE(refuses(scratch_ / "loop", io::ErrorKind::Parse, "in a loop"));
  unpack(flex_spectrum("twice/b/1", {1, 2}));
  std::filesystem::create_directory_symlink("b/1", scratch_ / "twice/a");
  EXPECT_TRUE(refuses(scratch_ / "twice", io::ErrorKind::Parse, "more than once"));
  EXPECT_TRUE(refuses(scratch_.write("out.zip", io::zipped(flex_spectrum("../1", {1}))), io::ErrorKind::Parse,
                      "leaves the archive"));
  Members bomb = flex_spectrum("1", {1});
  bomb[1].second.append(std::size_t{5} << 20, ' ');
  EXPECT_TRUE(refuses(scratch_.write("bomb.zip", io::zipped(bomb)), io::ErrorKind::Parse, "limit of 4 MB"));
  unpack({{"none/readme.txt", "text"}});
  EXPECT_TRUE(refuses(scratch_ / "none", io::ErrorKind::Unreadable, "no Bruker spectrum"));
}

TEST_F(SpotFormats, MzXmlGivesItsMs1Scans) {
  for (const std::string& file :
       {mzxml_file(), mzxml_file("precision='64' compressionType='zlib'", "eJxziGQAAwcVKJ0JpU0gNAAptgIb")}) {
    const FileIndex& index = open(scratch_.write("a.mzXML", file));
    EXPECT_THAT(index.ids, ElementsAre("scan=7"));
    EXPECT_EQ(index.type, SpectrumType::Centroid);
    EXPECT_EQ(index.polarity, Polarity::Negative);
    EXPECT_THAT(points().mz, ElementsAre(100, 200));
    EXPECT_THAT(points().intensity, ElementsAre(10, 20));
  }
  EXPECT_TRUE(refuses(scratch_.write("b.mzXML", mzxml_file("precision='64'")), io::ErrorKind::Corrupt,
                      "does not fit"));
  EXPECT_TRUE(refuses(scratch_.write("c.mzXML", mzxml_file("compressionType='lz4'")),
                      io::ErrorKind::Incompatible, "lz4"));
}

TEST_F(SpotFormats, TextHasAnyUsualSeparatorAndHeading) {
  for (const char* text :
       {"1000.5 7\n1001.25  8\n", "# export\n1000.5\t7\n1001.25\t8",
        "\"mass\",\"intensity\"\n1000.5,7\n1001.25,8\n", "Spot A1\nSN;m/z;Intens.\n3;1000,5;7\n4;1001,25;8\n",
        "  1000,5   7\r\n  1001,25   8\r\n"}) {
    EXPECT_THAT(open(scratch_.write("p1.txt", text)).ids, ElementsAre("p1"));
    EXPECT_THAT(points().mz, ElementsAre(1000.5, 1001.25)) << text;
    EXPECT_THAT(points().intensity, ElementsAre(7, 8)) << text;
  }
  EXPECT_TRUE(refuses(scratch_.write("p2.txt", "1000.5\t7\n1001.5\t\n"), io::ErrorKind::Parse, "line 2"));
}

TEST_F(SpotFormats, EachSheetOfAFlexAnalysisWorkbookIsAPeakList) {
  const std::string head = sheet_row({"Spectrum: C:\\a\\0_A1\\1\\1SRef"}) + "<row/>" +
                           sheet_row({"m/z", "time", "Intens.", "Area"});
  const FileIndex& index = open(
      scratch_.write("plate.xlsx", workbook_file({{"A1", head + sheet_row({"1000.5", "5", "7", "9"})},
                                                  {"notes", sheet_row({"washed twice"})},
                                                  {"A2", head + sheet_row({"1200.5", "5", "8", "9"})}})));
  EXPECT_THAT(index.ids, ElementsAre("A1", "A2"));
  EXPECT_THAT(points(1).mz, ElementsAre(1200.5));
  EXPECT_THAT(points(1).intensity, ElementsAre(8));
  EXPECT_TRUE(log_.has_warning("unread_sheets"));
}

}  // namespace
}  // namespace multipfa::spectra::example
