#include "multipfa/io/messages.h"

#include <algorithm>

namespace multipfa::io {

Messages messages_of(const Log& log) {
  return {log.notes(), log.warnings()};
}

Messages without(Messages messages, const Messages& others) {
  std::erase_if(messages.notes,
                [&](const std::string& note) { return std::ranges::count(others.notes, note) > 0; });
  std::erase_if(messages.warnings, [&](const Warning& warning) {
    return std::ranges::count(others.warnings, warning.text, &Warning::text) > 0;
  });
  return messages;
}

void repeat(const Messages& messages, Log& log) {
  for (const std::string& note : messages.notes)
    log.note(note);
  for (const Warning& warning : messages.warnings)
    log.warn(warning.kind, warning.text);
}

}  // namespace multipfa::io
