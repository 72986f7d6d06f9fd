#include <algorithm>
#include <array>
#include <map>
#include <optional>

#include "multipfa/io/error.h"
#include "multipfa/io/limits.h"
#include "multipfa/io/line_reader.h"
#include "multipfa/io/text.h"
#include "multipfa/io/tsv_writer.h"
#include "multipfa/io/wording.h"
#include "row_source.h"

namespace multipfa::io {
namespace {

constexpr std::array kSeparators = {'\t', ';', ','};
/// The separator is judged from so many lines, or so many bytes of long ones.
constexpr std::size_t kSampleLines = 60;
constexpr std::size_t kSampleBytes = std::size_t{256} << 10;
constexpr std::size_t kMostCells = limits::kFeatures + 1000;
/// A longer cell is a quote that was never closed.
constexpr std::size_t kMostLinesInCell = 100;

/// "sep=;", with which Excel is told the separator.
bool names_separator(std::string_view line) {
  return line.size() == 5 && line.starts_with("sep=");
}

/// Follows the quotes of a row, which may go on over several lines.
struct Quotes {
  bool are_open = false;
  bool may_open = true;

  std::size_t count_outside(std::string_view line, char separator) {
    std::size_t count = 0;
    for (const char letter : line) {
      if (letter == '"' && (are_open || may_open))
        are_open = !are_open;
      else if (!are_open && letter != ' ')
        may_open = letter == '\t' || letter == ';' || letter == ',';
      count += !are_open && letter == separator ? 1 : 0;
    }
    return count;
  }
};

/// The row that starts with this line, with the lines that its quoted cells go on in.
std::string whole_row(std::string_view line, LineReader& reader) {
  std::string row(line);
  Quotes quotes;
  for (quotes.count_outside(line, 0); quotes.are_open && row.size() < kSampleBytes;) {
    const auto more = reader.next();
    if (!more)
      break;
    quotes.count_outside(*more, 0);
    (row += '\n') += *more;
  }
  return row;
}

/// The gaps between the words of a line. None where it has a comma that is not within a number, or is one
/// number with spaces between its thousands.
std::size_t count_gaps(std::string_view line) {
  std::size_t gaps = 0;
  bool quoted = false;
  const bool only_numbers = line.find_first_not_of("0123456789,+-eE ") == std::string_view::npos;
  for (std::size_t i = 0; i < line.size(); ++i) {
    quoted = quoted != (line[i] == '"');
    if (!quoted && line[i] == ',' && !(only_numbers && i + 1 < line.size() && line[i + 1] != ' '))
      return 0;
    gaps += !quoted && line[i] == ' ' && i > 0 && line[i - 1] != ' ' ? 1 : 0;
  }
  return gaps == 1 && line.find(' ') < 3 && parse_number(line) ? 0 : gaps;
}

/// How many sampled lines hold a separator, for each number of times that they hold it.
struct SeparatorUse {
  std::map<std::size_t, std::size_t> lines_with_count;
  std::size_t lines = 0;
  std::size_t agreeing_lines = 0;

  void add(std::size_t count) {
    if (count == 0)
      return;
    ++lines;
    agreeing_lines = std::max(agreeing_lines, ++lines_with_count[count]);
  }
};

/// Tabs go before semicolons and those before commas, since the later ones also occur within cells.
char detect_separator(const std::filesystem::path& path) {
  LineReader reader(path);
  std::array<SeparatorUse, kSeparators.size()> uses;
  SeparatorUse spaces;
  std::size_t lines = 0;
  std::size_t bytes = 0;
  bool commas_only_in_numbers = true;
  while (lines < kSampleLines && (bytes < kSampleBytes || lines < 4)) {
    const auto line = reader.next();
    if (!line)
      break;
    if (lines == 0 && names_separator(*line))
      return line->back();
    if (trimmed(*line).empty() || trimmed(*line).front() == '#')
      continue;
    const std::string row = whole_row(*line, reader);
    const std::string_view text = trimmed(row);
    ++lines;
    bytes += row.size();
    for (std::size_t kind = 0; kind < uses.size(); ++kind)
      uses[kind].add(Quotes().count_outside(row, kSeparators[kind]));
    spaces.add(count_gaps(text));
    const auto commas = std::count(text.begin(), text.end(), ',');
    if (commas > 1 || (commas == 1 && text.find_first_not_of("0123456789,") != std::string_view::npos))
      commas_only_in_numbers = false;
  }
  const auto& [tabs, semicolons, commas] = uses;
  if (tabs.lines > 0 && tabs.lines >= std::max(semicolons.agreeing_lines, commas.agreeing_lines))
    return '\t';
  if (semicolons.lines > 0 && semicolons.lines >= commas.agreeing_lines)
    return ';';
  if (2 * spaces.agreeing_lines > lines && spaces.lines > 1)
    return ' ';
  // A single column of numbers with decimal commas has no separator at all.
  return commas_only_in_numbers ? '\t' : ',';
}

class TextRows : public RowSource {
 public:
  explicit TextRows(const std::filesystem::path& path)
      : path_(path), separator_(detect_separator(path)), lines_(std::make_unique<LineReader>(path)) {}

