#pragma once

#include <sstream>
#include <stdexcept>
#include <string>

#include "support/files.h"

namespace multipfa::stats {

/// A value that expected_values.py worked out with NumPy and SciPy.
inline double expected(const std::string& name) {
  std::istringstream lines(test::read_file(test::source_path("tests/stats/expected_values.tsv")));
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with(name + '\t'))
      return std::stod(line.substr(name.size()));
  }
  throw std::runtime_error("expected_values.tsv lacks " + name);
}

}  // namespace multipfa::stats
