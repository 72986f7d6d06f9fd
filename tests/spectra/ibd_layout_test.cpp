#include <fstream>

#include "reading.h"

namespace multipfa::spectra::example {
namespace {

class IbdLayout : public Reading {
 protected:
  /// Spectrum i has the m/z values 100 + i and 200, and the intensities i and 1, at the offsets given.
  void expect_sparse_file_reads(const std::vector<std::int64_t>& offsets, bool wrapped) {
    File file{{}};
    std::ofstream ibd(scratch / "a.ibd", std::ios::binary);
    ibd << from_hex(kUuid);
    for (std::size_t i = 0; i < offsets.size(); ++i) {
      const auto number = static_cast<double>(i);
      Scan scan{doubles({100 + number, 200}), floats({number, 1})};
      ibd.seekp(offsets[i]) << scan.mz.bytes << scan.intensity.bytes;
      const auto stated = [&](std::int64_t offset) {
        return std::to_string(wrapped ? static_cast<std::int32_t>(offset) : offset);
      };
      scan.mz.offset = stated(offsets[i]);
      scan.intensity.offset = stated(offsets[i] + 16);
      file.scans.push_back(scan);
    }
    ibd.close();
    const std::vector<Points> spectra = read_path(scratch.write("a.imzML", as_imzml(file).xml));
    ASSERT_EQ(spectra.size(), offsets.size());
    for (std::size_t i = 0; i < offsets.size(); ++i) {
      EXPECT_THAT(spectra[i].mz, ElementsAre(100 + i, 200));
      EXPECT_THAT(spectra[i].intensity, ElementsAre(i, 1));
    }
    EXPECT_EQ(log->has_warning("wrapped_offsets"), wrapped);
  }
};

TEST_F(IbdLayout, OffsetsBeyondFourGibibytesReadTrueOrWrapped) {
  constexpr std::int64_t kGiB = std::int64_t{1} << 30;
  for (const bool wrapped : {false, true})
    expect_sparse_file_reads({16, 2 * kGiB - 16, 3 * kGiB, 4 * kGiB + 16, 5 * kGiB, 7 * kGiB, 9 * kGiB},
                             wrapped);
}

TEST_F(IbdLayout, AnAxisIsSharedOnlyWhereItIsStoredOnce) {
  File file{{Scan(), {doubles({7, 8, 9})}, Scan(), Scan()}};
  file.scans[2].mz.offset = file.scans[3].mz.offset = "16";
  const std::vector<Points> spectra = read(file);
  EXPECT_NE(spectra.at(0).axis_id, 0U);
  EXPECT_EQ(spectra.at(1).axis_id, 0U);
  EXPECT_EQ(spectra.at(2).axis_id, spectra.at(0).axis_id);
  EXPECT_EQ(spectra.at(3).axis_id, spectra.at(0).axis_id);
  EXPECT_THAT(spectra.at(2).mz, ElementsAre(100, 200, 300));
  EXPECT_THAT(tallies(), IsEmpty());
}

TEST_F(IbdLayout, AFileWronglyDeclaredContinuousIsReadAsStored) {
  File file{{Scan(), {doubles({7, 8, 9})}}};
  file.content += cv("IMS:1000030");
  EXPECT_THAT(read(file).at(1).mz, ElementsAre(7, 8, 9));
  EXPECT_THAT(tallies(), ElementsAre("not_continuous 1"));
  file.scans[1].mz.offset = "16";
  read(file);
  EXPECT_THAT(tallies(), IsEmpty());
}

TEST_F(IbdLayout, OffsetsBeyondTheFileAreRefusedWithBothSizes) {
  Imzml pair = as_imzml({{Scan(), Scan()}});
  pair.ibd.pop_back();
  EXPECT_TRUE(refused(pair, ErrorKind::Corrupt, {"need 88 bytes", "has 87", "scan=2"}));
  // Stored as continuous, with the offsets of a processed file.
  pair.ibd.erase(52, 23);
  EXPECT_TRUE(refused(pair, ErrorKind::Corrupt, {"need 88 bytes", "has 64"}));
}

TEST_F(IbdLayout, AnIbdCutAfterOpeningIsRefused) {
  read(File());
  std::filesystem::resize_file(scratch / "a.ibd", 45);
  EXPECT_TRUE(
      test::refuses([&] { cohort[0]->reader()->read(0); }, ErrorKind::Corrupt, {"a.ibd", "cut short"}));
}

TEST_F(IbdLayout, OffsetsMustBeWholeNumbersInAnyNotation) {
  for (const char* text : {"\"4e+01\"", "\"40.0\"", "\" +40 \""})
    EXPECT_THAT(read(edited({}, "\"40\"", text)).at(0).intensity, ElementsAre(1, 2, 3));
  for (const char* text : {"\"NA\"", "\"\"", "\"40.5\"", "\"40x\"", "\"inf\"", "\"9223372036854775807\""})
    EXPECT_TRUE(refused(edited({}, "\"40\"", text), ErrorKind::Corrupt, {"scan=1", "offset"})) << text;
  EXPECT_TRUE(refused(edited({}, "\"16\"", "\"0\""), ErrorKind::Corrupt, {"within the UUID"}));
  EXPECT_TRUE(refused(edited({}, "IMS:1000102", "MS:xxx"), ErrorKind::Corrupt, {"no offset"}));
}

TEST_F(IbdLayout, OverlappingArraysAreRefused) {
  const File file{{Scan(), Scan()}};
  EXPECT_TRUE(refused(edited(file, "\"52\"", "\"48\""), ErrorKind::Corrupt, {"overlap", "scan=1", "scan=2"}));
  File shorter{{Scan(), {doubles({1, 2}), floats({1, 2})}}};
  shorter.scans[1].mz.offset = "16";
  EXPECT_TRUE(refused(shorter, ErrorKind::Corrupt, {"overlap"}));
  read(edited(file, "\"76\"", "\"40\""));
  EXPECT_THAT(tallies(), ElementsAre("shared_intensities 1"));
}

TEST_F(IbdLayout, ThreadsReadTheirOwnSpectra) {
  File file{{}};
  for (int i = 0; i < 2000; ++i)
    file.scans.push_back({doubles({1.0 + i}), floats({2.0 * i})});
  read(file);
  int right = 0;
#pragma omp parallel num_threads(4) reduction(+ : right)
  {
    const auto reader = cohort[0]->reader();
#pragma omp for schedule(static, 1)
    for (int i = 1999; i >= 0; --i) {
      const Points points = points_of(reader->read(i));
      right += points.mz[0] == 1.0 + i && points.intensity[0] == 2.0 * i ? 1 : 0;
    }
  }
  EXPECT_EQ(right, 2000);
}

}  // namespace
}  // namespace multipfa::spectra::example
