#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "multipfa/io/bytes.h"

namespace multipfa::test {

/// A model's text with the checksum that fits it, so that the checks behind the checksum are reached.
inline std::string sealed(nlohmann::json whole) {
  io::Checksum checksum(io::Checksum::Kind::Sha256);
  checksum.add(whole["model"].dump());
  whole["sha256"] = checksum.hex();
  return whole.dump();
}

}  // namespace multipfa::test
