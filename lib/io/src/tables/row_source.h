#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace multipfa::io {

/// The rows of one kind of table file, empty rows and comments included.
class RowSource {
 public:
  virtual ~RowSource() = default;
  /// The views last until the next call.
  virtual bool next(std::vector<std::string_view>& cells) = 0;
  virtual void rewind() = 0;
  virtual std::size_t line() const = 0;
  /// As `line`, but a row whose cells have line breaks counts once.
  virtual std::size_t row() const { return line(); }
  /// From the next rewind on.
  virtual void spread_merged_cells() {}
  /// Whether the last row's first cell was in quotes.
  virtual bool starts_quoted() const { return false; }
  virtual bool was_recoded() const { return false; }
  virtual const char* line_word() const { return "line"; }
  /// The names of a workbook's visible sheets.
  virtual std::vector<std::string> sheets() const { return {}; }
  virtual void open_sheet(std::size_t /*sheet*/) {}
  /// What parts the cells of a text file; else 0.
  virtual char separator() const { return 0; }
};

std::unique_ptr<RowSource> open_text_rows(const std::filesystem::path& path);
std::unique_ptr<RowSource> open_workbook_rows(const std::filesystem::path& path);

/// Gives the columns of all the rows from `next_row` as rows.
std::unique_ptr<RowSource> turned_rows(const std::function<bool(std::vector<std::string_view>&)>& next_row,
                                       const std::filesystem::path& path, char separator);

}  // namespace multipfa::io
