#include "layout.h"

#include <algorithm>

#include "heading.h"
#include "multipfa/io/error.h"
#include "multipfa/io/text.h"

namespace multipfa::matrix {
namespace {

bool is_mz(std::string_view cell) {
  return parse_window_heading(cell).has_value();
}

bool is_mz_word(std::string_view cell) {
  return labels::Header::is_among(cell, {{"mz", "m/z", "mass", "feature", "peak"}});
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

}  // namespace

std::vector<labels::Headings> matrix_class_headings() {
  std::vector<labels::Headings> ranks = labels::Header::class_headings();
  ranks.push_back({"label"});
  return ranks;
}

std::vector<std::string> find_matrix_header(io::TableReader& table, const labels::LabelOptions& options,
                                            bool needs_class) {
  const auto is_class = [&, usual = matrix_class_headings()](std::string_view cell) {
    return (!options.class_column.empty() && io::folded(cell) == io::folded(options.class_column)) ||
           labels::Header::is_among(cell, usual);
  };
  bool turned = false;
  bool in_columns = false;
  const auto is_header = [&] {
    const std::vector<std::string_view>& cells = table.cells();
    const auto masses = std::ranges::count_if(cells, is_mz);
    if (masses > 0 && std::ranges::any_of(cells, is_class) &&
        (turned || !in_columns || !is_class(cells.front())))
      return true;
    // Below a row of sample names, every row is numbers.
    const bool names_samples = cells.size() > 3 && (is_mz_word(cells.front()) || counts_from_one(cells) ||
                                                    2 * masses < std::ssize(cells));
    in_columns = !turned && (in_columns || names_samples);
    return !needs_class && !in_columns && 2 * masses >= std::ssize(cells);
  };
  bool found = table.find_header(is_header);
  if (!found && table.find_header([&] { return table.cells().size() > 3; })) {
    table.turn();
    turned = true;
    in_columns = false;
    found = table.next() && is_header();
  }
  if (!found)
    throw io::Error(
        io::ErrorKind::Parse, table.path(),
        "this is no feature matrix. It needs a header with 'unit', 'class' and the m/z of each feature, "
        "and one row for each unit, or the same with samples in columns. `class_column` names a class column "
        "with another "
        "heading, and `label_paths` a file that gives the classes.");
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

}  // namespace multipfa::matrix
