#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "multipfa/labels/labels.h"

/// Which spectra or rows a run keeps, in the same way for label files, pixel stores and matrices.
///
/// A part of the tissue, such as an outline, is the class until the class is a fact about the patient. It is
/// then still there to choose by.
namespace multipfa::labels {

/// Reads `grade=2,3`. Throws io::Error for any other form.
Condition parse_condition(const std::string& text);

/// The options with one more covariate for each condition: its column, or an empty name where it is about the
/// class or the part of the tissue.
LabelOptions with_condition_columns(LabelOptions options);

/// How many of those covariates the user named. The columns of the conditions follow them.
inline std::size_t named_covariates(const LabelOptions& options) {
  return options.covariates.size() - options.where.size();
}

/// The option that asked for one of those covariates, in backquotes.
const char* option_of_column(const LabelOptions& options, std::size_t covariate);

/// The class without the second factor that an interaction added to it.
std::string without_factor(const std::string& class_name, const std::string& level);

/// Says which options left out `count`, such as "3 rows".
std::string left_out_note(const LabelOptions& options, const std::string& count);

class Selection {
 public:
  /// `options` come from with_condition_columns, and each row has their covariates.
  explicit Selection(LabelOptions options);

  /// Takes note of every row that the labels have, before any is admitted.
  void survey(const Group& row, const std::string& tissue);
  /// Refuses too many classes and conditions that nothing meets, and warns of names that match nothing.
  void check_names(io::Log& log) const;

  /// False for a row that is left out. Otherwise it gets the class and covariates that the matrix shows, and
  /// `tissue` its part of the tissue.
  bool admit(Group& row, std::string& tissue);
  /// Takes note of an admitted row, once its unit is known.
  void add(const Group& row, const std::string& tissue);
  /// Warns of units that lack a value or mix parts of the tissue. Refuses conditions that leave nothing.
  void report(io::Log& log) const;

 private:
  std::size_t column_of(const std::string& name) const;
  std::string own_class(const Group& row) const;
  bool meets(std::size_t condition, const Group& row, const std::string& tissue) const;
  void warn_of_mixed_tissue(io::Log& log) const;

  LabelOptions options_;
  std::set<std::string> classes_;
  std::set<std::string> tissues_;
  /// For each covariate.
  std::vector<std::set<std::string>> values_;
  std::map<std::string, std::set<std::string>> lacking_units_;
  std::map<std::pair<std::string, std::string>, std::set<std::string>> tissues_of_row_;
  bool any_admitted_ = false;
};

}  // namespace multipfa::labels
