#pragma once

#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

namespace multipfa::test {

/// Writes each text as one file of a fuzzer's corpus.
inline void write_seeds(const std::filesystem::path& folder, const std::vector<std::string>& seeds) {
  std::filesystem::create_directories(folder);
  for (std::size_t seed = 0; seed < seeds.size(); ++seed)
    std::ofstream(folder / ("seed" + std::to_string(seed)), std::ios::binary) << seeds[seed];
}

}  // namespace multipfa::test
