#include "multipfa/io/table_reader.h"

#include <gtest/gtest.h>

#include <random>
#include <sstream>

#include "example_workbook.h"
#include "multipfa/io/limits.h"
#include "multipfa/io/tsv_writer.h"
#include "support/errors.h"
#include "support/files.h"

namespace multipfa::io {
namespace {

using Cells = std::vector<std::vector<std::string>>;

class Tables : public ::testing::Test {
 protected:
  static Cells cells_in(const std::filesystem::path& path) {
    TableReader table(path);
    table.find_header([&] { return table.find_cell({"unit"}).has_value(); });
    Cells rows;
    while (table.next())
      rows.emplace_back(table.cells().begin(), table.cells().end());
    return rows;
  }

  Cells cells_of(std::string_view bytes) const { return cells_in(scratch.write("table.txt", bytes)); }

  std::vector<double> numbers_of(std::string_view bytes) const {
    TableReader table(scratch.write("table.txt", bytes));
    std::vector<double> numbers;
    while (table.next())
      numbers.push_back(table.require_number(table.cells().size() - 1, "the value"));
    table.require_clear_decimal_mark();
    return numbers;
  }

  Cells cells_of_sheet(const std::string& sheet, const std::string& strings = "<sst/>") const {
    return cells_in(test::write_zip(scratch / "book.csv", test::workbook_members(sheet, strings)));
  }

  test::Scratch scratch;
};

std::string utf16_bytes(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit & 0xFF);
    bytes += static_cast<char>(big_endian ? unit & 0xFF : unit >> 8);
  }
  return bytes;
}

TEST_F(Tables, GiveTheSameCellsHoweverTheyWereSaved) {
  const std::vector<std::string> forms = {
      "unit\tclass\nM\u00FCller\u20AC\ta\nb\tc\n",
      "\uFEFFunit,class\r\nM\u00FCller\u20AC,a\r\nb,c",
      "unit;class\rM\xFCller\x80;a\rb;c\r\x1A",
      "sep=;\n\"unit\";\"class\"\n\"M\u00FCller\u20AC\" ; \"a\"\nb;c;;\n",
      "Study; first, of two\n\n# a \"note\n UNIT \t Class\n\t\n M\u00FCller\u20AC\u00A0\ta\n# more\nb\tc\n",
      "\"# saved, by Excel\",\n#unit,class\nM\u00FCller\u20AC,a\n,\nb,c\n",
      utf16_bytes(u"\uFEFFunit\tclass\r\nM\u00FCller\u20AC\ta\r\nb\tc\r\n", false),
      utf16_bytes(u"\uFEFFunit\tclass\nM\u00FCller\u20AC\ta\nb\tc\n", true),
      utf16_bytes(u"unit\tclass\nM\u00FCller\u20AC\ta\nb\tc\n", false)};
  for (const std::string& form : forms)
    EXPECT_EQ(cells_of(form), (Cells{{"M\u00FCller\u20AC", "a"}, {"b", "c"}})) << form;
}

TEST_F(Tables, TellSeparatorsFromMarksWithinCells) {
  EXPECT_EQ(cells_of("unit,note\na,x;y\nb,u;v\n"), (Cells{{"a", "x;y"}, {"b", "u;v"}}));
  EXPECT_EQ(cells_of("Study, 2\nunit;1,5;2,5\na;0,1;0,2\n"), (Cells{{"a", "0,1", "0,2"}}));
  EXPECT_EQ(cells_of("unit\n885,549\n760,5\n"), (Cells{{"885,549"}, {"760,5"}}));
}

TEST_F(Tables, ReadBackWhatTheWriterWrote) {
  std::mt19937 random(1);
  const std::string letters = "ab \t\n\"'#=-,;";
  Cells rows(3000, std::vector<std::string>(3));
  std::ostringstream out;
  TsvWriter writer(out);
  writer.text("unit").text("b").text("c").end_row();
  for (auto& row : rows) {
    for (std::string& cell : row) {
      // The separator is told from the first rows, which must look like a table.
      for (std::size_t length = 1 + random() % 20; length > 0; --length)
        cell += letters[random() % (&row < &rows[100] ? 2 : letters.size())];
      writer.text(cell);
    }
    writer.end_row();
  }
  EXPECT_EQ(cells_of(out.str()), rows);
}

