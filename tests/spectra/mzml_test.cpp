#include "reading.h"

namespace multipfa::spectra::example {
namespace {

using Mzml = Reading;

TEST_F(Mzml, LineBreaksInBase64AndAWrongIndexDoNoHarm) {
  const std::string text = base64(Scan().mz.bytes);
  std::string xml =
      replaced(as_mzml({}), text, "\r\n  " + text.substr(0, 7) + "\n\t" + text.substr(7) + "\n");
  xml = replaced(xml, "<mzML", "<indexedmzML><mzML") +
        "<indexList><index name='spectrum'><offset "
        "idRef='scan=1'>-2147480000</offset></index></indexList></indexedmzML>";
  EXPECT_THAT(read(xml).at(0).mz, ElementsAre(100, 200, 300));
  EXPECT_THAT(index().pixels, IsEmpty());
  EXPECT_THAT(tallies(), IsEmpty());
}

TEST_F(Mzml, DamagedOrMissingBase64IsRefused) {
  const std::string text = base64(Scan().mz.bytes);
  const std::string xml = as_mzml({});
  EXPECT_TRUE(refused(replaced(xml, text, "*" + text.substr(1)), ErrorKind::Corrupt, {"scan=1", "base64"}));
  EXPECT_TRUE(refused(replaced(xml, text, text.substr(4)), ErrorKind::Corrupt, {"scan=1", "does not fit"}));
  EXPECT_TRUE(refused(replaced(replaced(xml, text, ""), base64(Scan().intensity.bytes), ""),
                      ErrorKind::Corrupt, {"3 points are declared"}));
}

TEST_F(Mzml, TheDeclaredLengthMayBeAbsentOrOffButNotHideAWrongType) {
  const std::string xml = as_mzml(file_with(doubles({1, 2, 3}), doubles({4, 5, 6})));
  EXPECT_THAT(read(replaced(xml, " defaultArrayLength=\"3\"", "")).at(0).intensity, ElementsAre(4, 5, 6));
  EXPECT_THAT(tallies(), IsEmpty());
  EXPECT_THAT(read(replaced(xml, "Length=\"3\"", "Length=\"4\"")).at(0).intensity, ElementsAre(4, 5, 6));
  EXPECT_THAT(tallies(), ElementsAre("array_length 1"));
  EXPECT_TRUE(
      refused(replaced(xml, "MS:1000523", "MS:1000521"), ErrorKind::Corrupt, {"number type is wrong"}));
}

TEST_F(Mzml, ARepeatedAxisIsShared) {
  File file{std::vector<Scan>(600)};
  file.scans[300].mz = doubles({7, 8, 9});
  const std::vector<Points> spectra = read(as_mzml(file));
  EXPECT_NE(spectra.at(0).axis_id, 0U);
  EXPECT_EQ(spectra.at(299).axis_id, spectra.at(0).axis_id);
  EXPECT_EQ(spectra.at(300).axis_id, 0U);
  EXPECT_THAT(spectra.at(300).mz, ElementsAre(7, 8, 9));
  EXPECT_THAT(spectra.at(599).mz, ElementsAre(100, 200, 300));
}

TEST_F(Mzml, ChromatogramsArePassedOverAndRepeatedIdsCounted) {
  const std::string xml =
      replaced(as_mzml({{Scan(), Scan()}}), "</run>",
               "<chromatogramList><chromatogram><binaryDataArray>" + cv("MS:1000515") +
                   "<binary>*</binary></binaryDataArray></chromatogram></chromatogramList></run>");
  EXPECT_EQ(read(replaced(xml, "scan=2", "scan=1")).size(), 2U);
  EXPECT_THAT(tallies(), ElementsAre("repeated_ids 1"));
}

}  // namespace
}  // namespace multipfa::spectra::example
