#include "reading.h"

namespace multipfa::spectra::example {
namespace {

using Xml = Reading;

TEST_F(Xml, LayoutNamespacesAndAttributeOrderDoNotMatter) {
  const Imzml clean = as_imzml({});
  const std::string prefixed =
      replaced(replaced(clean.xml, "<cvParam", "<ms:cvParam"), "spectrum ", "spectrum\n");
  for (const std::string& xml : {replaced(clean.xml, "\n", ""), replaced(clean.xml, "\n", "\r\n"),
                                 "\r\n " + clean.xml, "\xEF\xBB\xBF" + clean.xml,
                                 replaced(clean.xml, " xmlns=\"http://psi.hupo.org/ms/mzml\"", ""), prefixed,
                                 replaced(clean.xml, cv("IMS:1000102", "40"),
                                          "<cvParam value='40'\n accession='IMS:1000102'></cvParam>")}) {
    EXPECT_THAT(read(Imzml{xml, clean.ibd}).at(0).intensity, ElementsAre(1, 2, 3)) << xml;
    EXPECT_THAT(tallies(), IsEmpty());
  }
}

TEST_F(Xml, UnknownTermsAndScanSettingsAreIgnored) {
  File file;
  file.scans[0].terms = "<cvParam name='null accession'/>" + cv("MS:xxx") + cv("") + cv("IMS:99999999999999");
  file.header = "<scanSettingsList><scanSettings>" + cv("IMS:1000042", "2000000000") +
                cv("IMS:1000043", "NA") + cv("IMS:1000046", "2500") + cv("IMS:1000413", "", "flybak") +
                "</scanSettings><scanSettings>" + cv("IMS:1000042", "1") +
                "</scanSettings></scanSettingsList>";
  EXPECT_THAT(read(file).at(0).mz, ElementsAre(100, 200, 300));
  EXPECT_THAT(index().pixels, ElementsAre(Pixel{1, 1, 1}));
  EXPECT_THAT(tallies(), IsEmpty());
}

TEST_F(Xml, GroupsCountWhereverTheyAreReferredTo) {
  const auto group = [](const std::string& id, const std::string& terms) {
    return "<referenceableParamGroup id='" + id + "'>" + terms + "</referenceableParamGroup>";
  };
  const auto ref = [](const std::string& id) { return "<referenceableParamGroupRef ref='" + id + "'/>"; };
  File file;
  file.header = group("mzArray", cv("MS:1000515") + cv("MS:1000521") + cv("IMS:1000103", "99")) +
                group("place", position(4, 5)) + group("kind", cv("MS:1000128"));
  file.content = ref("kind");
  file.scans[0].place = ref("place") + ref("undefined");
  file.scans[0].intensity.terms = "";
  const Points points =
      read(edited(file, "<binaryDataArray>" + cv("MS:1000515"), "<binaryDataArray>" + ref("mzArray"))).at(0);
  EXPECT_THAT(points.intensity, ElementsAre(1, 2, 3));
  EXPECT_EQ(points.type, SpectrumType::Profile);
  EXPECT_THAT(index().pixels, ElementsAre(Pixel{4, 5, 1}));
}

TEST_F(Xml, DeclaredEncodingsAreHonouredAndAWrongOneIsSurvived) {
  const std::string xml = replaced(as_mzml({}), "scan=1", "5 \xB5m");
  for (const char* encoding : {"ISO-8859-1", "windows-1252"}) {
    read(replaced(xml, "UTF-8", encoding));
    EXPECT_THAT(index().ids, ElementsAre("5 µm"));
    EXPECT_THAT(tallies(), IsEmpty());
  }
  read(xml);
  EXPECT_THAT(index().ids, ElementsAre("5 µm"));
  EXPECT_THAT(tallies(), ElementsAre("xml_encoding 1"));
  read(edited({{Scan(), Scan()}}, "scan=2", "\x80"));
  EXPECT_THAT(index().ids, ElementsAre("scan=1", "€"));
  EXPECT_TRUE(refused(replaced(xml, "UTF-8", "no-such"), ErrorKind::Parse, {"encoding"}));
}

TEST_F(Xml, EntitiesAndExternalReferencesAreNeverFollowed) {
  const std::string other = scratch.write("other.txt", "text").string();
  for (const std::string& doctype :
       {"<!DOCTYPE mzML [<!ENTITY e SYSTEM '" + other + "'>]>", "<!DOCTYPE mzML SYSTEM '" + other + "'>",
        std::string("<!DOCTYPE mzML [<!ENTITY a 'aaaa'><!ENTITY e '&a;&a;&a;'>]>")}) {
    File file;
    file.header = "<note>&e;</note>";
    EXPECT_TRUE(refused(edited(file, "<mzML", doctype + "<mzML"), ErrorKind::Parse, {"never followed"}));
    EXPECT_TRUE(
        refused(replaced(as_mzml(file), "<mzML", doctype + "<mzML"), ErrorKind::Parse, {"never followed"}));
  }
  // Nor is the stated address of the .ibd.
  File file;
  file.content += cv("IMS:1000070", "file://" + other);
  read(file);
  EXPECT_EQ(index().ibd_path, scratch / "a.ibd");
}

TEST_F(Xml, AFileCutAnywhereAfterItsOpeningIsCorrupt) {
  const std::string xml = as_mzml({{Scan(), Scan()}});
  for (std::size_t size = 120; size < xml.size() - 1; size += 13)
    EXPECT_TRUE(refused(xml.substr(0, size), ErrorKind::Corrupt, {"a.mzML", "cut short"})) << size;
  EXPECT_TRUE(refused(replaced(xml, "</scan>", "</scam>"), ErrorKind::Corrupt, {"line 3"}));
}

TEST_F(Xml, OtherKindsOfFileAreNamedAsSuch) {
  for (const std::string& bytes :
       {std::string("file\tclass\n"), as_imzml({}).ibd, std::string("\n"), std::string("<mzXML/>")})
    EXPECT_TRUE(refused(bytes, ErrorKind::Parse, {"a.mzML", "not an imzML or mzML"}));
}

TEST_F(Xml, GzippedFilesAreRead) {
  // The deflate stream, with the CRC-32 and the length that gzip demands.
  const std::string xml = as_mzml({});
  std::uint32_t crc = ~0U;
  for (const unsigned char byte : xml) {
    crc ^= byte;
    for (int bit = 0; bit < 8; ++bit)
      crc = (crc >> 1) ^ (0xEDB88320U * (crc & 1));
  }
  const std::string zlib = deflated(xml);
  const std::string gzip =
      from_hex("1f8b0800000000000003") + zlib.substr(2, zlib.size() - 6) +
      stored_as<std::uint32_t>("", {static_cast<double>(~crc), static_cast<double>(xml.size())}).bytes;
  EXPECT_THAT(read(gzip).at(0).intensity, ElementsAre(1, 2, 3));
  EXPECT_TRUE(refused(gzip.substr(0, gzip.size() - 30), ErrorKind::Corrupt, {"a.mzML"}));
}

TEST_F(Xml, AWrongSpectrumCountIsReportedAndNotBelieved) {
  EXPECT_EQ(read(edited({}, "count=\"1\"", "count=\"4000000000000\"")).size(), 1U);
  EXPECT_THAT(tallies(), ElementsAre("spectrum_count 1"));
}

}  // namespace
}  // namespace multipfa::spectra::example