TEST_F(Tables, KeepLettersAndLineEndsThatStraddleAChunk) {
  for (std::size_t length = 32'760; length < 32'770; ++length) {
    const std::u16string text = u"\uFEFF" + std::u16string(length, u'a') + u"\U0001F42D\r\nb";
    TableReader table(scratch.write("long.txt", utf16_bytes(text, false)));
    ASSERT_TRUE(table.next());
    EXPECT_EQ(table.cell(0).substr(length), "\U0001F42D");
    ASSERT_TRUE(table.next());
    EXPECT_EQ(table.line(), 2U);
  }
}

TEST_F(Tables, RefuseNumbersThatCouldBeReadTwoWays) {
  EXPECT_EQ(numbers_of("a;1,234\nb;0,5\nc;7\n"), (std::vector{1.234, 0.5, 7.0}));
  EXPECT_EQ(numbers_of("a\t1.234\nb\t7\n"), (std::vector{1.234, 7.0}));
  for (const char* text : {"a\t1,234\nb\t0.5\n", "a;0,5\nb;1.234\n", "a\t987\nb\t1,234\n", "a;987\nb;1.234\n",
                           "a\t1,234,567\nb\t1,234\n"})
    EXPECT_TRUE(test::refuses([&] { numbers_of(text); }, ErrorKind::Parse, {"thousands"})) << text;
  EXPECT_TRUE(test::refuses([&] { numbers_of("a\t1\n\n#\nb\tx\n"); }, ErrorKind::Parse, {"line 4", "'x'"}));
}

TEST_F(Tables, WarnOfDataBehindACommentSign) {
  TableReader table(scratch.write("t.tsv", "unit\tclass\n# a note\n#12\ta\nb\tc\n"));
  while (table.next()) {
  }
  Log log;
  table.report_doubts(log);
  ASSERT_TRUE(log.has_warning("commented_rows"));
  EXPECT_NE(log.warnings().front().text.find("Count: 1,"), std::string::npos);
}

TEST_F(Tables, KeepUtf8BesideAStrayByteAndSaySo) {
  TableReader table(scratch.write("t.csv", "b\u00F6s,caf\xE9,\xED\xA0\x80!\n"));
  ASSERT_TRUE(table.next());
  EXPECT_EQ(table.cells(), (std::vector<std::string_view>{"b\u00F6s", "caf\u00E9", "\u00ED\u00A0\u20AC!"}));
  Log log;
  table.report_doubts(log);
  EXPECT_NE(log.notes().at(0).find("Windows-1252"), std::string::npos);
}

TEST_F(Tables, DoNotTakeAFailedFormulaForAComment) {
  EXPECT_EQ(cells_of("unit,class\n#REF!,a\n"), (Cells{{"#REF!", "a"}}));
}

TEST_F(Tables, RefuseWhatIsNoTable) {
  EXPECT_TRUE(
      test::refuses([&] { cells_of("a,b\n\"c,d\ne,f\n"); }, ErrorKind::Parse, {"line 2", "quotation"}));
  EXPECT_TRUE(
      test::refuses([&] { cells_of("a,b\n\"c,d\n\"e\",f\n"); }, ErrorKind::Parse, {"line 2", "quotation"}));
  EXPECT_TRUE(
      test::refuses([&] { cells_of(std::string("binary\0data", 11)); }, ErrorKind::Parse, {"not a text"}));
  EXPECT_TRUE(test::refuses([&] { cells_of("\xD0\xCF\x11\xE0"); }, ErrorKind::Parse, {"Excel"}));
  EXPECT_TRUE(test::refuses([&] { cells_of(""); }, ErrorKind::Empty, {"table.txt"}));
}

TEST_F(Tables, StopAtTheLimits) {
  EXPECT_TRUE(test::refuses([&] { cells_of(std::string(limits::kCellBytes + 1, 'a')); }, ErrorKind::Parse,
                            {"cell", "limit"}));
  EXPECT_TRUE(test::refuses([&] { cells_of(std::string(limits::kLineBytes + 1, 'a')); }, ErrorKind::Parse,
                            {"line 1", "limit"}));
  EXPECT_TRUE(test::refuses([&] { cells_of(std::string(2 * limits::kFeatures, ';')); }, ErrorKind::Parse,
                            {"columns", "limit"}));
}

