#include "spot_formats.h"

#include <cstring>

#include "multipfa/io/wording.h"
#include "multipfa/io/zip_archive.h"

namespace multipfa::spectra::example {

Members flex_spectrum(const std::string& folder, const std::vector<int>& counts,
                      const std::string& parameters) {
  std::string fid(4 * counts.size(), '\0');
  std::memcpy(fid.data(), counts.data(), fid.size());
  return {{folder + "/fid", fid},
          {folder + "/acqu", io::concat(parameters, "##$TD= ", counts.size(),
                                        "\r\n##$BYTORDA= 0\r\n##$DELAY= 20000\r\n##$DW= 2\r\n",
                                        "##$ML1= 4000000\r\n##$ML2= 400\r\n##$ML3= -0.02\r\n##$POLARI= "
                                        "1\r\n##$AQ_DATE= <2024-03-01T10:00:00>\r\n")}};
}

std::string mzxml_file(const std::string& peaks_attributes, const std::string& base64) {
  return "<?xml version='1.0'?>\n<mzXML><msRun><dataProcessing centroided='1'/><scan num='7' msLevel='1' "
         "peaksCount='2' polarity='-'>"
         "<peaks " +
         peaks_attributes + ">" + base64 +
         "</peaks><scan num='8' msLevel='2' peaksCount='0'><peaks/></scan></scan></msRun></mzXML>";
}

std::string workbook_file(const Members& sheets, const std::string& styles) {
  Members members = {{"xl/styles.xml", "<styleSheet>" + styles + "</styleSheet>"}};
  std::string names;
  std::string relations = "<Relationship Id='s' Type='a/styles' Target='styles.xml'/>";
  for (const auto& [name, rows] : sheets) {
    const std::string id = std::to_string(members.size());
    names += io::concat("<sheet name='", name, "' id='", id, "'/>");
    relations += io::concat("<Relationship Id='", id, "' Target='", id, ".xml'/>");
    members.emplace_back("xl/" + id + ".xml", "<worksheet><sheetData>" + rows + "</sheetData></worksheet>");
  }
  members.emplace_back("xl/workbook.xml", "<workbook><sheets>" + names + "</sheets></workbook>");
  members.emplace_back("xl/_rels/workbook.xml.rels", "<Relationships>" + relations + "</Relationships>");
  return io::zipped(members);
}

std::string sheet_row(const std::vector<std::string>& cells) {
  std::string row = "<row>";
  for (const std::string& cell : cells)
    row += cell.find_first_of("0123456789") == 0 ? "<c><v>" + cell + "</v></c>"
                                                 : "<c t='inlineStr'><is><t>" + cell + "</t></is></c>";
  return row + "</row>";
}

}  // namespace multipfa::spectra::example
