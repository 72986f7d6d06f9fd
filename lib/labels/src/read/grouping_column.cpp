#include "read/grouping_column.h"

#include <algorithm>
#include <map>

#include "multipfa/io/error.h"
#include "multipfa/io/text.h"
#include "multipfa/labels/names.h"

namespace multipfa::labels {
namespace {

/// It bounds the memory for a very wide table.
constexpr std::size_t kMostColumns = 100;
/// As many units as a class needs.
constexpr std::size_t kFewestGroups = 3;

/// One unused column, and the number of present units with each of its values in each class.
struct UnusedColumn {
  std::size_t column = 0;
  std::map<std::string, std::map<std::string, std::size_t>> units_by_class = {};
  /// Every unit has one value.
  bool sound = true;

  std::size_t groups() const {
    std::size_t count = 0;
    for (const auto& entry : units_by_class)
      count += entry.second.size();
    return count;
  }

  /// A batch, a sex or an age recurs across the classes, and a stage leaves the controls in one group.
  bool groups_within_classes() const {
    std::map<std::string_view, std::size_t> classes_of_value;
    std::size_t units = 0;
    std::size_t with_company = 0;
    for (const auto& [name, values] : units_by_class) {
      if (values.size() < kFewestGroups)
        return false;
      for (const auto& [value, count] : values) {
        ++classes_of_value[value];
        units += count;
        with_company += count > 1 ? count : 0;
      }
    }
    return sound && units > 0 && 10 * classes_of_value.size() >= 9 * groups() &&
           3 * with_company >= 2 * units;
  }
};

}  // namespace

MaybeColumn find_grouping_column(io::TableReader& table, const TableLayout& layout,
                                 const ValueColumns& values, const LabelOptions& options) {
  std::vector<UnusedColumn> candidates;
  for (const std::size_t column : layout.header.free_columns()) {
    if (candidates.size() < kMostColumns && !is_named_like_a_batch(layout.header.names()[column]))
      candidates.push_back({column});
  }
  std::map<std::pair<std::string, std::string>, std::vector<std::string>> seen;
  for (bool has_row = layout.on_first_row || table.next(); has_row; has_row = table.next()) {
    const std::string class_name = io::folded(table.cell(values.class_name.value_or(0)));
    if (io::is_missing(table.cell(values.class_name.value_or(0))) ||
        is_excluded(class_name, options.exclude) || layout.header.is_repeated_by(table))
      continue;
    const auto [unit, is_new] = seen.try_emplace(
        {class_name, values.unit ? io::folded(table.cell(*values.unit)) : std::to_string(table.line())});
    for (std::size_t i = 0; i < candidates.size(); ++i) {
      const std::string_view cell = table.cell(candidates[i].column);
      if (is_new)
        ++candidates[i].units_by_class[class_name][unit->second.emplace_back(cell)];
      candidates[i].sound = candidates[i].sound && unit->second[i] == cell && !io::is_missing(cell);
    }
  }
  std::erase_if(candidates, [](const UnusedColumn& candidate) { return !candidate.groups_within_classes(); });
  if (candidates.empty())
    return std::nullopt;
  std::vector<std::size_t> columns(candidates.size());
  std::ranges::transform(candidates, columns.begin(), &UnusedColumn::column);
  if (candidates.size() > 1)
    throw io::Error(io::ErrorKind::Incompatible, table.path(),
                    "the columns " + layout.header.listed(columns) +
                        " each group the spectra within the classes, so these are probably replicates. Name "
                        "the one that gives "
                        "the patient or animal with `unit_column`.");
  return columns.front();
}

}  // namespace multipfa::labels
