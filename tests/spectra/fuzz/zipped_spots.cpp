// What lies inside an archive, whose checksums would stop a fuzzer: an acqu and its fid, or a sheet and its
// styles.

#include "multipfa/io/zip_archive.h"
#include "read_everything.h"
#include "spot_formats.h"
#include "support/files.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const multipfa::test::Scratch scratch;
  const std::string input(reinterpret_cast<const char*>(data), size);
  const std::string first = input.substr(0, input.find('\0'));
  const std::string second = input.substr(std::min(first.size() + 1, size));
  std::filesystem::remove(scratch / "spots.zip");
  const std::string archive = first.starts_with('<')
                                  ? multipfa::spectra::example::workbook_file({{"A1", first}}, second)
                                  : multipfa::io::zipped({{"1/acqu", first}, {"1/fid", second}});
  multipfa::spectra::read_everything(scratch.write("spots.zip", archive), false);
  return 0;
}
