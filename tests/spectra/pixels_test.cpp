#include "reading.h"

namespace multipfa::spectra::example {
namespace {

class Pixels : public Reading {
 protected:
  std::vector<Points> read_placed(const std::vector<std::string>& places) {
    File file{{}};
    for (const std::string& place : places)
      file.scans.push_back({doubles({100}), floats({static_cast<double>(file.scans.size())}), "", place});
    return read(file);
  }
  static std::string section(const std::string& z) {
    return "<userParam name='3DPositionZ' value='" + z + "'/>";
  }
};

TEST_F(Pixels, PositionsStayAsWritten) {
  read_placed({position(0, 0), position(-3, 2000000000), position(0, 0) + cv("IMS:1000052", "0")});
  EXPECT_THAT(index().pixels, ElementsAre(Pixel{0, 0, 1}, Pixel{-3, 2000000000, 1}, Pixel{0, 0, 0}));
}

TEST_F(Pixels, TheFirstSpectrumOfAPixelIsKept) {
  const auto spectra =
      read_placed({position(2, 1), position(1, 1), position(2, 1), position(3, 1), position(1, 1)});
  EXPECT_THAT(index().ids, ElementsAre("scan=1", "scan=2", "scan=4"));
  EXPECT_THAT(index().pixels, ElementsAre(Pixel{2, 1, 1}, Pixel{1, 1, 1}, Pixel{3, 1, 1}));
  EXPECT_THAT(spectra.at(2).intensity, ElementsAre(3));
  EXPECT_EQ(index().skipped, 2U);
  EXPECT_THAT(tallies(), ElementsAre("repeated_pixels 2"));
}

TEST_F(Pixels, SectionsGiveZOnlyWherePositionsRepeat) {
  read_placed(
      {position(1, 1) + section("20.5"), position(1, 1) + section("0"), position(2, 1) + section("20.5")});
  EXPECT_THAT(index().pixels, ElementsAre(Pixel{1, 1, 2}, Pixel{1, 1, 1}, Pixel{2, 1, 2}));
  EXPECT_THAT(tallies(), IsEmpty());
  read_placed({position(1, 1) + section("0.1"), position(2, 1) + section("0.2")});
  EXPECT_THAT(index().pixels, ElementsAre(Pixel{1, 1, 1}, Pixel{2, 1, 1}));
}

TEST_F(Pixels, AMissingOrBrokenPositionIsRefused) {
  for (const std::string& y : {std::string(), cv("IMS:1000051", "1.5"), cv("IMS:1000051", "3e9")})
    EXPECT_TRUE(test::refuses([&] { read_placed({cv("IMS:1000050", "1") + y}); }, ErrorKind::Corrupt,
                              {"scan=1", "y position"}));
}

}  // namespace
}  // namespace multipfa::spectra::example
