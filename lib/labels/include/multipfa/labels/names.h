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

/// Gives names that differ only in case or spacing, or as patient_01 and patient-1 or tumor and tumour do,
/// their commonest spelling, with a warning. `what` is their plural, as in "classes".
void unify_spellings(const std::vector<NameUse>& uses, std::string_view what, io::Log& log);

/// Whether a heading names something on which samples are measured together, such as a slide or a date.
bool is_named_like_a_batch(std::string_view heading);

/// The words of a name in lower case, parted at every other sign, between letters and digits, and before a
/// capital.
std::vector<std::string> words_of(std::string_view name);

bool is_excluded(std::string_view class_name, const std::vector<std::string>& exclude);

/// Refuses more classes than the limit, and warns of an excluded class that does not exist.
void check_classes(std::vector<std::string> classes, const std::vector<std::string>& exclude, io::Log& log);

}  // namespace multipfa::labels
