#include "multipfa/io/limits.h"

#include "reading.h"

namespace multipfa::spectra::example {
namespace {

using Limits = Reading;

TEST_F(Limits, ArrayLength) {
  File file;
  file.scans[0].mz.length = io::limits::kArrayLength + 1;
  EXPECT_TRUE(refused(file, ErrorKind::Corrupt, {"scan=1", "limit of 20000000"}));
  EXPECT_TRUE(refused(as_mzml(file), ErrorKind::Corrupt, {"scan=1", "limit of 20000000"}));
}

TEST_F(Limits, ALengthThatTheStoredBytesCannotHold) {
  Array array = with_zlib(doubles({1, 2, 3}));
  array.length = io::limits::kArrayLength;
  EXPECT_TRUE(refused(file_with(array, array), ErrorKind::Corrupt, {"cannot take"}));
}

TEST_F(Limits, DecompressedSize) {
  // A block of the fixed code: a zero, then copies of 258 bytes, of which eight fill 13 bytes.
  std::string stream = from_hex("7801 6318");
  const std::string copies = from_hex("05a360148c8251300a46c12818");
  for (std::size_t size = 0; size < 2 * io::limits::kDecompressedBytes; size += 8 * 258)
    stream += copies;
  const File file = file_with(doubles({1, 2, 3}), {stream, 3, cv("MS:1000521") + cv("MS:1000574")});
  EXPECT_TRUE(refused(file, ErrorKind::Corrupt, {"unpacks to more than its 3 values"}));
  EXPECT_TRUE(refused(as_mzml(file), ErrorKind::Corrupt, {"limit of 256 MiB"}));
}

TEST_F(Limits, XmlDepth) {
  const auto nested = [](std::size_t depth) {
    File file;
    for (std::size_t i = 1; i < depth; ++i)
      file.header = "<a>" + file.header + "</a>";
    return file;
  };
  EXPECT_EQ(read(nested(io::limits::kXmlDepth)).size(), 1U);
  EXPECT_TRUE(refused(nested(io::limits::kXmlDepth + 1), ErrorKind::Corrupt, {"limit of 100"}));
  EXPECT_TRUE(refused(as_mzml(nested(io::limits::kXmlDepth + 1)), ErrorKind::Corrupt, {"limit of 100"}));
}

TEST_F(Limits, TagLengthButNotTextLength) {
  const std::string filler(io::limits::kXmlTagBytes + 1, 'x');
  File file;
  file.header = "<a b='" + filler + "'/>";
  EXPECT_TRUE(refused(file, ErrorKind::Corrupt, {"limit of 16 MiB"}));
  file.header = "<a>" + filler + "</a>";
  EXPECT_EQ(read(file).size(), 1U);
}

}  // namespace
}  // namespace multipfa::spectra::example
