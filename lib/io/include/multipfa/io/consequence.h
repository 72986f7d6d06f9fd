#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "multipfa/io/log.h"

/// What a warning means for the list. It goes by the warning's kind alone, so it is the same for one that a
/// pixel store repeats.
namespace multipfa::io {

/// Gravest first.
enum class Consequence {
  /// The error rate does not hold.
  Void,
  /// The list may be wrong, and only the user can tell.
  Doubt,
  /// The list holds, but may lack molecules or names.
  Gaps,
  /// The input was odd, and the list is not affected.
  None,
};

struct WarningKind {
  std::string_view name;
  Consequence consequence;
};

/// Every kind that the libraries and tools give, gravest first.
std::span<const WarningKind> warning_kinds();

/// Void for a kind that is not listed, so that none passes as harmless by omission.
Consequence consequence_of(std::string_view kind);

/// `void`, `doubt`, `gaps` or `none`.
const char* consequence_name(Consequence consequence);

std::vector<Warning> gravest_first(std::vector<Warning> warnings);

/// None for a log without warnings.
Consequence gravest_consequence(const Log& log);

}  // namespace multipfa::io
