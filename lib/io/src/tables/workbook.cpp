#include "multipfa/io/workbook.h"

#include <charconv>
#include <cmath>
#include <cstdint>
#include <deque>
#include <fstream>
#include <map>
#include <utility>

#include "cell_values.h"
#include "merged_cells.h"
#include "multipfa/io/error.h"
#include "multipfa/io/limits.h"
#include "multipfa/io/text.h"
#include "multipfa/io/tsv_writer.h"
#include "multipfa/io/wording.h"
#include "multipfa/io/zip_archive.h"
#include "row_source.h"

namespace multipfa::io {
namespace {

std::optional<std::size_t> whole_number_in(std::string_view text) {
  std::size_t value = 0;
  const auto parsed = std::from_chars(text.data(), text.data() + text.size(), value);
  return parsed.ec == std::errc() ? std::optional(value) : std::nullopt;
}

/// Streams one member of the archive to a handler.
class ZippedXml {
 public:
  ZippedXml(const ZipArchive& archive, const std::string& member, XmlHandler& handler)
      : member_(archive, member, limits::kDecompressedBytes), xml_(archive.path(), handler) {}

  /// Hands over the next piece; false after the last.
  bool advance() {
    if (finished_)
      return false;
    const std::string_view piece = member_.next_piece();
    finished_ = piece.empty();
    finished_ ? xml_.finish() : xml_.feed(piece);
    return true;
  }

  void read_all() {
    while (advance()) {
    }
  }

 private:
  ZipMember member_;
  XmlReader xml_;
  bool finished_ = false;
};

/// Finds the members that hold the visible sheets, the shared strings and the styles.
struct WorkbookParts : XmlHandler {
  void start(const XmlElement& element) override {
    const std::string_view state = element.attribute("state");
    if (element.name == "sheet" && (state.empty() || state == "visible")) {
      names.emplace_back(element.attribute("name"));
      ids.emplace_back(element.attribute("id"));
    }
    if (element.name == "workbookPr")
      from_1904 = element.attribute("date1904") == "1" || element.attribute("date1904") == "true";
    if (element.name != "Relationship" || element.attribute("TargetMode") == "External")
      return;
    const std::string target(element.attribute("Target"));
    const std::string member = target.starts_with('/') ? target.substr(1) : "xl/" + target;
    members[std::string(element.attribute("Id"))] = member;
    if (element.attribute("Type").ends_with("/sharedStrings"))
      strings = member;
    if (element.attribute("Type").ends_with("/styles"))
      styles = member;
  }

  std::vector<std::string> names;
  std::vector<std::string> ids;
  std::map<std::string, std::string> members;
  std::string strings;
  std::string styles;
  bool from_1904 = false;
};

/// Collects the text of cells, without formulas and phonetic hints.
class CellText : public XmlHandler {
 public:
  void start(const XmlElement& element) override {
    in_hint_ = in_hint_ || element.name == "rPh";
    in_text_ = !in_hint_ && (element.name == "t" || element.name == "v");
  }
  void end(std::string_view name) override {
    in_hint_ = in_hint_ && name != "rPh";
    in_text_ = false;
  }
  void text(std::string_view piece) override {
    if (in_text_)
      text_ += piece;
  }

 protected:
  std::string text_;

 private:
  bool in_text_ = false;
  bool in_hint_ = false;
};

class SharedStrings : public CellText {
 public:
  void end(std::string_view name) override {
    CellText::end(name);
    if (name == "si")
      starts_.push_back(static_cast<std::uint32_t>(text_.size()));
  }

  std::optional<std::string_view> at(std::optional<std::size_t> index) const {
    if (!index || *index >= starts_.size() - 1)
      return std::nullopt;
    return std::string_view(text_).substr(starts_[*index], starts_[*index + 1] - starts_[*index]);
  }

 private:
  std::deque<std::uint32_t> starts_{0};
};

struct SheetRow {
  struct Cell {
    std::size_t column = 0;
    std::string own;
    std::string_view shared;
  };

  std::size_t number = 0;
  std::vector<Cell> cells;
};

class SheetCells : public CellText {
 public:
  SheetCells(const std::filesystem::path& path, const SharedStrings& strings, const NumberStyles& styles,
             bool from_1904)
      : path_(path), strings_(strings), styles_(styles), from_1904_(from_1904) {}

  void start(const XmlElement& element) override {
    CellText::start(element);
    if (element.name == "row") {
      row_ = {whole_number_in(element.attribute("r")).value_or(row_.number + 1), {}};
      column_ = 0;
      if (++rows_ > kSheetRows)
        fail("there are more rows than a sheet can have");
    } else if (element.name == "c") {
      const std::size_t stated = column_of_reference(element.attribute("r"));
      if (column_ >= kSheetColumns || stated > kSheetColumns || (stated > 0 && stated <= column_))
        fail("a cell is out of order or past the last column");
      column_ = stated > 0 ? stated : column_ + 1;
      type_ = element.attribute("t");
      style_ = whole_number_in(element.attribute("s")).value_or(0);
      text_.clear();
    }
  }

  void end(std::string_view name) override {
    CellText::end(name);
    if (name == "c" && column_ > 0 && !text_.empty())
      add_cell();
    if (name == "row")
      complete.push_back({row_.number, std::move(row_.cells)});
  }

  std::deque<SheetRow> complete;

 private:
  [[noreturn]] void fail(std::string_view cause) const {
    throw Error(ErrorKind::Corrupt, path_,
                concat("row ", row_.number, ": ", cause, ". Save the workbook again."));
  }

