#include "example_workbook.h"

#include <zip.h>

#include <stdexcept>

namespace multipfa::test {

std::string sheet_xml(const std::vector<std::vector<std::string>>& rows) {
  std::string xml = "<worksheet><sheetData>";
  for (const auto& row : rows) {
    xml += "<row>";
    for (const std::string& cell : row)
      xml += "<c t='inlineStr'><is><t>" + cell + "</t></is></c>";
    xml += "</row>";
  }
  return xml + "</sheetData></worksheet>";
}

ZipMembers workbook_members(const std::string& sheet, const std::string& shared_strings) {
  return {{"xl/workbook.xml",
           "<workbook xmlns:r='r'><sheets><sheet state='hidden' r:id='r1'/><sheet "
           "r:id='r2'/></sheets></workbook>"},
          {"xl/_rels/workbook.xml.rels",
           "<Relationships><Relationship Id='r1' Target='worksheets/sheet1.xml'/>"
           "<Relationship Id='r2' Target='/xl/worksheets/sheet2.xml'/>"
           "<Relationship Id='r3' Type='t/sharedStrings' Target='sharedStrings.xml'/></Relationships>"},
          {"xl/worksheets/sheet1.xml", sheet_xml({{"hidden"}})},
          {"xl/worksheets/sheet2.xml", sheet},
          {"xl/sharedStrings.xml", shared_strings}};
}

std::filesystem::path write_zip(const std::filesystem::path& path, const ZipMembers& members) {
  zip_t* zip = zip_open(path.c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr);
  if (zip == nullptr)
    throw std::runtime_error("cannot create " + path.string());
  for (const auto& [name, bytes] : members) {
    const zip_int64_t index =
        zip_file_add(zip, name.c_str(), zip_source_buffer(zip, bytes.data(), bytes.size(), 0), 0);
    zip_set_file_compression(zip, static_cast<zip_uint64_t>(index), ZIP_CM_DEFLATE, 1);
  }
  if (zip_close(zip) != 0)
    throw std::runtime_error("cannot write " + path.string());
  return path;
}

}  // namespace multipfa::test
