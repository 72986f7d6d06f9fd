#include <array>

#include "example_file.h"
#include "read_everything.h"
#include "support/files.h"

// Mutated files seldom get past base64 and zlib, so here sound files are built around the mutated array.
// The input is a byte that chooses the format, a byte for the length, and the array.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace multipfa::spectra::example;
  static const multipfa::test::Scratch scratch;
  constexpr std::array kTypes = {"MS:1002312", "MS:1002313", "MS:1002314",  "MS:1000521",
                                 "MS:1000523", "MS:1000522", "IMS:1100001", "MS:1000519"};
  if (size < 2)
    return 0;
  Array array{{reinterpret_cast<const char*>(data) + 2, size - 2}, data[1], cv(kTypes[data[0] % 8])};
  if ((data[0] & 8) != 0)
    array = with_zlib(array);
  File file{{{array, array}}, ""};
  if ((data[0] & 16) != 0)
    file.scans[0].mobility = array;
  const Imzml pair = as_imzml(file);
  std::filesystem::remove(scratch / "a.ibd");
  std::filesystem::remove(scratch / "a.xml");
  scratch.write("a.ibd", pair.ibd);
  multipfa::spectra::read_everything(scratch.write("a.xml", (data[0] & 32) != 0 ? as_mzml(file) : pair.xml),
                                     false);
  return 0;
}