  void add_cell() {
    SheetRow::Cell& cell = row_.cells.emplace_back();
    cell.column = column_ - 1;
    const double number = type_.empty() || type_ == "n" ? parse_number(text_).value_or(NAN) : NAN;
    if (std::string shown = styles_.text_of(number, style_, from_1904_); !shown.empty()) {
      cell.own = std::move(shown);
    } else if (type_ == "s") {
      const auto shared = strings_.at(whole_number_in(text_));
      if (!shared)
        fail("a cell refers to text that is missing");
      if ((shared_bytes_ += shared->size()) > limits::kDecompressedBytes)
        fail(concat("the cells hold more text than the limit of ", limits::kDecompressedBytes >> 20, " MB"));
      cell.shared = *shared;
    } else if (type_ == "b") {
      cell.shared = text_ == "0" ? "FALSE" : "TRUE";
    } else if (!std::isnan(number) && text_.find('.') != std::string::npos) {
      // As the user sees it: 0.1 for 0.10000000000000001, and 3 for 3.0.
      append_number(cell.own, number);
    } else {
      cell.own = text_;
    }
    if (const std::string_view text = cell.own.empty() ? cell.shared : cell.own;
        text.find("_x00") != std::string_view::npos) {
      cell.own = without_escapes(text);
      cell.shared = "";
    }
    if (cell.own.size() + cell.shared.size() > limits::kCellBytes)
      fail(concat("a cell is longer than the limit of ", limits::kCellBytes >> 20, " MB"));
    text_.clear();
  }

  const std::filesystem::path& path_;
  const SharedStrings& strings_;
  const NumberStyles& styles_;
  bool from_1904_;
  std::size_t style_ = 0;
  SheetRow row_;
  std::size_t rows_ = 0;
  /// A long text that many cells share would get past the limit on the unpacked size.
  std::size_t shared_bytes_ = 0;
  std::size_t column_ = 0;
  std::string type_;
};

/// Far quicker than parsing, which a sheet without merged cells is thus spared a second time.
bool mentions_merged_cells(const ZipArchive& archive, const std::string& sheet) {
  constexpr std::string_view kName = "mergeCell";
  ZipMember member(archive, sheet, limits::kDecompressedBytes);
  std::string seen;
  for (std::string_view piece = member.next_piece(); !piece.empty(); piece = member.next_piece()) {
    if ((seen += piece).find(kName) != std::string::npos)
      return true;
    seen.erase(0, seen.size() - std::min(seen.size(), kName.size()));
  }
  return false;
}

class WorkbookRows : public RowSource {
 public:
  explicit WorkbookRows(const std::filesystem::path& path) : path_(path), archive_(path) {
    if (!archive_.has("xl/workbook.xml"))
      throw Error(ErrorKind::Parse, path,
                  "this zip archive is no .xlsx. Unpack it, or save the sheet as .xlsx or CSV.");
    ZippedXml(archive_, "xl/workbook.xml", parts_).read_all();
    ZippedXml(archive_, "xl/_rels/workbook.xml.rels", parts_).read_all();
    if (!parts_.strings.empty() && archive_.has(parts_.strings))
      ZippedXml(archive_, parts_.strings, strings_).read_all();
    if (!parts_.styles.empty() && archive_.has(parts_.styles))
      ZippedXml(archive_, parts_.styles, styles_).read_all();
  }

  bool next(std::vector<std::string_view>& cells) override {
    cells.clear();
    if (!xml_)
      start_sheet();
    while (sheet_->complete.empty() && xml_->advance()) {
    }
    const bool is_stored = !sheet_->complete.empty() && sheet_->complete.front().number <= row_.number + 1;
    if (!is_stored && merged_->reaches(row_.number + 1)) {
      row_ = {row_.number + 1, {}};
    } else if (sheet_->complete.empty()) {
      return false;
    } else {
      row_ = std::move(sheet_->complete.front());
      sheet_->complete.pop_front();
    }
    for (const SheetRow::Cell& cell : row_.cells) {
      cells.resize(cell.column + 1, "");
      cells.back() = unguard_formula(trimmed(cell.own.empty() ? cell.shared : std::string_view(cell.own)));
    }
    merged_->fill(row_.number, cells);
    return true;
  }

  void rewind() override { xml_.reset(); }
  void spread_merged_cells() override { across_ = true; }
  std::vector<std::string> sheets() const override { return parts_.names; }
  void open_sheet(std::size_t sheet) override {
    if (std::exchange(open_, sheet) != sheet)
      merged_.reset();
  }
  std::size_t line() const override { return row_.number; }

 private:
  void start_sheet() {
    const std::string& member = parts_.members[open_ < parts_.ids.size() ? parts_.ids[open_] : ""];
    if (!merged_) {
      merged_ = std::make_unique<MergedCells>(path_);
      if (mentions_merged_cells(archive_, member))
        ZippedXml(archive_, member, *merged_).read_all();
    }
    merged_->rewind(across_);
    row_ = {};
    sheet_ = std::make_unique<SheetCells>(path_, strings_, styles_, parts_.from_1904);
    xml_ = std::make_unique<ZippedXml>(archive_, member, *sheet_);
  }

  std::filesystem::path path_;
  ZipArchive archive_;
  WorkbookParts parts_;
  SharedStrings strings_;
  NumberStyles styles_;
  std::size_t open_ = 0;
  std::unique_ptr<MergedCells> merged_;
  bool across_ = false;
  std::unique_ptr<SheetCells> sheet_;
  std::unique_ptr<ZippedXml> xml_;
  SheetRow row_;
};

}  // namespace

bool is_workbook(const std::filesystem::path& path) {
  require_input(path);
  std::string start(4, '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), 4);
  return start == "PK\x03\x04";
}

std::unique_ptr<RowSource> open_workbook_rows(const std::filesystem::path& path) {
  return std::make_unique<WorkbookRows>(path);
}

}  // namespace multipfa::io
