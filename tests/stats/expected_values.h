#pragma once

#include <sstream>
#include <stdexcept>
#include <string>

#include "support/files.h"

namespace multipfa::stats {

/// A value that expected_values.py worked out with NumPy and SciPy, or another script in its file.
inline double expected(const std::string& name, const std::string& file = "expected_values.tsv") {
  std::istringstream lines(test::read_file(test::source_path("tests/stats/" + file)));
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with(name + '\t'))
      return std::stod(line.substr(name.size()));
  }
  throw std::runtime_error(file + " lacks " + name);
}

}  // namespace multipfa::stats
