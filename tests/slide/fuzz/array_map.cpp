#include "multipfa/slide/array_map.h"
#include "support/files.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace multipfa;
  static const test::Scratch scratch;
  const std::filesystem::path path = scratch.write("input", {data, size});
  try {
    io::Log log;
    slide::Cores cores{{}, {}, 3, 2};
    for (int place = 1; place < 6; ++place)
      cores.list.push_back({{}, 9, place % 3, place / 3, true});
    const slide::ArrayMap map = slide::read_array_map(path, log);
    slide::describe_choices(slide::fit_map(map, cores, {}, log), map);
  } catch (const io::Error&) {
    // A refusal is the right answer to most inputs.
  }
  return 0;
}
