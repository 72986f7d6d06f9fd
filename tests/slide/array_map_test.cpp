#include "multipfa/slide/array_map.h"

#include <gmock/gmock.h>

#include "support/errors.h"
#include "support/files.h"

namespace multipfa::slide {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

class Maps : public ::testing::Test {
 protected:
  ArrayMap read(std::string_view text) { return read_array_map(scratch.write("map.csv", text), log); }

  std::vector<std::string> places(std::string_view text) {
    std::vector<std::string> listed;
    for (const MapPlace& place : read(text).places)
      listed.push_back(place.name + "=" + place.unit);
    return listed;
  }

  /// From lines in which o is a core.
  static Cores slide_of(const std::vector<std::string>& lines) {
    Cores cores{{}, {}, static_cast<int>(lines.front().size()), static_cast<int>(lines.size())};
    for (int row = 0; row < cores.rows; ++row) {
      for (int column = 0; column < cores.columns; ++column) {
        if (lines[row][column] == 'o')
          cores.list.push_back({{}, 50, column, row, true});
      }
    }
    return cores;
  }

  std::string units(const std::vector<std::string>& lines, std::string_view text,
                    const MapOptions& options = {}) {
    const ArrayMap map = read(text);
    const MapFits fits = fit_map(map, slide_of(lines), options, log);
    std::string joined;
    for (const auto& place : fits.all.front().place_of_core)
      joined += place ? map.places[*place].unit : "?";
    return fits.equal == 1 ? joined : describe_choices(fits, map);
  }

  test::Scratch scratch;
  io::Log log;
};

TEST_F(Maps, HeadingsAndTitlesAreNoCores) {
  for (const char* text : {",p1,p2\np3,p4,\n", ",1,2,3\nA,,p1,p2\nB,p3,p4,\n",
                           "My array\nrow;1;2;3\nA;-;p1;p2\nB;p3;p4;NA\n", "1\t2\t3\n\tp1\tp2\np3\tp4\t\n",
                           "A,empty,p1,p2\nB,p3,p4,\n", ",A,B,C\n1,,p1,p2\n2,p3,p4,\nmade in May,,,\n"}) {
    const ArrayMap map = read(text);
    ASSERT_EQ(map.places.size(), 4U) << text;
    EXPECT_EQ(std::tie(map.places[1].column, map.places[1].row, map.places[1].unit), std::tuple(2, 0, "p2"))
        << text;
  }
  EXPECT_THAT(places(",A,B\n2,x7,\n1,x8,x9\n"), ElementsAre("A2=x7", "A1=x8", "B1=x9"));
}

TEST_F(Maps, IdsThatCountAreNoHeadingsAndAnEmptyRowStays) {
  EXPECT_THAT(places("1,2,3\n4,5,\n,,\n6,,\n"), ElementsAre("A1=1", "A2=2", "A3=3", "B1=4", "B2=5", "D1=6"));
  EXPECT_THAT(places(",1,2\n3,4,5\n6,7,8\n"), ::testing::SizeIs(8));
}

TEST_F(Maps, TheEmptyPlacesGiveTheOrientation) {
  EXPECT_EQ(units({"oo.", "ooo"}, ",a,b\nc,d,e\n"), "baedc");
  EXPECT_EQ(units({"o.", "oo", "oo"}, ",a,b\nc,d,e\n"), "cdaeb");
  EXPECT_EQ(units({".o.oo", "oo.oo"}, ",a,b,c\nd,e,f,g\n"), "abcdefg");
}

TEST_F(Maps, SeveralFitsAreShownAndAnOptionChooses) {
  const std::vector<std::string> lost_corner = {".oo.", "oooo"};
  const char* map = ",a,b,c\nd,e,f,g\n";
  EXPECT_THAT(units(lost_corner, map),
              ::testing::AllOf(HasSubstr("in 2 ways"), HasSubstr("as_is"), HasSubstr("mirror_x")));
  EXPECT_EQ(units(lost_corner, map, {labels::Orientation{.mirror_x = true}, {}}), "bagfed");
  const char* longer = "a,b,c,d\ne,f,g,h\n";
  EXPECT_THAT(units({"ooo", "ooo"}, longer, {labels::Orientation(), {}}), HasSubstr("`first_core` A2"));
  EXPECT_EQ(units({"ooo", "ooo"}, longer, {labels::Orientation(), "a2"}), "bcdfgh");
}

TEST_F(Maps, AMapOfAnotherSlideIsRefused) {
  for (const char* map : {"a,b\nc,d\n", "a,b,c,d,e\nf,g,h,i,j\nk,l,m,n,o\np,q,r,s,t\n"})
    EXPECT_TRUE(test::refuses(
        [&] {
          units({"ooo", "ooo", "oo."}, map);
        },
        io::ErrorKind::Incompatible, {"map.csv", "does not fit", "8 in 3 rows"}));
}

TEST_F(Maps, ACellOfTwoLinesIsOneCoreInOneRow) {
  for (const char* text : {"\"p1\ntumour\",\"p2\ntumour\"\n\"p3\nnormal\",\n",
                           "\"p1\r\ntumour\";\"p2\r\ntumour\"\r\n\"p3\r\nnormal\";\r\n"})
    EXPECT_THAT(places(text), ElementsAre("A1=p1 tumour", "A2=p2 tumour", "B1=p3 normal")) << text;
}

}  // namespace
}  // namespace multipfa::slide
