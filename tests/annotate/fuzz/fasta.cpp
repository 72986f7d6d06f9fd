#include "references.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return multipfa::test::fuzz_references(&multipfa::annotate::ReferenceOptions::fasta, data, size);
}
