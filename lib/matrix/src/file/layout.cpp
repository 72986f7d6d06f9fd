#include "layout.h"

#include <algorithm>

#include "feature_rows.h"
#include "heading.h"
#include "multipfa/io/error.h"
#include "multipfa/io/text.h"

namespace multipfa::matrix {
namespace {

bool is_mz(std::string_view cell) {
  return parse_window_heading(cell).has_value();
}

/// R calls samples X1, X2 and so on, and people number them.
bool counts_from_one(const std::vector<std::string_view>& cells) {
  std::vector<double> numbers;
  for (const std::string_view cell : cells) {
    if (const auto window = parse_window_heading(cell))
      numbers.push_back(window->mz);
  }
  return numbers.size() > 2 && numbers[0] == 1 && numbers[1] == 2 && numbers[2] == 3;
}

using IsClass = std::function<bool(std::string_view)>;

/// Moves to the first row of a table in which other columns stand before that of the m/z.
bool find_described_features(io::TableReader& table, const IsClass& is_class) {
  std::optional<std::size_t> start;
  std::size_t column = 0;
  const bool found = table.find_header([&] {
    const std::vector<std::string_view>& cells = table.cells();
    if (cells.size() <= 3)
      return false;
    const auto mz = std::find_if(cells.begin() + 1, cells.end(),
                                 [](std::string_view cell) { return !is_mz(cell) && is_mz_heading(cell); });
    column = static_cast<std::size_t>(mz - cells.begin());
    if (!start && (mz != cells.end() || std::ranges::any_of(cells, is_class)))
      start = table.line();
    return mz != cells.end();
  });
  // A row of classes or two may come first.
  bool has_masses = false;
  for (int row = 0; found && row < 5 && table.next(); ++row)
    has_masses = has_masses || is_mz(table.cell(column));
  table.rewind();
  return has_masses && table.find_header([&] { return table.line() == start; });
}

bool find_samples_in_rows(io::TableReader& table, const IsClass& is_class, bool needs_class) {
  bool in_columns = false;
  return table.find_header([&] {
    const std::vector<std::string_view>& cells = table.cells();
    const auto masses = std::ranges::count_if(cells, is_mz);
    if (masses > 0 && std::ranges::any_of(cells, is_class) && (!in_columns || !is_class(cells.front())))
      return true;
    // Below a row of sample names, every row is numbers.
    in_columns =
        in_columns || (cells.size() > 3 && (is_mz_word(cells.front()) || is_mz_heading(cells.front()) ||
                                            counts_from_one(cells) || 2 * masses < std::ssize(cells)));
    return !needs_class && !in_columns && 2 * masses >= std::ssize(cells);
  });
}

std::vector<std::string> headings_of_this_row(io::TableReader& table) {
  std::vector<std::string> names(table.cells().begin(), table.cells().end());
  const std::size_t line = table.line();
  if (table.next() && table.stored_cells() == names.size() + 1 && table.cells().size() > names.size() &&
      std::ranges::none_of(
          names, [](const std::string& name) { return name.empty() || labels::Header::key(name) == "unit"; }))
    names.insert(names.begin(), "");
  table.rewind();
  table.find_header([&] { return table.line() == line; });
  return names;
}

}  // namespace

std::vector<labels::Headings> matrix_class_headings() {
  std::vector<labels::Headings> ranks = labels::Header::class_headings();
  ranks.push_back({"label"});
  return ranks;
}

MatrixLayout find_matrix_layout(io::TableReader& table, const labels::LabelOptions& options, bool needs_class,
                                io::Log& log) {
  const IsClass is_class = [&, usual = matrix_class_headings()](std::string_view cell) {
    return (!options.class_column.empty() && io::folded(cell) == io::folded(options.class_column)) ||
           labels::Header::is_among(cell, usual);
  };
  const bool is_described = find_described_features(table, is_class);
  if (!is_described && find_samples_in_rows(table, is_class, needs_class))
    return {headings_of_this_row(table)};
  if (is_described || table.find_header([&] { return table.cells().size() > 3; })) {
    table.turn();
    TurnedHeader header = read_turned_header(table, is_class, log);
    const auto masses = std::ranges::count_if(header.headings, is_mz);
    if (masses > 0 && (std::ranges::any_of(header.headings, is_class) ||
                       (!needs_class && 2 * masses >= std::ssize(header.headings))))
      return {std::move(header.headings), std::move(header.describing)};
  }
  throw io::Error(
      io::ErrorKind::Parse, table.path(),
      std::string(table.sheets().size() > 1 ? "its first sheet, which alone is read," : "this") +
          " is no feature matrix. It needs a header with 'unit', 'class' and the m/z of each feature, "
          "and one row for each unit, or the same with samples in columns and a column 'm/z'. "
          "`class_column` names a class column with another heading, and `label_paths` a file that gives "
          "the classes.");
}

}  // namespace multipfa::matrix
