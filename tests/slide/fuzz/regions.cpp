#include "multipfa/slide/regions.h"
#include "support/files.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace multipfa;
  static const test::Scratch scratch;
  const std::filesystem::path path = scratch.write("input", {data, size});
  try {
    io::Log log;
    slide::read_regions({path}, {1, 1, 12, 9}, {labels::Transform{0.5, 0, 1, 0, 0.5, 1}, {}}, log);
  } catch (const io::Error&) {
    // A refusal is the right answer to most inputs.
  }
  return 0;
}
