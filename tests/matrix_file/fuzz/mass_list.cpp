#include "multipfa/features/mass_list.h"

#include "multipfa/io/error.h"
#include "support/files.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace multipfa;
  static const test::Scratch scratch;
  try {
    io::Log log;
    features::read_mass_list(scratch.write("masses", {data, size}), log);
  } catch (const io::Error&) {
    // A refusal is the right answer to most inputs.
  }
  return 0;
}
