#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "multipfa/io/log.h"

namespace multipfa::labels {

/// One use of a name, which `unify_spellings` may rewrite.
struct NameUse {
  std::string* name = nullptr;
  std::size_t rows = 1;
};

/// Gives names that differ only in case or spacing their commonest spelling, with a warning.
/// `what` is their plural, as in "classes".
void unify_spellings(const std::vector<NameUse>& uses, std::string_view what, io::Log& log);

bool is_excluded(std::string_view class_name, const std::vector<std::string>& exclude);

/// Refuses more classes than the limit, and warns of an excluded class that does not exist.
void check_classes(std::vector<std::string> classes, const std::vector<std::string>& exclude, io::Log& log);

}  // namespace multipfa::labels
