#include "multipfa/labels/selection.h"

#include <algorithm>
#include <sstream>

#include "multipfa/io/error.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/labels/names.h"

namespace multipfa::labels {
namespace {

constexpr std::string_view kBetweenFactors = " / ";

bool is_about_tissue(const Condition& condition) {
  return io::folded(condition.column) == "class" || io::folded(condition.column) == "outline";
}

bool is_same_value(const std::string& a, const std::string& b) {
  const auto number = io::parse_number(a);
  return io::folded(a) == io::folded(b) || (number && number == io::parse_number(b));
}

template <typename Values>
bool has_value(const Values& values, const std::string& wanted) {
  return std::ranges::any_of(values, [&](const std::string& value) { return is_same_value(value, wanted); });
}

/// As clinical tables write it.
bool is_unknown(const std::string& value) {
  const auto words = {"",           "?",    "-",       ".",       "na",           "nd",
                      "n.a.",       "n.d.", "unknown", "missing", "notavailable", "[notavailable]",
                      "notreported"};
  return std::ranges::count(words, io::folded(value)) > 0;
}

std::string listed_values(const std::set<std::string>& values, std::size_t most) {
  std::vector<std::string> shown(values.size());
  std::ranges::transform(values, shown.begin(), io::excerpt);
  return io::listed(shown, most);
}

}  // namespace

Condition parse_condition(const std::string& text) {
  const std::size_t sign = std::min(text.find('='), text.size());
  Condition condition{std::string(io::trimmed(std::string_view(text).substr(0, sign))), {}};
  std::istringstream values(text.substr(std::min(sign + 1, text.size())));
  for (std::string value; std::getline(values, value, ',');)
    condition.values.emplace_back(io::trimmed(value));
  if (condition.column.empty() || condition.values.empty() || std::ranges::count(condition.values, "") > 0 ||
      condition.column.find_last_of("!<>") == condition.column.size() - 1)
    throw io::Error(io::ErrorKind::IllegalParameter,
                    "`where` has " + io::excerpt(text) +
                        ". Give a column and the values to keep, as in segment=tumour or grade=2,3.");
  return condition;
}

LabelOptions with_condition_columns(LabelOptions options) {
  for (const Condition& condition : options.where)
    options.covariates.push_back(is_about_tissue(condition) ? "" : condition.column);
  return options;
}

const char* option_of_column(const LabelOptions& options, std::size_t covariate) {
  const std::string& name = options.covariates[covariate];
  if (covariate >= named_covariates(options))
    return "`where`";
  if (name == options.by)
    return "`by`";
  return name == options.time_column    ? "`time_column`"
         : name == options.event_column ? "`event_column`"
                                        : "`covariates`";
}

std::string without_factor(const std::string& class_name, const std::string& level) {
  const std::string ending = io::concat(kBetweenFactors, level);
  return class_name.substr(0, class_name.size() - (class_name.ends_with(ending) ? ending.size() : 0));
}

std::string left_out_note(const LabelOptions& options, const std::string& count) {
  std::vector<std::string> causes;
  if (!options.exclude.empty())
    causes.emplace_back("`exclude`");
  if (!options.where.empty())
    causes.emplace_back("`where`");
  return io::concat(causes.empty() ? "Missing values" : io::listed(causes), " left out ", count, '.');
}

Selection::Selection(LabelOptions options)
    : options_(std::move(options)), values_(options_.covariates.size()) {}

std::size_t Selection::column_of(const std::string& name) const {
  const auto found = std::ranges::find(options_.covariates, name);
  if (found == options_.covariates.end())
    throw io::Error(io::ErrorKind::IllegalParameter, "name " + io::excerpt(name) + " in `covariates` too.");
  return static_cast<std::size_t>(found - options_.covariates.begin());
}

std::string Selection::own_class(const Group& row) const {
  return options_.by.empty() ? row.class_name
                             : without_factor(row.class_name, row.covariates[column_of(options_.by)]);
}

void Selection::survey(const Group& row, const std::string& tissue) {
  for (const auto& [known, value] : {std::pair{&classes_, own_class(row)}, {&tissues_, tissue}}) {
    if (!value.empty())
      known->insert(value);
  }
  for (std::size_t column = 0; column < values_.size(); ++column) {
    if (!row.covariates[column].empty())
      values_[column].insert(row.covariates[column]);
  }
}

void Selection::check_names(io::Log& log) const {
  std::vector<std::string> exclude = options_.exclude;
  std::erase_if(exclude, [&](const std::string& name) {
    return has_value(tissues_, name) && !has_value(classes_, name);
  });
  std::vector<std::string> classes(classes_.begin(), classes_.end());
  std::erase_if(classes, [&](const std::string& name) {
    return options_.classes_are_amounts && name.find_first_of("0123456789") != std::string::npos &&
           !is_excluded(name, exclude);
  });
  check_classes(std::move(classes), exclude, log);
  for (std::size_t column = 0; column < values_.size(); ++column) {
    const std::string_view option = option_of_column(options_, column);
    if (values_[column].empty() && !options_.covariates[column].empty() && option != "`covariates`")
      throw io::Error(io::ErrorKind::IllegalParameter,
                      io::concat(option, " names ", io::excerpt(options_.covariates[column]),
                                 ", but no row has a value in such a column. Add it to the labels."));
  }
  for (std::size_t at = 0; at < options_.where.size(); ++at) {
    const Condition& condition = options_.where[at];
    std::set<std::string> known = values_[named_covariates(options_) + at];
    if (is_about_tissue(condition)) {
      known = classes_;
      known.insert(tissues_.begin(), tissues_.end());
    }
    std::set<std::string> absent(condition.values.begin(), condition.values.end());
    const bool some_exist =
        std::erase_if(absent, [&](const std::string& value) { return has_value(known, value); }) > 0;
    const std::string text =
        io::concat("`where` asks for ", listed_values(absent, 5), ", but the values of ",
                   io::excerpt(condition.column), " are ", listed_values(known, 20), '.');
    if (!some_exist)
      throw io::Error(io::ErrorKind::IllegalParameter, text);
    if (!absent.empty())
      log.warn("unknown_where_value", text);
  }
}

bool Selection::meets(std::size_t condition, const Group& row, const std::string& tissue) const {
  const Condition& wanted = options_.where[condition];
  if (!is_about_tissue(wanted))
    return has_value(wanted.values, row.covariates[named_covariates(options_) + condition]);
  // A name that is both a class and a part of the tissue means what the column says.
  const bool of_outline = io::folded(wanted.column) == "outline";
  return std::ranges::any_of(wanted.values, [&](const std::string& value) {
    const bool names_tissue = of_outline ? has_value(tissues_, value) : !has_value(classes_, value);
    return is_same_value(names_tissue ? tissue : row.class_name, value);
  });
}

bool Selection::admit(Group& row, std::string& tissue) {
  row.class_name = own_class(row);
  if (is_excluded(row.class_name, options_.exclude) ||
      (is_excluded(tissue, options_.exclude) && !has_value(classes_, tissue)))
    return false;
  for (std::size_t condition = 0; condition < options_.where.size(); ++condition) {
    if (!meets(condition, row, tissue))
      return false;
  }
  for (const std::string* name : {&options_.by, &options_.time_column, &options_.event_column}) {
    if (!name->empty() && is_unknown(row.covariates[column_of(*name)])) {
      lacking_units_[*name].insert(row.unit);
      return false;
    }
  }
  if (!options_.by.empty())
    row.class_name = io::concat(row.class_name, kBetweenFactors, row.covariates[column_of(options_.by)]);
  if (!options_.event_column.empty()) {
    tissue = tissue.empty() ? row.class_name : tissue;
    row.class_name = options_.event_column + " = " + row.covariates[column_of(options_.event_column)];
  }
  row.covariates.resize(named_covariates(options_));
  any_admitted_ = true;
  return true;
}

void Selection::add(const Group& row, const std::string& tissue) {
  if (!tissues_.empty() || !tissue.empty())
    tissues_of_row_[{row.unit, row.class_name}].insert(tissue);
}

void Selection::warn_of_mixed_tissue(io::Log& log) const {
  const bool was_chosen = std::ranges::any_of(options_.where, [](const Condition& condition) {
    return is_about_tissue(condition) || io::folded(condition.column) == "segment";
  });
  std::set<std::string> mixed;
  std::size_t rows = 0;
  for (const auto& [row, tissues] : tissues_of_row_) {
    if (tissues.size() > 1) {
      mixed.insert(tissues.begin(), tissues.end());
      ++rows;
    }
  }
  if (was_chosen || rows == 0)
    return;
  const bool has_rest = mixed.erase("") > 0;
  log.warn("mixed_tissue",
           io::concat("In ", io::counted(rows, "unit"), ", ", listed_values(mixed, 5),
                      has_rest ? " and the tissue outside the outlines" : "",
                      " were averaged together. If one class has more of one part, all molecules of that "
                      "part will seem to differ between the classes. Keep one part with `where` outline=",
                      *mixed.rbegin(), ", or leave one out with `exclude`."));
}

void Selection::report(io::Log& log) const {
  if (!any_admitted_ && !options_.where.empty() && lacking_units_.empty())
    throw io::Error(io::ErrorKind::Incompatible, "nothing here meets all conditions of `where`. Use fewer.");
  for (auto [column, units] : lacking_units_) {
    units.erase("");
    log.warn(
        "units_without_value",
        io::concat("Units without a value for ", io::excerpt(column), " were left out",
                   units.empty() ? "" : io::concat(": ", io::counted(units.size(), "unit"), ", such as "),
                   units.empty() ? "" : listed_values(units, 3), '.'));
  }
  warn_of_mixed_tissue(log);
}

}  // namespace multipfa::labels
