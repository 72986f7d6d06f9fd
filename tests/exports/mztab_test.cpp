#include <OpenMS/FORMAT/MzTab.h>
#include <OpenMS/FORMAT/MzTabFile.h>
#include <gmock/gmock.h>

#include "exported.h"

namespace multipfa::test {
namespace {

class MzTabExport : public Exported {
 protected:
  using Fields = std::map<std::string, std::string>;

  /// Splits the export, and checks that no cell is empty and that each row is as wide as the header.
  void parse() {
    std::vector<std::string> header;
    for (const std::string& line : split_at(text_of(report::write_mztab), '\n')) {
      const auto cells = split_at(line, '\t');
      EXPECT_THAT(cells, ::testing::Not(::testing::Contains("")));
      if (line.starts_with("MTD")) {
        ASSERT_EQ(cells.size(), 3U);
        metadata_[cells[1]] = cells[2];
      } else if (line.starts_with("SMH")) {
        header = cells;
      } else if (!line.empty()) {
        ASSERT_EQ(cells[0], "SML");
        ASSERT_EQ(cells.size(), header.size());
        Fields& row = rows_.emplace_back();
        for (std::size_t i = 0; i < cells.size(); ++i)
          row[header[i]] = cells[i];
      }
    }
  }

  OpenMS::MzTab loaded() const {
    OpenMS::MzTab table;
    OpenMS::MzTabFile().load(scratch_.write("out.mzTab", text_of(report::write_mztab)).string(), table);
    return table;
  }

  Fields metadata_;
  std::vector<Fields> rows_;
};

TEST_F(MzTabExport, HasEveryFieldThatASummaryOfQuantificationNeeds) {
  parse();
  EXPECT_EQ(metadata_["mzTab-version"], "1.0.0");
  EXPECT_EQ(metadata_["mzTab-mode"], "Summary");
  EXPECT_EQ(metadata_["mzTab-type"], "Quantification");
  EXPECT_EQ(metadata_["ms_run[1]-location"], "file:///data/my%20study.tsv");
  for (const char* key : {"description", "software[1]", "smallmolecule_search_engine_score[1]",
                          "fixed_mod[1]", "variable_mod[1]", "small_molecule-quantification_unit",
                          "study_variable[1]-description", "study_variable[2]-description"})
    EXPECT_TRUE(metadata_.contains(key)) << key;
  ASSERT_EQ(rows_.size(), 2U);
  for (const char* column :
       {"identifier", "chemical_formula", "smiles", "inchi_key", "description", "exp_mass_to_charge",
        "calc_mass_to_charge", "charge", "retention_time", "taxid", "species", "database", "database_version",
        "spectra_ref", "search_engine", "best_search_engine_score[1]", "modifications"})
    EXPECT_TRUE(rows_[0].contains(column)) << column;
  EXPECT_EQ(rows_[1]["smallmolecule_abundance_study_variable[2]"], "6");
  EXPECT_EQ(rows_[1]["smallmolecule_abundance_stdev_study_variable[2]"], "2");
  EXPECT_DOUBLE_EQ(std::stod(rows_[1]["smallmolecule_abundance_std_error_study_variable[2]"]),
                   2 / std::sqrt(3));
}

TEST_F(MzTabExport, DoesNotPassACandidateOffAsAnIdentity) {
  parse();
  EXPECT_EQ(rows_.at(0)["opt_global_candidate"], "glucose");
  EXPECT_EQ(rows_.at(0)["identifier"], "null");
  EXPECT_EQ(rows_.at(0)["description"], "null");
}

TEST_F(MzTabExport, LoadsInOpenMS) {
  const OpenMS::MzTab table = loaded();
  EXPECT_EQ(table.getMetaData().study_variable.at(1).description.get(), "tumour");
  const auto& rows = table.getSmallMoleculeSectionRows();
  ASSERT_EQ(rows.size(), 2U);
  EXPECT_DOUBLE_EQ(rows[1].exp_mass_to_charge.get(), 842.4168);
  EXPECT_DOUBLE_EQ(rows[1].smallmolecule_abundance_study_variable.at(2).get(), 6);
  Fields optional;
  for (const auto& [name, value] : rows[1].opt_)
    optional[name] = value.toCellString();
  EXPECT_EQ(optional["opt_global_z"], "-4.25");
  find_nothing();
  EXPECT_TRUE(loaded().getSmallMoleculeSectionRows().empty());
}

TEST_F(MzTabExport, KeepsNamesAsText) {
  for (const auto& [name, cell] : Fields{{"=1+1", "'=1+1"},
                                         {"\t@x", "' @x"},
                                         {"\"=1\"", "'\"=1\""},
                                         {"NULL", "'NULL"},
                                         {"a\tb\nSML", "a b SML"},
                                         {"</script><b>", "</script><b>"}}) {
    name_classes(name, "control");
    parse();
    EXPECT_EQ(metadata_["study_variable[1]-description"], cell);
    EXPECT_EQ(rows_.back()["opt_global_class"], cell);
    EXPECT_EQ(loaded().getSmallMoleculeSectionRows().size(), 2U);
  }
}

TEST_F(MzTabExport, SaysWhenTheErrorRateDoesNotHold) {
  options_.test.reject_on = stats::RejectOn::Adjusted;
  parse();
  EXPECT_THAT(metadata_["description"], ::testing::HasSubstr("does not hold"));
}

}  // namespace
}  // namespace multipfa::test
