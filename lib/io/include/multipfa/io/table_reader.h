#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "multipfa/io/error.h"
#include "multipfa/io/log.h"

namespace multipfa::io {

class RowSource;

/// Streams a table as people save it: text in any usual encoding with tabs, semicolons, commas or spaces, or
/// the first sheet of an .xlsx. Empty rows and rows that start with `#` are passed over.
///
///     TableReader table(path);
///     if (!table.find_header([&] { return table.find_cell({"mz", "m/z"}).has_value(); })) ...
///     while (table.next()) use(table.cell(0), table.require_number(1, "the width"));
class TableReader {
 public:
  explicit TableReader(std::filesystem::path path);
  ~TableReader();
  TableReader(const TableReader&) = delete;
  TableReader& operator=(const TableReader&) = delete;

  /// Moves to the next row; false at the end.
  bool next();
  /// Goes back to before the first row.
  void rewind();

  bool is_sheet() const;
  /// The visible sheets of a workbook; none for text.
  std::vector<std::string> sheets() const;
  /// Goes to before the first row of that sheet.
  void open_sheet(std::size_t sheet);
  /// Merged cells give their value to the rows that they span. With this they give it to the columns too, as
  /// a grid needs, unless they are a title. Goes to before the first row.
  void spread_merged_cells();
  /// Makes this row and those below it the columns of the table, and goes to before its first row. Where the
  /// next row is one cell longer, as R writes it, this one gets an empty cell in front.
  void turn();
  /// Moves past any title to the first of the leading rows for which `is_header` holds. A header behind a
  /// `#` is found too. Where there is none, rewinds and returns false.
  bool find_header(const std::function<bool()>& is_header);

  /// This row without empty cells at its end: UTF-8, trimmed, unquoted and with guard_formula undone.
  /// The views last until the reader moves.
  const std::vector<std::string_view>& cells() const { return cells_; }
  /// With the empty cells at its end. A workbook stores none.
  std::size_t stored_cells() const { return stored_cells_; }
  /// Empty past the end of the row.
  std::string_view cell(std::size_t column) const { return column < cells_.size() ? cells_[column] : ""; }
  /// The first cell of this row that equals one of the names, whatever its case and spacing.
  std::optional<std::size_t> find_cell(const std::vector<std::string_view>& names) const;

  /// The cell as a finite number. Refuses a file in which a mark such as that of 1,234 may be either a
  /// decimal mark or a thousands mark, because other numbers have the other one.
  std::optional<double> number(std::size_t column);
  /// As `number` for many cells, and faster. Stops before the first that is no number.
  std::vector<double> numbers(const std::vector<std::size_t>& columns);
  /// Refuses a cell that is no number; `what` names it, as in "the width".
  double require_number(std::size_t column, std::string_view what);
  /// Call after the last row. Refuses a file whose numbers all look like 987 or 1,234.
  void require_clear_decimal_mark() const;

  /// Call after the last row. Says if the encoding was a guess, and warns of rows that were passed over for
  /// their `#` but look like data.
  void report_doubts(Log& log) const;
  /// Call last. Warns of the sheets with cells that are not among those that were `read`.
  void report_other_sheets(Log& log, const std::vector<std::size_t>& read = {0});

  const std::filesystem::path& path() const { return path_; }
  /// Where this row starts, from 1.
  std::size_t line() const;
  /// This row's place among all rows, the empty ones too, from 1. A cell may have several lines.
  std::size_t row() const;
  /// Throws an Error that names the file and this line.
  [[noreturn]] void fail(const std::string& message, ErrorKind kind = ErrorKind::Parse) const;

 private:
  /// How the numbers so far have used a point or a comma.
  struct MarkUse {
    /// A number in which it can only be the decimal mark.
    std::string decimal;
    /// A number in which it could also group thousands.
    std::string doubtful;
  };

  bool next_row_or_comment();
  bool seek_header(const std::function<bool()>& is_header, bool in_comments);
  void note_marks(std::string_view text);

  std::filesystem::path path_;
  std::unique_ptr<RowSource> source_;
  std::vector<std::string_view> cells_;
  std::size_t stored_cells_ = 0;
  std::string sheet_place_;
  std::size_t header_width_ = 0;
  std::size_t commented_rows_ = 0;
  std::array<MarkUse, 2> marks_;
  bool saw_whole_number_ = false;
};

}  // namespace multipfa::io
