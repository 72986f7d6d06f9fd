#include "multipfa/labels/groups.h"

#include <algorithm>
#include <set>
#include <tuple>

#include "multipfa/io/error.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"

namespace multipfa::labels {

bool precedes(const Group& a, const Group& b) {
  return std::tie(a.class_name, a.unit) < std::tie(b.class_name, b.unit);
}

bool classes_are_a_quantity(const std::vector<Group>& groups) {
  // As many as a trend takes for steps.
  constexpr std::size_t kMostGroups = 10;
  std::set<std::string_view> classes;
  for (const Group& group : groups)
    classes.insert(group.class_name);
  return classes.size() > kMostGroups && std::ranges::all_of(classes, [](std::string_view name) {
           return name.find_first_of("0123456789") == (name.starts_with('-') ? 1 : 0);
         });
}

void require_covariates(const Group& group, const std::vector<std::string>& names) {
  for (std::size_t column = 0; column < names.size(); ++column) {
    if (group.covariates[column].empty())
      throw io::Error(
          io::ErrorKind::Incompatible,
          io::concat("the unit ", io::excerpt(group.unit), " has no value for the covariate ",
                     io::excerpt(names[column]), ". Fill it in on every row, or drop it from `covariates`."));
  }
}

void require_same_covariates(const Group& a, const Group& b, const std::vector<std::string>& names) {
  require_covariates(a, names);
  require_covariates(b, names);
  for (std::size_t column = 0; column < names.size(); ++column) {
    if (a.covariates[column] != b.covariates[column])
      throw io::Error(
          io::ErrorKind::Incompatible,
          io::concat("the covariate ", io::excerpt(names[column]), " is both ",
                     io::excerpt(a.covariates[column]), " and ", io::excerpt(b.covariates[column]),
                     " for the unit ", io::excerpt(a.unit), " in the class ", io::excerpt(a.class_name),
                     ". Its spectra become one row, which needs one value: give them the same, or drop "
                     "the covariate."));
  }
}

}  // namespace multipfa::labels
