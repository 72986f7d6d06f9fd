#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "arguments.h"
#include "multipfa/io/log.h"
#include "multipfa/io/output_files.h"
#include "option.h"

namespace multipfa::tool {

/// What a tool works with. Its inputs are known to exist, and are protected from being overwritten.
struct Job {
  std::string tool;
  std::string version;
  std::string openms_version;
  Arguments arguments;
  io::Log log;
  /// Committed when the work returns.
  io::OutputFiles outputs;
};

struct Tool {
  std::string name;
  std::string description;
  /// The heading of each option prefix, such as `stats`.
  std::map<std::string, std::string> sections;
  Options options;
  /// Does the job and returns the closing lines for the user. Throws io::Error on bad input.
  std::function<std::vector<std::string>(Job&)> work;
};

/// Runs a tool as a TOPP tool, and returns its exit code.
int run_tool(const Tool& tool, int argc, const char** argv);

}  // namespace multipfa::tool
