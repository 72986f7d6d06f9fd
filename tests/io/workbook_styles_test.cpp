// Merged cells and number formats, which make a sheet show more than its cells store.

#include <gtest/gtest.h>

#include "example_workbook.h"
#include "multipfa/io/table_reader.h"
#include "multipfa/io/wording.h"
#include "support/errors.h"
#include "support/files.h"

namespace multipfa::io {
namespace {

class StyledSheets : public ::testing::Test {
 protected:
  using Rows = std::vector<std::vector<std::string>>;

  TableReader merged(const Rows& rows, const std::vector<std::string>& ranges) const {
    std::string markup;
    for (const std::string& range : ranges)
      markup += "<mergeCell ref='" + range + "'/>";
    std::string sheet = test::sheet_xml(rows);
    sheet.insert(sheet.rfind('<'), "<mergeCells>" + markup + "</mergeCells>");
    return TableReader(test::write_zip(scratch_ / "book.xlsx", test::workbook_members(sheet)));
  }

  std::string shown(const std::string& format, const std::string& number) const {
    auto members = test::workbook_members(concat("<w><row><c s='1'><v>", number, "</v></c></row></w>"));
    std::string& relations = members["xl/_rels/workbook.xml.rels"];
    relations.insert(relations.rfind('<'), "<Relationship Id='s' Type='t/styles' Target='styles.xml'/>");
    members["xl/styles.xml"] = concat("<s><numFmt numFmtId='164' formatCode='", format,
                                      "'/><cellXfs><xf numFmtId='0'/><xf numFmtId='164'/></cellXfs></s>");
    return rows_of(TableReader(test::write_zip(scratch_ / "book.xlsx", members))).at(0).at(0);
  }

  static Rows rows_of(TableReader&& table) {
    Rows rows;
    while (table.next())
      rows.emplace_back(table.cells().begin(), table.cells().end());
    return rows;
  }

 private:
  test::Scratch scratch_;
};

TEST_F(StyledSheets, AMergedCellHoldsForEachOfItsRows) {
  const Rows rows = {{"file", "class"}, {"a", "tumour"}, {"b"}, {"c"}, {"d", "stroma"}, {"e"}};
  EXPECT_EQ(
      rows_of(merged(rows, {"B5:B6", "B2:B3"})),
      (Rows{{"file", "class"}, {"a", "tumour"}, {"b", "tumour"}, {"c"}, {"d", "stroma"}, {"e", "stroma"}}));
}

TEST_F(StyledSheets, ARowThatIsOnlyTallIsNotRepeated) {
  EXPECT_EQ(rows_of(merged({{"a", "x"}, {}, {"b", "y"}}, {"A1:A2", "B1:B2"})),
            (Rows{{"a", "x"}, {"b", "y"}}));
}

TEST_F(StyledSheets, InAGridItHoldsForItsColumnsTooUnlessItIsATitle) {
  TableReader table = merged({{"Block 1"}, {"p1", "", "p2"}, {"", "", "p3"}}, {"A1:C1", "A2:B3"});
  table.spread_merged_cells();
  EXPECT_EQ(rows_of(std::move(table)), (Rows{{"Block 1"}, {"p1", "p1", "p2"}, {"p1", "p1", "p3"}}));
}

TEST_F(StyledSheets, MergedCellsOutsideTheSheetOrPastTheLimitAreRefused) {
  EXPECT_TRUE(test::refuses([&] { rows_of(merged({{"a"}}, {"B2:A1"})); }, ErrorKind::Corrupt, {"merged"}));
  const auto read_grid = [&] {
    TableReader table = merged({{"a", std::string(1000, 'b')}}, {"B1:XFD1048576"});
    for (table.spread_merged_cells(); table.next();) {
    }
  };
  EXPECT_TRUE(test::refuses(read_grid, ErrorKind::Parse, {"merged", "limit"}));
}

TEST_F(StyledSheets, AnIdIsReadAsItIsShown) {
  EXPECT_EQ(shown("000", "7"), "007");
  EXPECT_EQ(shown("000", "1234"), "1234");
  EXPECT_EQ(shown("\"P\"00", "7"), "P07");
  EXPECT_EQ(shown("00\\-000", "21005"), "21-005");
}

TEST_F(StyledSheets, AQuantityKeepsItsValueWhateverIsShown) {
  for (const char* format : {"General", "0", "0.00", "#,##0", "0%", "0\" mg\"", "0.0E+00"})
    EXPECT_EQ(shown(format, "1234"), "1234") << format;
  EXPECT_EQ(shown("000", "7.25"), "7.25");
}

}  // namespace
}  // namespace multipfa::io
