#include "multipfa/features/plan_text.h"

#include <sys/mman.h>
#include <unistd.h>

#include <fstream>
#include <sstream>

namespace multipfa::features {

std::string text_of_plan(const Plan& plan) {
  std::ostringstream text;
  write_plan(text, plan);
  return std::move(text).str();
}

Plan plan_from_text(std::string_view text) {
  // Tables are read from files, so the text becomes one that exists only in memory.
  struct MemoryFile {
    int descriptor = memfd_create("windows", MFD_CLOEXEC);
    ~MemoryFile() { close(descriptor); }
  } const memory;
  const std::filesystem::path path = "/proc/self/fd/" + std::to_string(memory.descriptor);
  if (!(std::ofstream(path, std::ios::binary) << text << std::flush))
    throw std::bad_alloc();
  return read_plan(path);
}

}  // namespace multipfa::features
