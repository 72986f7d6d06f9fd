#include "read_everything.h"
#include "support/files.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const multipfa::test::Scratch scratch;
  const std::string_view input(reinterpret_cast<const char*>(data), size);
  std::filesystem::remove(scratch / "a.mzML");
  multipfa::spectra::read_everything(scratch.write("a.mzML", input), size % 2 == 0);
  return 0;
}
