#include <algorithm>
#include <map>
#include <utility>

#include "multipfa/io/exact_number.h"
#include "multipfa/io/table_reader.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/slide/array_map.h"

namespace multipfa::slide {
namespace {

/// Far beyond any microarray. A longer table is a list of pixels or patients.
constexpr int kMostMapLines = 500;

/// The filled cells of one row or column, by their place along it.
using Line = std::map<int, std::string>;
/// By the row of the file, since an empty row is a row without cores.
using Cells = std::map<int, Line>;

bool means_no_core(std::string_view cell) {
  constexpr std::array<std::string_view, 8> kWords = {"-", "--", "–", "—", "empty", "blank", "none", "gap"};
  return io::is_missing(cell) || std::ranges::count(kWords, io::folded(cell)) > 0;
}

Cells read_cells(const std::filesystem::path& path, io::Log& log) {
  io::TableReader table(path);
  table.spread_merged_cells();
  Cells cells;
  while (table.next()) {
    if (table.row() > kMostMapLines || table.cells().size() > kMostMapLines)
      table.fail(io::concat("a map has at most ", kMostMapLines,
                            " rows and columns. Give the grid of ids, laid out as the cores are."));
    for (int column = 0; column < std::ssize(table.cells()); ++column) {
      if (!means_no_core(table.cell(column)))
        cells[static_cast<int>(table.row())][column] = io::on_one_line(table.cell(column));
    }
  }
  table.report_doubts(log);
  table.report_other_sheets(log);
  return cells;
}

/// A cell as a word and what counts after it: 3, C and col 3 are all the third.
struct Counter {
  std::string word;
  bool is_letter = false;
  int count = -1;

  explicit Counter(std::string_view cell) : word(io::folded(cell)) {
    const std::size_t digits = word.find_last_not_of("0123456789") + 1;
    const std::size_t letter = word.starts_with("row") || word.starts_with("col") ? word.size() - 1 : 0;
    if (digits < word.size()) {
      count = io::parse_exactly<int>(std::string_view(word).substr(digits)).value_or(-1);
      word.resize(digits);
    } else if (word.size() == letter + 1 && word.back() >= 'a' && word.back() <= 'z') {
      is_letter = true;
      count = word.back() - 'a' + 1;
      word.pop_back();
    }
  }

  bool is_like(const Counter& other) const { return word == other.word && is_letter == other.is_letter; }
};

/// 1, 2, 3 or A, B, C, up or down.
bool counts_through(const Line& line) {
  if (line.size() < 2)
    return false;
  const Counter first(line.begin()->second);
  const Counter last(line.rbegin()->second);
  const int step = last.count > first.count ? 1 : -1;
  const bool is_heading_word = first.word.empty() || first.word.starts_with("row") ||
                               first.word.starts_with("col") || first.word == "r" || first.word == "c" ||
                               first.word == "x" || first.word == "y";
  int next = first.count;
  return is_heading_word && first.count >= 0 && std::min(first.count, last.count) <= 1 &&
         std::ranges::all_of(line, [&](const auto& cell) {
           const Counter counter(cell.second);
           return counter.is_like(first) && counter.count == std::exchange(next, next + step);
         });
}

Line column_of(const Cells& cells, int column, int below) {
  Line line;
  for (const auto& [row, filled] : cells) {
    if (row > below && filled.contains(column))
      line[row] = filled.at(column);
  }
  return line;
}

/// Ids may count through too, so headings on one side only must look unlike the rest.
bool stands_out(const Line& headings, const Cells& cells) {
  const Counter first(headings.begin()->second);
  std::size_t alike = 0;
  for (const auto& [row, filled] : cells) {
    alike += std::ranges::count_if(filled, [&](const auto& cell) {
      const Counter counter(cell.second);
      return counter.is_like(first) && counter.count <= 2 * std::ssize(headings) + 1;
    });
  }
  return alike <= headings.size();
}

struct Headings {
  Line columns;
  Line rows;
};

/// Takes any title and the headings out of the cells.
Headings take_headings(Cells& cells) {
  while (cells.size() > 2 && cells.begin()->second.size() == 1 &&
         cells.begin()->second.begin()->second.find(' ') != std::string::npos)
    cells.erase(cells.begin());
  auto top = cells.begin();
  while (std::next(top) != cells.end() && top->second.size() == 1 && std::distance(cells.begin(), top) < 5)
    ++top;
  int left = kMostMapLines;
  for (auto row = top; row != cells.end(); ++row)
    left = std::min(left, row->second.begin()->first);
  Headings both{top->second, column_of(cells, left, top->first)};
  both.columns.erase(left);
  Headings found;
  if (counts_through(both.columns) && counts_through(both.rows)) {
    found = both;
  } else if (counts_through(top->second) && stands_out(top->second, cells)) {
    found.columns = top->second;
  } else if (const Line side = column_of(cells, left, 0); counts_through(side) && stands_out(side, cells)) {
    found.rows = side;
  }
  if (!found.columns.empty())
    cells.erase(cells.begin(), std::next(top));
  // Notes beside or below the headed grid are no cores.
  const auto is_beyond = [](const Line& headings, int at) {
    return !headings.empty() && (at < headings.begin()->first || at > headings.rbegin()->first);
  };
  for (auto& [row, filled] : cells)
    std::erase_if(filled, [&, at = row](const auto& cell) {
      return is_beyond(found.rows, at) || is_beyond(found.columns, cell.first) ||
             (!found.rows.empty() && cell.first == left);
    });
  std::erase_if(cells, [](const auto& row) { return row.second.empty(); });
  return found;
}

std::string place_name(const Headings& headings, int line, int cell, const MapPlace& place) {
  std::string row(1, static_cast<char>('A' + place.row % 26));
  if (place.row >= 26)
    row.insert(0, 1, static_cast<char>('A' + place.row / 26 - 1));
  row = headings.rows.contains(line) ? headings.rows.at(line) : row;
  const std::string column =
      headings.columns.contains(cell) ? headings.columns.at(cell) : std::to_string(place.column + 1);
  const auto is_number = [](const std::string& text) { return io::parse_exactly<int>(text).has_value(); };
  if (is_number(row) == is_number(column) || row.size() > 2 || column.size() > 2)
    return io::concat(is_number(row) ? "r" : "", row, is_number(column) ? "c" : " ", column);
  return is_number(row) ? column + row : row + column;
}

}  // namespace

ArrayMap read_array_map(const std::filesystem::path& path, io::Log& log) {
  Cells cells = read_cells(path, log);
  const Headings headings = cells.empty() ? Headings() : take_headings(cells);
  if (cells.empty())
    throw io::Error(io::ErrorKind::Empty, path,
                    "the map names no core. Give a grid of ids, laid out as the cores are.");
  int left = kMostMapLines;
  for (const auto& [line, filled] : cells)
    left = std::min(left, filled.begin()->first);
  ArrayMap map{path, {}};
  for (const auto& [line, filled] : cells) {
    for (const auto& [cell, unit] : filled) {
      MapPlace& place = map.places.emplace_back(MapPlace{cell - left, line - cells.begin()->first, {}, unit});
      place.name = place_name(headings, line, cell, place);
      map.columns = std::max(map.columns, place.column + 1);
      map.rows = place.row + 1;
    }
  }
  return map;
}

}  // namespace multipfa::slide
