#include <gmock/gmock.h>

#include "workspace.h"

namespace multipfa::test {
namespace {

class Descriptions : public Workspace, public ::testing::WithParamInterface<std::string> {};

TEST_P(Descriptions, TheCtdIsValidAndComplete) {
  const std::string ctd = GetParam() + ".ctd";
  run(GetParam() + " -write_ctd .\nxmllint --nonet --noout --schema /usr/share/openms/SCHEMAS/CTD_0_3.xsd " +
      ctd);
  const auto count = [&](const std::string& condition) {
    return std::stoi(
        run("xmllint --xpath 'count(//*[self::ITEM or self::ITEMLIST][" + condition + "])' " + ctd));
  };
  EXPECT_EQ(count("string-length(@description) < 10"), 0);
  EXPECT_EQ(count(R"(contains(@type, "-file") and not(@supported_formats))"), 0);
  EXPECT_EQ(count(R"(contains(@supported_formats, "*.imzML"))"), 1);
  EXPECT_THAT(read(ctd), ::testing::HasSubstr(R"(category="MultiPFA")"));
}

TEST_P(Descriptions, HelpNamesTheCommonOptionsAndTheManual) {
  const std::string help = run(GetParam() + " --help 2>&1");
  EXPECT_THAT(help,
              ::testing::AllOf(::testing::HasSubstr("  -out"), ::testing::Not(::testing::HasSubstr("stty")),
                               ::testing::ContainsRegex("Full documentation: [^\n]*README.md")));
  EXPECT_LT(std::stoi(run(GetParam() + " --help 2>&1 | grep -c '^  -'")), 25);
  EXPECT_THAT(run("MultiPFA --helphelp 2>&1"), ::testing::HasSubstr("-stats:regression"));
}

INSTANTIATE_TEST_SUITE_P(Tools, Descriptions,
                         ::testing::Values("MultiPFA", "MultiPFAMatrix", "MultiPFALabels", "MultiPFAClassify",
                                           "MultiPFASimulator"),
                         [](const auto& tool) { return tool.param; });

using IniFile = Workspace;

TEST_F(IniFile, CarriesAWholeRunWithNamesOutsideAscii) {
  run("MultiPFASimulator -cohort:features 50 -cohort:markers 3 -cohort:classes gesund Läsion 腫瘍 "
      "-out_matrix größe.tsv\n"
      "MultiPFA -write_ini plain.ini\n"
      R"(sed -e 's/ISO-8859-1/UTF-8/' -e 's/name="baseline" value=""/name="baseline" value="Läsion"/' )"
      R"(-e 's/name="out_summary" value=""/name="out_summary" value="summary.json"/' )"
      R"(-e '/ITEMLIST name="in_matrix"/a <LISTITEM value="größe.tsv"/>' plain.ini >run.ini)"
      "\nMultiPFA -ini run.ini");
  EXPECT_EQ(json("summary.json")["baseline"], "Läsion");
  EXPECT_EQ(json("summary.json")["pairs"][1]["class"], "腫瘍");
}

}  // namespace
}  // namespace multipfa::test
