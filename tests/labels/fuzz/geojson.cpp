#include "assign_bytes.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  multipfa::labels::LabelOptions options;
  options.transform = {0.5, 0, 1, 0, 0.5, 1};
  options.exclude = {"Tissue"};
  multipfa::test::assign_bytes({data, size}, options);
  return 0;
}
