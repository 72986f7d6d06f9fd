#include <filesystem>
#include <fstream>
#include <iostream>

#include "../samples.h"

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "Usage: fuzz_seeds_annotate <folder>\n";
    return 2;
  }
  bool written = true;
  const auto seed = [&](const char* fuzzer, const char* name, std::string_view bytes) {
    const std::filesystem::path folder = std::filesystem::path(argv[1]) / fuzzer;
    std::error_code failure;
    std::filesystem::create_directories(folder, failure);
    written = (std::ofstream(folder / name, std::ios::binary) << bytes << std::flush) && written;
  };
  seed("fasta", "proteins", multipfa::test::kSampleFasta);
  seed("id_xml", "hits", multipfa::test::kSampleIdXml);
  seed("mass_table", "tabs", multipfa::test::kSampleMassTable);
  seed("mass_table", "semicolons", "Name;m/z;Formula;Ion\n\"a;b\";842,51;;[M+H]+\nc;;Ca(OH)2;2M-H2O+Na\n");
  return written ? 0 : 1;
}
