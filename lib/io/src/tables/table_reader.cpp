#include "multipfa/io/table_reader.h"

#include <algorithm>

#include "multipfa/io/table_formats.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/io/workbook.h"
#include "plain_number.h"
#include "row_source.h"

namespace multipfa::io {
namespace {

/// How far down a header is sought. Going further would more often take a row of data for one.
constexpr std::size_t kMostTitleRows = 30;
constexpr std::size_t kMostComments = 200;
constexpr std::size_t kPoint = 0;
constexpr std::size_t kComma = 1;

/// Whether a number with one mark, at `mark`, has the shape of 1,234.
bool could_group_thousands(std::string_view text, std::size_t mark) {
  const std::size_t first = text.find_first_of("0123456789");
  return text.size() == mark + 4 && first < mark && mark - first <= 3 && text[first] != '0' &&
         text.find_first_of("eE") == std::string_view::npos;
}

/// Our own tables put a name that starts with `#` in quotes; a spreadsheet does so to a comment with a comma.
bool is_comment_row(const std::vector<std::string_view>& cells, const RowSource& source) {
  return cells.front().starts_with('#') && !is_missing(cells.front()) &&
         (cells.size() == 1 || !source.starts_quoted());
}

}  // namespace

TableReader::TableReader(std::filesystem::path path)
    : path_(std::move(path)),
      source_(is_workbook(path_) ? open_workbook_rows(path_) : open_text_rows(path_)) {
  if (is_described_workbook(sheets()))
    open_sheet(1);
}

TableReader::~TableReader() = default;

bool TableReader::next_row_or_comment() {
  while (source_->next(cells_)) {
    stored_cells_ = cells_.size();
    while (!cells_.empty() && cells_.back().empty())
      cells_.pop_back();
    if (!cells_.empty())
      return true;
  }
  return false;
}

bool TableReader::next() {
  while (next_row_or_comment()) {
    if (!is_comment_row(cells_, *source_)) {
      header_width_ = header_width_ == 0 ? cells_.size() : header_width_;
      return true;
    }
    const bool is_prose = cells_.front().starts_with("# ") && cells_.size() != header_width_;
    commented_rows_ += header_width_ > 0 && cells_.size() > 1 && !is_prose ? 1 : 0;
  }
  return false;
}

void TableReader::rewind() {
  source_->rewind();
  cells_.clear();
  header_width_ = commented_rows_ = 0;
}

bool TableReader::is_sheet() const {
  return source_->separator() == 0;
}

std::vector<std::string> TableReader::sheets() const {
  return source_->sheets();
}

void TableReader::open_sheet(std::size_t sheet) {
  source_->open_sheet(sheet);
  sheet_place_ = sheet > 0 ? concat("sheet ", sheet + 1, ", ") : "";
  marks_ = {};
  rewind();
}

void TableReader::spread_merged_cells() {
  source_->spread_merged_cells();
  rewind();
}

void TableReader::turn() {
  const auto go_back = [this, start = line()] {
    for (rewind(); next_row_or_comment() && line() < start;) {
    }
  };
  source_->spread_merged_cells();
  go_back();
  const std::vector<std::string> first(cells_.begin(), cells_.end());
  // A separator at the end of each line adds a cell too, but one that is always empty.
  bool has_row_names = false;
  for (const std::size_t stored = stored_cells_; !has_row_names && next() && stored_cells_ == stored + 1;)
    has_row_names = cells_.size() > first.size();
  go_back();
  std::size_t given = 0;
  const auto next_row = [&](std::vector<std::string_view>& cells) {
    if (given++ == 0) {
      cells.assign(has_row_names ? 1 : 0, "");
      cells.insert(cells.end(), first.begin(), first.end());
      return true;
    }
    const bool has_row = next();
    if (has_row && !is_sheet() && stored_cells_ < first.size())
      fail("the row ends early. Check that the file is complete.");
    cells = cells_;
    return has_row;
  };
  source_ = turned_rows(next_row, path_, source_->separator());
  rewind();
}

void TableReader::report_other_sheets(Log& log, const std::vector<std::size_t>& read) {
  const std::vector<std::string> names = sheets();
  std::vector<std::string> others;
  for (std::size_t sheet = 0; sheet < names.size(); ++sheet) {
    open_sheet(sheet);
    if (std::ranges::count(read, sheet) == 0 && next())
      others.push_back(excerpt(names[sheet]));
  }
  if (!others.empty() && !is_described_workbook(names))
    log.warn("unread_sheets",
             concat("Of ", path_.filename().string(), ", these sheets were not read: ", listed(others),
                    ". If they belong to the table, move their rows to the sheet that was."));
}

bool TableReader::seek_header(const std::function<bool()>& is_header, bool in_comments) {
  const std::size_t most = in_comments ? kMostComments : kMostTitleRows;
  for (std::size_t row = 0; row < most && (in_comments ? next_row_or_comment() : next()); ++row) {
    if (in_comments) {
      if (!is_comment_row(cells_, *source_))
        break;
      cells_.front() = trimmed(cells_.front().substr(1));
    }
    if (is_header()) {
      header_width_ = cells_.size();
      commented_rows_ = 0;
      return true;
    }
  }
  rewind();
  return false;
}

bool TableReader::find_header(const std::function<bool()>& is_header) {
  return seek_header(is_header, false) || seek_header(is_header, true);
}

std::optional<std::size_t> TableReader::find_cell(const std::vector<std::string_view>& names) const {
  std::vector<std::string> keys(names.size());
  std::transform(names.begin(), names.end(), keys.begin(), folded);
  for (std::size_t column = 0; column < cells_.size(); ++column) {
    if (std::find(keys.begin(), keys.end(), folded(cells_[column])) != keys.end())
      return column;
  }
  return std::nullopt;
}

void TableReader::note_marks(std::string_view text) {
  const auto is_mark = [](char letter) { return letter == '.' || letter == ','; };
  const auto marks = std::count_if(text.begin(), text.end(), is_mark);
  if (marks == 0) {
    saw_whole_number_ = saw_whole_number_ || text != "0";
    return;
  }
  const std::size_t last = text.find_last_of(".,");
  std::size_t kind = text[last] == '.' ? kPoint : kComma;
  // A mark that occurs twice groups thousands, which leaves the other one for decimals.
  if (text.find(text[last]) != last)
    kind = 1 - kind;
  std::string& example =
      marks == 1 && could_group_thousands(text, last) ? marks_[kind].doubtful : marks_[kind].decimal;
  if (!example.empty())
    return;
  example = text;
  for (const std::size_t mark : {kPoint, kComma}) {
    const MarkUse& other = marks_[1 - mark];
    if (!marks_[mark].doubtful.empty() && !(other.decimal.empty() && other.doubtful.empty()))
      fail(concat("the file has both ", excerpt(marks_[mark].doubtful), " and ",
                  excerpt(other.decimal.empty() ? other.doubtful : other.decimal),
                  ", so a point or comma may mark either decimals or thousands. Save the numbers with one "
                  "decimal mark and no thousands separator."));
  }
}

std::optional<double> TableReader::number(std::size_t column) {
  const std::string_view text = cell(column);
  const auto value = parse_number(text);
  if (value)
    note_marks(text);
  return value;
}

std::vector<double> TableReader::numbers(const std::vector<std::size_t>& columns) {
  std::vector<double> values;
  values.reserve(columns.size());
  for (const std::size_t column : columns) {
    const std::string_view text = cell(column);
    // Once the decimal mark is settled, only a number that is shaped like 1.234 can tell anything new.
    const std::size_t kind = marks_[kPoint].decimal.empty() ? kComma : kPoint;
    const char mark = kind == kPoint ? '.' : ',';
    const bool is_news = marks_[kind].doubtful.empty() && text.size() > 4 && text[text.size() - 4] == mark;
    if (double value = 0; !marks_[kind].decimal.empty() && !is_news && parse_plain_number(text, mark, value))
      values.push_back(value);
    else if (const auto checked = number(column))
      values.push_back(*checked);
    else
      break;
  }
  return values;
}

double TableReader::require_number(std::size_t column, std::string_view what) {
  if (const auto value = number(column))
    return *value;
  fail(concat(what, " in column ", column + 1, " is ", cell(column).empty() ? "empty" : excerpt(cell(column)),
              ", where a number is needed. Correct that cell."));
}

void TableReader::require_clear_decimal_mark() const {
  const MarkUse& use =
      marks_[source_->separator() == ';' && marks_[kComma].doubtful.empty() ? kPoint : kComma];
  if (saw_whole_number_ && !use.doubtful.empty() && use.decimal.empty())
    throw Error(ErrorKind::Parse, path_,
                concat("it is unclear whether the mark in ", excerpt(use.doubtful),
                       " stands for decimals or for thousands. Save the numbers with a decimal point, no "
                       "thousands separator and tabs between them."));
}

void TableReader::report_doubts(Log& log) const {
  if (source_->was_recoded())
    log.note(path_.filename().string() +
             " is not UTF-8 and was read as Windows-1252. If names look wrong, save it as UTF-8.");
  log.tally("commented_rows",
            "Rows that start with # were left out as comments, though they look like data. If a name starts "
            "with #, put it in double quotes or change it.",
            path_, commented_rows_);
}

std::size_t TableReader::line() const {
  return source_->line();
}

std::size_t TableReader::row() const {
  return source_->row();
}

void TableReader::fail(const std::string& message, ErrorKind kind) const {
  throw Error(kind, path_, concat(sheet_place_, source_->line_word(), ' ', line(), ": ", message));
}

}  // namespace multipfa::io
