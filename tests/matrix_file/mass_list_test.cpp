#include "multipfa/features/mass_list.h"

#include <gtest/gtest.h>

#include "multipfa/io/wording.h"
#include "support/errors.h"
#include "support/files.h"

namespace multipfa::features {
namespace {

class MassList : public ::testing::Test {
 protected:
  std::string read(std::string_view text) {
    std::string shown;
    for (const ListedMass& mass : read_mass_list(scratch.write("masses.txt", text), log))
      shown += io::concat('[', mass.mz, '|', mass.half_width.value_or(0), '|', mass.name, ']');
    return shown;
  }

  test::Scratch scratch;
  io::Log log;
};

TEST_F(MassList, IsAPlainColumnWithOrWithoutAHeader) {
  for (const char* text :
       {"1296.685\n885.549\n", "Lipids\n\n885,549\r\n1296,685", " M/Z \n885.549\n1296.685\n"})
    EXPECT_EQ(read(text), "[885.549|0|][1296.685|0|]") << text;
  EXPECT_EQ(read("885.549\tPI 38:4\n"), "[885.549|0|PI 38:4]");
}

TEST_F(MassList, IsAScilsFeatureList) {
  EXPECT_EQ(read("# Exported with SCiLS Lab\n# Object type: Static Feature List\n#\n"
                 "m/z;Interval Width (+/- Da);Color;Name;\n760.585;0.01;#1f78b4;Cer "
                 "34:1;O2;\n500.5;0.25;#ff0000;;\n"),
            "[500.5|0.25|][760.585|0.01|Cer 34:1;O2]");
}

TEST_F(MassList, TellsAWidthFromHalfAWidth) {
  EXPECT_EQ(read("name,mz,half_width\na,500,0.2\nb,600,\n"), "[500|0.2|a][600|0|b]");
  EXPECT_EQ(read("mz,width\n500,0.2\n"), "[500|0.1|]");
  EXPECT_EQ(read("mz,tolerance (ppm)\n500,20\n"), "[500|0.01|]");
}

TEST_F(MassList, WarnsOfALineThatItTakesForATitle) {
  EXPECT_EQ(read("about 885.5\n760.5\n"), "[760.5|0|]");
  EXPECT_TRUE(log.has_warning("mass_list_title"));
}

TEST_F(MassList, HoldsEachMassOnce) {
  EXPECT_EQ(read("mz,half_width\n500,0.1\n500.0,0.3\n"), "[500|0.3|]");
  EXPECT_TRUE(log.has_warning("repeated_masses"));
}

TEST_F(MassList, IsRefusedWhereItIsUnclear) {
  const io::ErrorKind kind = io::ErrorKind::Parse;
  EXPECT_TRUE(test::refuses([&] { read("1\t500.1\n2\t600.2\n"); }, kind, {"unclear", "'mz'"}));
  EXPECT_TRUE(test::refuses([&] { read("5OO.1\n600.2\n"); }, kind, {"unclear"}));
  EXPECT_TRUE(test::refuses([&] { read("500.1\nabc\n"); }, kind, {"line 2", "'abc'"}));
  EXPECT_TRUE(test::refuses([&] { read("mz\n-5\n"); }, kind, {"above 0"}));
  EXPECT_TRUE(test::refuses([&] { read("mz,width\n500,0\n"); }, kind, {"width"}));
  EXPECT_TRUE(test::refuses([&] { read("mz,name\n500,5,a\n"); }, kind, {"more cells"}));
  EXPECT_TRUE(test::refuses([&] { read("mz\n"); }, io::ErrorKind::Empty, {"no masses"}));
}

}  // namespace
}  // namespace multipfa::features
