#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "multipfa/io/log.h"

namespace multipfa::features {

struct ListedMass {
  double mz = 0;
  /// In Da, where the list gives one.
  std::optional<double> half_width;
  std::string name;
};

/// Reads a plain list of masses or a SCiLS feature list. The result is in rising m/z, with each m/z once.
std::vector<ListedMass> read_mass_list(const std::filesystem::path& path, io::Log& log);

}  // namespace multipfa::features
