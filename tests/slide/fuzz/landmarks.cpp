#include "multipfa/slide/landmarks.h"
#include "support/files.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace multipfa;
  static const test::Scratch scratch;
  const std::filesystem::path path = scratch.write("input", {data, size});
  try {
    io::Log log;
    slide::register_image(path, {1, 1, 40, 30}, log);
  } catch (const io::Error&) {
    // A refusal is the right answer to most inputs.
  }
  return 0;
}
