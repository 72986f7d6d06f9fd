#include "reading.h"

namespace multipfa::spectra::example {
namespace {

class IbdFile : public Reading {
 protected:
  /// A pair whose UUID ends in `mark`, which is also its first intensity.
  static Imzml marked(int mark) {
    File file = file_with(doubles({100}), floats({static_cast<double>(mark)}));
    file.uuid.replace(30, 2, "0" + std::to_string(mark));
    Imzml pair = as_imzml(file);
    pair.ibd[15] = static_cast<char>(mark);
    return pair;
  }

  std::vector<double> marks_read(const std::vector<std::filesystem::path>& paths) {
    std::vector<double> marks;
    for (const auto& file : open_cohort(paths, options, *log))
      marks.push_back(points_of(file->reader()->read(0)).intensity.at(0));
    return marks;
  }
};

TEST_F(IbdFile, UuidsMatchInAnyNotationAndInWindowsOrder) {
  File file;
  for (const char* uuid : {"{00112233-4455-6677-8899-AABBCCDDEEFF}", "33221100554477668899aabbccddeeff"}) {
    file.uuid = uuid;
    EXPECT_EQ(read(file).size(), 1U);
    EXPECT_THAT(tallies(), IsEmpty());
  }
  EXPECT_THAT(log->notes(), IsEmpty());
}

TEST_F(IbdFile, AnotherUuidNeedsTheOverrideAndNoneGivesAWarning) {
  File file;
  file.uuid[20] = '0';
  EXPECT_TRUE(refused(file, ErrorKind::Incompatible, {"a.imzML", "a.ibd", kUuid, "`ignore_uuid`"}));
  options.ignore_uuid = true;
  read(file);
  EXPECT_THAT(tallies(), ElementsAre("uuid_mismatch 1"));
  options.ignore_uuid = false;
  file.uuid = "";
  read(file);
  EXPECT_THAT(tallies(), ElementsAre("no_uuid 1"));
}

TEST_F(IbdFile, ChecksumsAreComparedOnlyOnRequest) {
  const auto tallies_with = [&](const std::string& term) {
    File file;
    file.content += term;
    read(file);
    return tallies();
  };
  EXPECT_THAT(tallies_with(cv("IMS:1000091", "abc")), IsEmpty());
  options.verify_checksum = true;
  EXPECT_THAT(tallies_with(cv("IMS:1000091", "abc")), ElementsAre("checksum_mismatch 1"));
  EXPECT_THAT(tallies_with(""), ElementsAre("no_checksum 1"));
  EXPECT_THAT(tallies_with(cv("IMS:1000090", "d41ee1c29640447280b6941a8d1d2650")), IsEmpty());
  EXPECT_THAT(tallies_with(cv("IMS:1000091", "12C9454EB1012E36B69968DA8C21200CC7225606")), IsEmpty());
  EXPECT_THAT(
      tallies_with(cv("IMS:1000092", "629d5c4d5d611dfed07d5217e1f32413503b17ff4f82a2157d8f363f21888964")),
      IsEmpty());
}

TEST_F(IbdFile, IsFoundInAnyLetterCaseButNotAsATemporaryFile) {
  const Imzml pair = as_imzml({});
  const auto xml = scratch.write("b.IMZML", pair.xml);
  scratch.write("b.ibdtmp", pair.ibd);
  EXPECT_TRUE(
      test::refuses([&] { read_path(xml); }, ErrorKind::NotFound, {"two files", "b.ibd ", "`ibd_paths`"}));
  scratch.write("b.IBD", pair.ibd);
  EXPECT_EQ(read_path(xml).size(), 1U);
  scratch.write("B.Ibd", pair.ibd);
  EXPECT_TRUE(test::refuses([&] { read_path(xml); }, ErrorKind::Incompatible, {"only in case"}));
  const auto exact = scratch.write("b.ibd", pair.ibd);
  read_path(xml);
  EXPECT_EQ(index().ibd_path, exact);
}

TEST_F(IbdFile, IsFoundBesideTheTargetOfALink) {
  std::filesystem::create_symlink(write(as_imzml({}), "store/a"), scratch / "input_1.dat");
  EXPECT_EQ(read_path(scratch / "input_1.dat").size(), 1U);
}

TEST_F(IbdFile, AnEmptyOrTinyOneIsRefused) {
  Imzml pair = as_imzml({});
  pair.ibd.resize(5);
  EXPECT_TRUE(refused(pair, ErrorKind::Corrupt, {"a.ibd", "cut short"}));
  pair.ibd.clear();
  EXPECT_TRUE(refused(pair, ErrorKind::Empty, {"a.ibd", "empty"}));
}

TEST_F(IbdFile, NamedFilesArePairedByUuidBeforeNameAndOrder) {
  options.ibd_paths = {scratch.write("other/one.ibd", marked(2).ibd),
                       scratch.write("other/two.ibd", marked(1).ibd)};
  EXPECT_THAT(
      marks_read({scratch.write("one.imzML", marked(1).xml), scratch.write("two.imzML", marked(2).xml)}),
      ElementsAre(1, 2));
}

TEST_F(IbdFile, WithoutUuidsTheyArePairedByNameThenByOrder) {
  const std::string xml = replaced(marked(1).xml, "IMS:1000080", "MS:xxx");
  const std::vector paths = {scratch.write("1.dat", xml), scratch.write("m.mzML", as_mzml({})),
                             scratch.write("2.dat", xml)};
  options.ibd_paths = {scratch.write("other/b.ibd", marked(5).ibd),
                       scratch.write("other/a.ibd", marked(6).ibd)};
  EXPECT_THAT(marks_read(paths), ElementsAre(5, 1, 6));
  options.names = {"a.imzML", "m.mzML", "b.imzML"};
  EXPECT_THAT(marks_read(paths), ElementsAre(6, 1, 5));
}

TEST_F(IbdFile, AnAmbiguousOrDoublePairingIsRefused) {
  const auto xml = scratch.write("a.dat", marked(1).xml);
  options.ibd_paths = {scratch.write("x.dat", marked(1).ibd), scratch.write("y.dat", marked(1).ibd)};
  EXPECT_TRUE(test::refuses([&] { marks_read({xml}); }, ErrorKind::Incompatible, {"several files"}));
  options.ibd_paths.pop_back();
  EXPECT_TRUE(test::refuses(
      [&] {
        marks_read({xml, scratch.write("b.dat", marked(1).xml)});
      },
      ErrorKind::Incompatible, {"b.dat", "x.dat", "a.dat"}));
}

}  // namespace
}  // namespace multipfa::spectra::example
