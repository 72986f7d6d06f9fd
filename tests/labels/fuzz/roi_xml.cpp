#include "assign_bytes.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  multipfa::test::assign_bytes("<" + std::string(data, size), {});
  return 0;
}
