#include "multipfa/io/table_formats.h"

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

std::string workbook_of(std::string_view table, const std::filesystem::path& name) {
  constexpr std::size_t kLetters = 32'767;
  std::string cells;
  std::size_t column = 0;
  std::size_t row = 0;
  for_each_written_cell(table, [&](std::string_view cell, bool ends_row) {
    if (column == kSheetColumns || row == kSheetRows || cell.size() > kLetters)
      throw Error(ErrorKind::CannotWrite, name,
                  "the table is too large for a workbook. End the name with .tsv.");
    ((cells += column == 0 ? "<row>" : "") += sheet_cell(cell)) += ends_row ? "</row>" : "";
    column = ends_row ? 0 : column + 1;
    row += ends_row ? 1 : 0;
  });
  const std::string base = "http://schemas.openxmlformats.org/";
  const std::string main = "xmlns='" + base + "spreadsheetml/2006/main'";
  const std::string office = base + "officeDocument/2006/relationships";
  const auto relation = [&](const char* type, const char* target) {
    return concat("<Relationships xmlns='", base, "package/2006/relationships'><Relationship Id='r1' Type='",
                  office, '/', type, "' Target='", target, "'/></Relationships>");
  };
  const auto part = [](const char* member, const char* type) {
    return concat("<Override PartName='/xl/", member,
                  "' ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.", type,
                  "+xml'/>");
  };
  return zipped(
      {{"[Content_Types].xml",
        concat("<Types xmlns='", base, "package/2006/content-types'><Default Extension='rels' ",
               "ContentType='application/vnd.openxmlformats-package.relationships+xml'/>",
               part("workbook.xml", "sheet.main"), part("worksheets/sheet1.xml", "worksheet"), "</Types>")},
       {"_rels/.rels", relation("officeDocument", "xl/workbook.xml")},
       {"xl/workbook.xml",
        concat("<workbook ", main, " xmlns:r='", office,
               "'><sheets><sheet name='MultiPFA' sheetId='1' r:id='r1'/></sheets></workbook>")},
       {"xl/_rels/workbook.xml.rels", relation("worksheet", "worksheets/sheet1.xml")},
       {"xl/worksheets/sheet1.xml",
        "<worksheet " + main + "><sheetData>" + cells + "</sheetData></worksheet>"}});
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
    out << workbook_of(table.view(), name);
}

}  // namespace multipfa::io
