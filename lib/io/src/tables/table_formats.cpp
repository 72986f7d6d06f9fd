#include "multipfa/io/table_formats.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <iomanip>
#include <sstream>

#include "merged_cells.h"
#include "multipfa/io/error.h"
#include "multipfa/io/exact_number.h"
#include "multipfa/io/text.h"
#include "multipfa/io/tsv_writer.h"
#include "multipfa/io/wording.h"
#include "multipfa/io/zip_archive.h"

namespace multipfa::io {
namespace {

/// Hands over each cell as TsvWriter wrote it, with its quotes, and whether it ends its row.
template <typename Take>
void for_each_written_cell(std::string_view table, const Take& take) {
  bool quoted = false;
  for (std::size_t start = 0, end = 0; end < table.size(); ++end) {
    quoted = quoted != (table[end] == '"');
    if (!quoted && (table[end] == '\t' || table[end] == '\n')) {
      take(table.substr(start, end - start), table[end] == '\n');
      start = end + 1;
    }
  }
}

void write_with_commas(std::string_view table, std::ostream& out) {
  for_each_written_cell(table, [&](std::string_view cell, bool ends_row) {
    const char* quote =
        !cell.starts_with('"') && cell.find_first_of(",;") != std::string_view::npos ? "\"" : "";
    out << quote << cell << quote << (ends_row ? '\n' : ',');
  });
}

std::string sheet_cell(std::string_view cell) {
  // A name such as 007 or 1e5 is no number, and would not be written so.
  std::string again;
  if (const auto number = parse_exactly<double>(cell); number && std::isfinite(*number))
    append_number(again, *number);
  if (!cell.empty() && again == cell)
    return concat("<c><v>", cell, "</v></c>");
  std::string markup = R"(<c t="inlineStr"><is><t xml:space="preserve">)";
  const std::string_view text =
      unguard_formula(cell.starts_with('"') ? cell.substr(1, cell.size() - 2) : cell);
  for (std::size_t i = 0; i < text.size(); i += text[i] == '"' ? 2 : 1) {
    const auto letter = static_cast<unsigned char>(text[i]);
    if (letter == '&' || letter == '<' || letter == '>')
      markup += concat("&#", int{letter}, ';');
    else if (letter < ' ' || text.substr(i).starts_with("_x00"))
      markup += concat("_x", std::hex, std::uppercase, std::setfill('0'), std::setw(4), int{letter}, '_');
    else
      markup += text[i];
  }
  return markup + "</t></is></c>";
}

constexpr std::array kDescribedSheets = {"Findings", "MultiPFA", "Columns"};

/// With `fitted`, each column is as wide as its cells. A row of one cell is a sentence, which may run on.
/// The first `hidden` columns are not shown.
std::string sheet_of(std::string_view table, const std::filesystem::path& name, bool fitted,
                     std::size_t hidden = 0) {
  // The most that Excel allows in a cell.
  constexpr std::size_t kLetters = 32'767;
  constexpr std::size_t kWidest = 120;
  std::string cells;
  std::vector<std::size_t> widths;
  std::size_t column = 0;
  std::size_t row = 0;
  for_each_written_cell(table, [&](std::string_view cell, bool ends_row) {
    if (column == kSheetColumns || row == kSheetRows || cell.size() > kLetters)
      throw Error(ErrorKind::CannotWrite, name,
                  "the table is too large for a workbook. End the name with .tsv.");
    ((cells += column == 0 ? "<row>" : "") += fitted && cell.empty() ? "<c/>" : sheet_cell(cell)) +=
        ends_row ? "</row>" : "";
    if (fitted && (column > 0 || !ends_row)) {
      widths.resize(std::max(widths.size(), column + 1));
      widths[column] = std::clamp(cell.size() + 2, widths[column], kWidest);
    }
    column = ends_row ? 0 : column + 1;
    row += ends_row ? 1 : 0;
  });
  std::string columns;
  for (std::size_t i = 0; i < widths.size(); ++i)
    columns += concat("<col min='", i + 1, "' max='", i + 1, "' width='", widths[i], "' customWidth='1'",
                      i < hidden ? " hidden='1'/>" : "/>");
  return (columns.empty() ? "" : "<cols>" + columns + "</cols>") + "<sheetData>" + cells + "</sheetData>";
}

std::vector<std::string> rows_of(std::string_view table) {
  std::vector<std::string> rows(1);
  for_each_written_cell(table, [&](std::string_view cell, bool ends_row) {
    rows.back() += cell;
    if (ends_row)
      rows.emplace_back();
    else
      rows.back() += '\t';
  });
  rows.pop_back();
  return rows;
}

std::string text_of(const std::function<void(std::ostream&)>& write) {
  std::ostringstream text;
  write(text);
  return std::move(text).str();
}

/// Each sheet by its name and its markup.
std::string workbook_of(const std::vector<std::pair<const char*, std::string>>& sheets) {
  const std::string base = "http://schemas.openxmlformats.org/";
  const std::string main = "xmlns='" + base + "spreadsheetml/2006/main'";
  const std::string office = base + "officeDocument/2006/relationships";
  const auto relation = [&](std::size_t id, const char* type, const std::string& target) {
    return concat("<Relationship Id='r", id, "' Type='", office, '/', type, "' Target='", target, "'/>");
  };
  const auto relations = [&](const std::string& list) {
    return concat("<Relationships xmlns='", base, "package/2006/relationships'>", list, "</Relationships>");
  };
  const auto part = [](const std::string& member, const char* type) {
    return concat("<Override PartName='/xl/", member,
                  "' ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.", type,
                  "+xml'/>");
  };
  std::string parts;
  std::string names;
  std::string links;
  std::vector<std::pair<std::string, std::string>> members;
  for (const auto& [name, markup] : sheets) {
    const std::size_t id = members.size() + 1;
    const std::string member = concat("worksheets/sheet", id, ".xml");
    parts += part(member, "worksheet");
    names += concat("<sheet name='", name, "' sheetId='", id, "' r:id='r", id, "'/>");
    links += relation(id, "worksheet", member);
    members.emplace_back("xl/" + member, concat("<worksheet ", main, '>', markup, "</worksheet>"));
  }
  members.insert(members.begin(),
                 {{"[Content_Types].xml",
                   concat("<Types xmlns='", base, "package/2006/content-types'><Default Extension='rels' ",
                          "ContentType='application/vnd.openxmlformats-package.relationships+xml'/>",
                          part("workbook.xml", "sheet.main"), parts, "</Types>")},
                  {"_rels/.rels", relations(relation(1, "officeDocument", "xl/workbook.xml"))},
                  {"xl/workbook.xml", concat("<workbook ", main, " xmlns:r='", office, "'><sheets>", names,
                                             "</sheets></workbook>")},
                  {"xl/_rels/workbook.xml.rels", relations(links)}});
  return zipped(members);
}

}  // namespace

void write_table_as(const std::filesystem::path& name, std::ostream& out,
                    const std::function<void(std::ostream&)>& write) {
  const std::string ending = folded(name.extension().string());
  if (ending != ".csv" && ending != ".xlsx")
    return write(out);
  std::ostringstream table;
  write(table);
  if (ending == ".csv")
    write_with_commas(table.view(), out);
  else
    out << workbook_of({{kDescribedSheets[1], sheet_of(table.view(), name, false)}});
}

void write_described_workbook(const std::filesystem::path& name, std::ostream& out,
                              const std::function<void(std::ostream&)>& findings,
                              const std::function<void(std::ostream&)>& table,
                              const std::function<void(std::ostream&)>& columns) {
  const std::string whole = text_of(table);
  const std::vector<std::string> rows = rows_of(whole);
  const std::vector<std::string> plain = rows_of(text_of(findings));
  // Scripts read the first sheet, so it holds the table too, in columns that a reader does not see.
  std::string first;
  for (std::size_t row = 0; row < rows.size(); ++row)
    first += concat(rows[row], '\t', plain.at(row), '\n');
  const std::size_t hidden = std::ranges::count(rows.at(0), '\t') + 1;
  out << workbook_of({{kDescribedSheets[0], sheet_of(first, name, true, hidden)},
                      {kDescribedSheets[1], sheet_of(whole, name, false)},
                      {kDescribedSheets[2], sheet_of(text_of(columns), name, true)}});
}

bool is_described_workbook(const std::vector<std::string>& sheets) {
  return std::ranges::equal(sheets, kDescribedSheets);
}

}  // namespace multipfa::io