  bool next(std::vector<std::string_view>& cells) override {
    cells.clear();
    auto line = lines_->next();
    if (line && lines_->line() == 1 && names_separator(*line))
      line = lines_->next();
    if (!line)
      return false;
    first_line_ = lines_->line();
    ++row_;
    starts_quoted_ = trimmed(*line).starts_with('"');
    if (separator_ == ' ')
      split_quoted(trimmed(*line), cells);
    else if (line->find('"') == std::string_view::npos)
      split_plain(*line, cells);
    else
      split_quoted(*line, cells);
    return true;
  }

  void rewind() override {
    lines_ = std::make_unique<LineReader>(path_);
    row_ = 0;
  }
  std::size_t row() const override { return row_; }
  std::size_t line() const override { return first_line_; }
  bool starts_quoted() const override { return starts_quoted_; }
  bool was_recoded() const override { return lines_->was_recoded(); }
  char separator() const override { return separator_; }

 private:
  [[noreturn]] void fail(const std::string& message) const {
    throw Error(ErrorKind::Parse, path_, concat("line ", first_line_, ": ", message));
  }

  void add(std::string_view cell, std::vector<std::string_view>& cells) const {
    if (cells.size() == kMostCells)
      fail(concat("there are more columns than the limit of ", limits::kFeatures, " features. Use fewer."));
    if (cell.size() > limits::kCellBytes)
      fail(concat("a cell is longer than the limit of ", limits::kCellBytes >> 20,
                  " MB. Check that this is a table."));
    cells.push_back(cell.starts_with('\'') ? unguard_formula(cell) : cell);
  }

  void split_plain(std::string_view line, std::vector<std::string_view>& cells) const {
    // As a signed char, every byte that could belong to a space is at most ' '.
    const auto is_solid = [](char letter) { return static_cast<signed char>(letter) > ' '; };
    for (std::size_t start = 0; start <= line.size();) {
      const std::size_t end = std::min(line.find(separator_, start), line.size());
      const std::string_view cell = line.substr(start, end - start);
      add(cell.empty() || (is_solid(cell.front()) && is_solid(cell.back())) ? cell : trimmed(cell), cells);
      start = end + 1;
    }
  }

  /// Appends the inside of a quoted cell to `unquoted_`, and returns what follows its closing quote.
  std::string_view read_quoted(std::string_view rest, bool may_span_lines) {
    for (std::size_t lines = 1;;) {
      const std::size_t quote = rest.find('"');
      unquoted_ += rest.substr(0, quote);
      if (quote == std::string_view::npos) {
        if (!may_span_lines)
          return {};
        const auto line = lines_->next();
        if (!line || ++lines > kMostLinesInCell || unquoted_.size() > limits::kLineBytes)
          fail("a quotation mark is opened and not closed. Remove or close it.");
        unquoted_ += '\n';
        rest = *line;
      } else if (rest.substr(quote).starts_with("\"\"")) {
        unquoted_ += '"';
        rest.remove_prefix(quote + 2);
      } else {
        return rest.substr(quote + 1);
      }
    }
  }

  void split_quoted(std::string_view rest, std::vector<std::string_view>& cells) {
    const bool is_comment = trimmed(rest).starts_with('#');
    unquoted_.clear();
    ends_.clear();
    while (ends_.size() <= kMostCells) {
      const std::size_t line_before = lines_->line();
      if (separator_ == ' ')
        rest.remove_prefix(std::min(rest.find_first_not_of(' '), rest.size()));
      if (const std::size_t first = rest.find_first_not_of(' ');
          first != std::string_view::npos && rest[first] == '"')
        rest = read_quoted(rest.substr(first + 1), !is_comment);
      const std::size_t end = rest.find(separator_);
      const std::string_view bare = trimmed(rest.substr(0, end));
      if (!bare.empty() && lines_->line() != line_before)
        fail("a quotation mark is opened and not closed. Remove or close it.");
      ends_.push_back((unquoted_ += bare).size());
      if (end == std::string_view::npos)
        break;
      rest.remove_prefix(end + 1);
    }
    std::size_t start = 0;
    for (const std::size_t end : ends_) {
      add(std::string_view(unquoted_).substr(start, end - start), cells);
      start = end;
    }
  }

  std::filesystem::path path_;
  char separator_;
  std::unique_ptr<LineReader> lines_;
  std::size_t first_line_ = 0;
  std::size_t row_ = 0;
  bool starts_quoted_ = false;
  std::string unquoted_;
  std::vector<std::size_t> ends_;
};

}  // namespace

std::unique_ptr<RowSource> open_text_rows(const std::filesystem::path& path) {
  return std::make_unique<TextRows>(path);
}

}  // namespace multipfa::io
