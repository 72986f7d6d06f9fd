#include "assign_bytes.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  multipfa::test::assign_bytes("0 0 R00X001Y001 01\n" + std::string(data, size), {});
  return 0;
}
