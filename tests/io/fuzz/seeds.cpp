#include "support/seeds.h"

#include "example_workbook.h"

int main(int argc, char** argv) {
  using namespace multipfa::test;
  using namespace std::string_literals;
  if (argc != 2)
    return 1;
  const std::filesystem::path folder = argv[1];
  write_seeds(folder / "table", {"\uFEFFTitle\n# note\nunit\tclass\n'=a\t1.5e3\n",
                                 "sep=;\r\nclass;v\r\n\"a;\"\"b\r\nc\";1.234,5\r\nM\xFCller;\xA0-2,5\r\n",
                                 "#class,v\ra,\"1,234\"\rb,\u22121\u202F000\r",
                                 "\xFF\xFE"
                                 "a\0\t\0b\0\n\0"s});
  const ZipMembers members = workbook_members(sheet_xml({{"unit", "class"}, {"a", "1,5"}}));
  write_zip(folder / "table" / "workbook", members);
  write_seeds(folder / "workbook",
              {members.at("xl/worksheets/sheet2.xml"), members.at("xl/_rels/workbook.xml.rels"),
               "<x><si><t>class</t><rPh><t>k</t></rPh></si><row r='2'><c r='B2' t='s'><v>0</v></c></row>"
               "<row><c><f>1+1</f><v>2.0</v></c><c r='AA3' t='b'><v>1</v></c></row></x>",
               "<x><numFmt numFmtId='164' formatCode='\"P\"000'/><cellXfs><xf numFmtId='164'/></cellXfs>"
               "<row><c><v>7</v></c><c><v>8</v></c></row><row/><mergeCell ref='B1:C3'/></x>"});
  return 0;
}
