#include "read_table.h"
#include "support/files.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  static const multipfa::test::Scratch scratch;
  multipfa::test::read_every_cell(scratch.write("table", {data, size}));
  return 0;
}
