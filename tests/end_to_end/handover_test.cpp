#include <gmock/gmock.h>

#include <set>

#include "workspace.h"

namespace multipfa::test {
namespace {

using Handover = Workspace;

TEST_F(Handover, TheWorkbookHasFindingsTheTableAndEveryColumnExplained) {
  write("sheets.py", R"(import zipfile, xml.etree.ElementTree as tree
book = zipfile.ZipFile('list.xlsx')
print(*(sheet.get('name') for sheet in tree.parse(book.open('xl/workbook.xml')).findall('.//{*}sheet')))
for n in '123':
    rows = tree.parse(book.open(f'xl/worksheets/sheet{n}.xml')).findall('.//{*}row')
    rows = [[''.join(cell.itertext()) for cell in row] for row in rows]
    with open(f'sheet{n}.tsv', 'w') as out:
        print(*('\t'.join(row) for row in rows if len(row) > 1), sep='\n', file=out)
    with open(f'sheet{n}.txt', 'w') as out:
        print(*(row[0] for row in rows if len(row) == 1), file=out)
)");
  run("MultiPFASimulator -out a.imzML -out_labels labels.tsv -cohort:units 8 -cohort:pixels 2\n"
      "for list in list.tsv list.xlsx; do\n"
      "MultiPFA -in a.imzML -in_labels labels.tsv -stats:shuffles 0 -out_molecules $list -out_summary "
      "s.json\ndone");
  EXPECT_EQ(run("/usr/bin/python3 sheets.py"), "Findings MultiPFA Columns\n");
  expect_same_tables("list.tsv", "sheet2.tsv", 0);
  const Table list = table("list.tsv");
  const Table findings = table("sheet1.tsv");
  ASSERT_EQ(findings.rows.size(), list.rows.size());
  ASSERT_GT(list.rows.size(), 10U);
  EXPECT_EQ(findings.header.back(), json("s.json")["verdict"]["text"]);
  for (std::size_t i = 0; i < list.rows.size(); ++i) {
    // As a script that was written for the single sheet of 1.1.0 reads them.
    for (const auto& [column, cell] : list.rows[i])
      EXPECT_EQ(findings.rows[i].at(column), cell) << column;
    EXPECT_EQ(findings.rows[i].at("Higher in"),
              list.rows[i].at(number(list.rows[i], "z") > 0 ? "class" : "baseline"));
    if (list.rows[i].at("adjusted_log2_fold_change") != "NA") {
      EXPECT_NEAR(std::log2(number(findings.rows[i], "Times as high")),
                  std::abs(number(list.rows[i], "adjusted_log2_fold_change")), 0.075);
    }
  }
  EXPECT_EQ(run("tail -n +2 sheet3.tsv | cut -f 1 | paste -s"), run("head -n 1 list.tsv"));

  run("for list in tsv xlsx; do MultiPFAMatrix -in a.imzML -in_labels labels.tsv -in_masses list.$list "
      "-out from_$list.tsv -out_summary s.json; done");
  expect_same_tables("from_tsv.tsv", "from_xlsx.tsv", 0);
  EXPECT_FALSE(warned("s.json", "unread_sheets"));
}

TEST_F(Handover, PrecursorsAreTheLightestPeaksOnce) {
  run("MultiPFASimulator -out a.imzML -out_labels labels.tsv -out_truth truth.tsv -cohort:pixels 2");
  for (const std::string level : {"molecule", "feature"}) {
    run("MultiPFA -in a.imzML -in_labels labels.tsv -stats:shuffles 0 -stats:pairs all -out_precursors "
        "ms2.tsv -stats:level " +
        level);
    std::set<double> masses;
    for (const Table::Row& row : table("ms2.tsv").rows)
      EXPECT_TRUE(masses.insert(number(row, "mz")).second);
    std::array<int, 2> listed{};
    for (const Table::Row& peak : table("truth.tsv").rows)
      listed.at(peak.at("isotope") == "0" ? 0 : 1) +=
          masses.lower_bound(number(peak, "mz") - 0.2) != masses.lower_bound(number(peak, "mz") + 0.2) ? 1
                                                                                                       : 0;
    EXPECT_GE(listed[0], 18) << level;
    EXPECT_LE(listed[1], 2) << level;
  }
}

TEST_F(Handover, ATableOfPixelsHasTheirFileAndPlace) {
  run("MultiPFASimulator -out a.imzML -out_labels labels.tsv -cohort:units 3 -cohort:pixels 2\n"
      "MultiPFAMatrix -in a.imzML -in_labels labels.tsv -labels:pixels_as_units -out m.tsv\n"
      "MultiPFA -in_matrix m.tsv -stats:shuffles 0 -out_matrix again.tsv");
  const Table pixels = table("m.tsv");
  ASSERT_EQ(pixels.rows.size(), 18U);
  for (const Table::Row& row : pixels.rows)
    EXPECT_EQ(row.at("unit"), row.at("file") + ":x" + row.at("x") + "_y" + row.at("y"));
  expect_same_tables("m.tsv", "again.tsv", 0);
}

}  // namespace
}  // namespace multipfa::test