TEST_F(Tables, ComeFromTheFirstVisibleSheetOfAWorkbook) {
  const std::string strings =
      "<sst><si><t>unit</t></si><si><r><t>a &amp;</t></r><r><t> b</t></r><rPh><t>hint</t></rPh></si></sst>";
  const std::string sheet =
      "<x:worksheet xmlns:x='x'><x:row r='3'><x:c r='A3' t='s'><x:v>0</x:v></x:c></x:row><x:row r='4'/>"
      "<x:row r='7'><x:c r='A7' t='s'><x:v>1</x:v></x:c><x:c "
      "r='C7'><x:f>1/10</x:f><x:v>0.10000000000000001</x:v></x:c>"
      "<x:c t='b'><x:v>1</x:v></x:c><x:c r='E7' s='1'/></x:row></x:worksheet>";
  EXPECT_EQ(cells_of_sheet(sheet, strings), (Cells{{"a & b", "", "0.1", "TRUE"}}));
}

TEST_F(Tables, RefuseADamagedWorkbook) {
  EXPECT_TRUE(test::refuses([&] { cells_of_sheet("<w><row><c t='s'><v>9</v></c></row></w>"); },
                            ErrorKind::Corrupt, {"missing"}));
  EXPECT_TRUE(test::refuses([&] { cells_of_sheet("<w><row><c r='ZZZZ1'/></row></w>"); }, ErrorKind::Corrupt,
                            {"column"}));
  EXPECT_TRUE(test::refuses([&] { cells_of_sheet("<w><row>"); }, ErrorKind::Corrupt, {"cut short"}));
  const std::string whole = test::read_file(scratch / "book.csv");
  EXPECT_TRUE(
      test::refuses([&] { cells_of(whole.substr(0, whole.size() / 2)); }, ErrorKind::Corrupt, {"cut short"}));
  EXPECT_TRUE(test::refuses(
      [&] {
        cells_in(test::write_zip(scratch / "a.zip", {{"a.csv", "a"}}));
      },
      ErrorKind::Parse, {"no .xlsx"}));
}

TEST_F(Tables, NeverFollowAnEntityInAWorkbook) {
  const std::string other = scratch.write("other.txt", "text").string();
  const std::string sheet = "<!DOCTYPE w [<!ENTITY e SYSTEM '" + other + "'>]>" + test::sheet_xml({{"&e;"}});
  EXPECT_TRUE(test::refuses([&] { cells_of_sheet(sheet); }, ErrorKind::Parse, {"DOCTYPE"}));
}

TEST_F(Tables, StopAtTheLimitsOfAWorkbook) {
  std::string nested;
  std::string row = "<w><row>";
  for (int repeat = 0; repeat < 300; ++repeat) {
    nested += "<a>";
    row += "<c t='s'><v>0</v></c>";
  }
  const std::string megabyte(std::size_t{1} << 20, 'a');
  EXPECT_TRUE(test::refuses([&] { cells_of_sheet(test::sheet_xml({{megabyte + "a"}})); }, ErrorKind::Corrupt,
                            {"cell", "limit"}));
  EXPECT_TRUE(test::refuses([&] { cells_of_sheet(nested); }, ErrorKind::Parse, {"nested", "limit"}));
  EXPECT_TRUE(test::refuses([&] { cells_of_sheet("<w a='" + megabyte + megabyte); }, ErrorKind::Parse,
                            {"tag", "limit"}));
  EXPECT_TRUE(test::refuses(
      [&] { cells_of_sheet(row + "</row></w>", "<sst><si><t>" + megabyte + "</t></si></sst>"); },
      ErrorKind::Corrupt, {"limit"}));
  EXPECT_TRUE(test::refuses([&] { cells_of_sheet(std::string(limits::kDecompressedBytes + 1, ' ')); },
                            ErrorKind::Parse, {"unpacks", "limit"}));
}

}  // namespace
}  // namespace multipfa::io
