#include <OpenMS/FORMAT/FeatureXMLFile.h>
#include <OpenMS/KERNEL/FeatureMap.h>
#include <gmock/gmock.h>

#include <cstdlib>

#include "exported.h"

namespace multipfa::test {
namespace {

using ::testing::HasSubstr;

class FeatureXml : public Exported {
 protected:
  std::string written() const { return scratch_.write("out.featureXML", text_of(report::write_feature_xml)); }

  OpenMS::FeatureMap loaded() const {
    OpenMS::FeatureMap map;
    OpenMS::FeatureXMLFile().load(written(), map);
    return map;
  }
};

class FeatureXmlInTopp : public FeatureXml {
 protected:
  /// What a TOPP tool prints for our file, run offline and without the user's settings.
  std::string printed_by(const std::string& command) const {
    const std::string line = "cd '" + scratch_.path().string() +
                             "' && HOME=$PWD OPENMS_DISABLE_UPDATE_CHECK=ON " + command + " -in '" +
                             written() + "' >printed 2>&1";
    const int status = std::system(line.c_str());
    std::string printed = read_file(scratch_ / "printed");
    EXPECT_EQ(status, 0) << printed;
    return printed;
  }
};

TEST_F(FeatureXml, HoldsTheSignificantFeaturesWithTheirStatistics) {
  const auto map = loaded();
  ASSERT_EQ(map.size(), 2U);
  EXPECT_DOUBLE_EQ(map[0].getMZ(), 203.0526);
  EXPECT_EQ(map[0].getIntensity(), 8);
  EXPECT_EQ(map[0].getCharge(), 1);
  EXPECT_DOUBLE_EQ(static_cast<double>(map[0].getMetaValue("p")), 3.8e-8);
  EXPECT_EQ(map[0].getMetaValue("candidate").toString(), "glucose");
  EXPECT_FALSE(map[0].metaValueExists("beta"));
  EXPECT_DOUBLE_EQ(static_cast<double>(map[1].getMetaValue("z")), -4.25);
  EXPECT_EQ(map[1].getMetaValue("contaminant").toString(), "porcine trypsin");
  EXPECT_NE(map[0].getUniqueId(), map[1].getUniqueId());
}

TEST_F(FeatureXml, KeepsNamesAsTyped) {
  name_classes("</script><b>&amp; \"x\" 'y'", "=1+1\tü\nz");
  const auto map = loaded();
  EXPECT_EQ(map.at(0).getMetaValue("class").toString(), "</script><b>&amp; \"x\" 'y'");
  EXPECT_EQ(map.at(0).getMetaValue("baseline").toString(), "=1+1\tü\nz");
}

TEST_F(FeatureXml, SaysWhenTheErrorRateDoesNotHold) {
  EXPECT_FALSE(loaded().metaValueExists("warning"));
  matrix_.pixels_as_units = true;
  EXPECT_EQ(loaded().getMetaValue("warning").toString(), features::kPixelsAsUnitsWarning);
}

TEST_F(FeatureXmlInTopp, IsValidWithOddNamesAndWithNoFeatures) {
  name_classes(std::string("<&\0\x01\xff", 5), "]]>");
  analysis_.comparisons[0].result.effects[0].beta = std::numeric_limits<double>::infinity();
  EXPECT_THAT(printed_by("FileInfo -v"), HasSubstr("Success"));
  EXPECT_EQ(loaded().size(), 2U);
  find_nothing();
  EXPECT_THAT(printed_by("FileInfo -v"), HasSubstr("Success"));
}

TEST_F(FeatureXmlInTopp, GoesIntoTextExporter) {
  printed_by("TextExporter -out out.tsv -feature:add_metavalues 0");
  EXPECT_THAT(read_file(scratch_ / "out.tsv"),
              ::testing::AllOf(HasSubstr("203.05"), HasSubstr("-4.25"), HasSubstr("tumour")));
}

TEST_F(FeatureXmlInTopp, GoesIntoAccurateMassSearch) {
  // A database of one compound, since loading the shipped one takes seconds.
  scratch_.write("masses.tsv", "database_name\tTest\ndatabase_version\t1\n180.063388\tC6H12O6\tT:1\n");
  scratch_.write("names.tsv", "T:1\thexose\tnone\tnone\n");
  printed_by("AccurateMassSearch -out out.mzTab -db:mapping masses.tsv -db:struct names.tsv");
  EXPECT_THAT(read_file(scratch_ / "out.mzTab"), ::testing::AllOf(HasSubstr("hexose"), HasSubstr("M+Na")));
}

}  // namespace
}  // namespace multipfa::test
