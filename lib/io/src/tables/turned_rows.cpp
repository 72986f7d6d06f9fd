#include <algorithm>
#include <string>

#include "multipfa/io/error.h"
#include "multipfa/io/wording.h"
#include "row_source.h"

namespace multipfa::io {
namespace {

/// The columns of a table that was read whole.
class TurnedRows : public RowSource {
 public:
  TurnedRows(const std::function<bool(std::vector<std::string_view>&)>& next_row,
             const std::filesystem::path& path, char separator)
      : separator_(separator) {
    // A table is turned in memory, so these bound it.
    constexpr std::size_t kMostTurnedCells = 100'000'000;
    constexpr std::size_t kMostBytes = std::size_t{2} << 30;
    for (std::vector<std::string_view> cells; next_row(cells);) {
      width_ = std::max(width_, cells.size());
      for (const std::string_view cell : cells)
        cell_ends_.push_back(static_cast<std::uint32_t>((text_ += cell).size()));
      row_ends_.push_back(cell_ends_.size() - 1);
      if (width_ * row_ends_.size() > kMostTurnedCells || text_.size() > kMostBytes)
        throw Error(ErrorKind::Parse, path,
                    concat("a table with samples in columns may have ", kMostTurnedCells,
                           " cells. Give the samples in rows."));
    }
  }

  bool next(std::vector<std::string_view>& cells) override {
    cells.clear();
    for (std::size_t row = 1; row < row_ends_.size() && column_ < width_; ++row) {
      const std::size_t cell = row_ends_[row - 1] + column_;
      cells.push_back(cell < row_ends_[row] ? std::string_view(text_).substr(
                                                  cell_ends_[cell], cell_ends_[cell + 1] - cell_ends_[cell])
                                            : "");
    }
    return column_++ < width_;
  }

  void rewind() override { column_ = 0; }
  std::size_t line() const override { return column_; }
  const char* line_word() const override { return "column"; }
  /// No sample's name makes it a comment.
  bool starts_quoted() const override { return true; }
  char separator() const override { return separator_; }

 private:
  char separator_;
  std::string text_;
  std::vector<std::uint32_t> cell_ends_{0};
  std::vector<std::size_t> row_ends_{0};
  std::size_t width_ = 0;
  std::size_t column_ = 0;
};

}  // namespace

std::unique_ptr<RowSource> turned_rows(const std::function<bool(std::vector<std::string_view>&)>& next_row,
                                       const std::filesystem::path& path, char separator) {
  return std::make_unique<TurnedRows>(next_row, path, separator);
}

}  // namespace multipfa::io
