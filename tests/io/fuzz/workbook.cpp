#include "example_workbook.h"
#include "read_table.h"
#include "support/files.h"

// The input is the XML of one member, since a changed archive would only fail its checksum.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace multipfa::test;
  static const Scratch scratch;
  const std::string xml(data, size);
  ZipMembers members = workbook_members(xml, xml);
  members["xl/styles.xml"] = xml;
  std::string& relations = members["xl/_rels/workbook.xml.rels"];
  relations.insert(relations.rfind('<'), "<Relationship Id='s' Type='t/styles' Target='styles.xml'/>");
  if (xml.starts_with("<Relationships"))
    relations = xml;
  read_every_cell(write_zip(scratch / "book.xlsx", members));
  return 0;
}
