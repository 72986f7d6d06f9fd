#include "assign_bytes.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  multipfa::labels::LabelOptions options;
  options.pixels_as_units = size % 3 == 0;
  if (std::string_view(data, size).find("age") != std::string_view::npos)
    options.covariates = {"age"};
  multipfa::test::assign_bytes({data, size}, options);
  return 0;
}
