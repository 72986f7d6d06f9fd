#include "read_everything.h"
#include "support/files.h"

// The input is the XML, a zero byte and the .ibd.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const multipfa::test::Scratch scratch;
  const std::string_view input(reinterpret_cast<const char*>(data), size);
  const std::size_t end = input.find('\0');
  std::filesystem::remove(scratch / "a.ibd");
  std::filesystem::remove(scratch / "a.imzML");
  scratch.write("a.ibd", input.substr(end + 1));
  multipfa::spectra::read_everything(scratch.write("a.imzML", input.substr(0, end)), size % 2 == 0);
  return 0;
}
