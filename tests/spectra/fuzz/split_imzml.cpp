// The XML of an imzML must give the same spectra and the same error whether it is split or read in one go.

#include <cstdint>
#include <cstdlib>

#include "markup/split_document.h"
#include "same_entries.h"
#include "support/files.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace multipfa::spectra;
  static const multipfa::test::Scratch scratch;
  std::string xml(reinterpret_cast<const char*>(data), size);
  // Now and then the spectra are repeated until they fill several parts.
  const std::size_t first = xml.find("</spectrum>");
  if (const std::size_t last = xml.rfind("</spectrum>"); size % 128 == 0 && first < last) {
    std::string repeated;
    while (repeated.size() < std::size_t{2} << 20)
      repeated.append(xml, first, last - first);
    xml.insert(first, repeated);
  }
  std::filesystem::remove(scratch / "a.imzML");
  const std::filesystem::path path = scratch.write("a.imzML", xml);
  if (example::entries_as_text(read_spectra, path) != example::entries_as_text(read_spectra_split, path))
    std::abort();
  return 0;
}
