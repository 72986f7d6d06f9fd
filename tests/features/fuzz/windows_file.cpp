#include <cstdint>
#include <cstdlib>

#include "multipfa/features/plan.h"
#include "multipfa/io/error.h"
#include "support/files.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace multipfa;
  static const test::Scratch scratch;
  try {
    const features::Plan plan =
        features::read_plan(scratch.write("windows.tsv", {reinterpret_cast<const char*>(data), size}));
    if (plan.windows.empty() || plan.mode == features::Mode::Auto)
      std::abort();
  } catch (const io::Error&) {
    // A refusal is the right answer to most inputs.
  }
  return 0;
}
