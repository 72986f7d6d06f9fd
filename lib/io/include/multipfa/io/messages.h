#pragma once

#include <string>
#include <vector>

#include "multipfa/io/log.h"

namespace multipfa::io {

/// What a log has, as a value that can be stored and said again.
struct Messages {
  std::vector<std::string> notes;
  std::vector<Warning> warnings;
};

Messages messages_of(const Log& log);

Messages without(Messages messages, const Messages& others);

void repeat(const Messages& messages, Log& log);

}  // namespace multipfa::io
