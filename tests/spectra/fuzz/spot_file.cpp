// mzXML, text, workbooks and zipped Bruker data, which the reader tells apart itself.

#include "read_everything.h"
#include "support/files.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const multipfa::test::Scratch scratch;
  std::filesystem::remove(scratch / "spots");
  multipfa::spectra::read_everything(scratch.write("spots", {reinterpret_cast<const char*>(data), size}),
                                     size % 2 == 0);
  return 0;
}
