#include "chemistry.h"

#include <OpenMS/CHEMISTRY/AASequence.h>
#include <OpenMS/CHEMISTRY/Element.h>
#include <OpenMS/CHEMISTRY/ElementDB.h>
#include <gtest/gtest.h>

namespace multipfa::annotate {
namespace {

TEST(Chemistry, ResiduesAgreeWithOpenMS) {
  for (const char letter : std::string("ACDEFGHIJKLMNOPQRSTVWY")) {
    const std::string peptide{'G', letter, 'K'};
    EXPECT_NEAR(peptide_mass(peptide).value_or(0), OpenMS::AASequence::fromString(peptide).getMonoWeight(),
                1e-5)
        << peptide;
  }
  for (const char* unknown : {"", "GXK", "GBK", "gak", "G K"})
    EXPECT_FALSE(peptide_mass(unknown)) << unknown;
}

// OpenMS 2.6 calls the lightest isotope monoisotopic, even iron-54, and its mass of gold is out of date.
TEST(Chemistry, ElementsAgreeWithTheMostAbundantIsotopeInOpenMS) {
  for (const char* element :
       {"H",  "C",  "N",  "O",  "S",  "P",  "Na", "K",  "Cl", "F",  "Br", "I",  "Li", "B", "Mg",
        "Al", "Si", "Ca", "Mn", "Fe", "Co", "Ni", "Cu", "Zn", "As", "Se", "Ag", "Cs", "Pt"}) {
    const auto& isotopes = OpenMS::ElementDB::getInstance()->getElement(element)->getIsotopeDistribution();
    EXPECT_NEAR(formula_mass(element).value_or(0), isotopes.getMostAbundant().getMZ(), 1e-5) << element;
  }
}

TEST(Chemistry, ReadsFormulas) {
  EXPECT_NEAR(formula_mass("C6H12O6").value_or(0), 180.06339, 1e-5);
  EXPECT_NEAR(formula_mass("C6 H12 O6").value_or(0), 180.06339, 1e-5);
  EXPECT_NEAR(formula_mass("(C(H2O))6").value_or(0), 180.06339, 1e-5);
  for (const char* wrong : {"", "6C", "c6h12", "C6H12O6+", "C(H2", "CH)2", "Xx", "C0", "C1234567", "C6 12"})
    EXPECT_FALSE(formula_mass(wrong)) << wrong;
}

TEST(Chemistry, KnowsMatricesAndSolventsByNameAndTheLossOfHydride) {
  const auto gain = [](const char* text) { return parse_ion(text).value_or(Ion()).mz(100) - 100; };
  EXPECT_NEAR(gain("[M+DHB+H]+"), 155.0339, 1e-4);
  EXPECT_NEAR(gain("[M+CHCA+Na]+"), 212.0318, 1e-4);
  EXPECT_NEAR(gain("[M+FA-H]-"), 44.9982, 1e-4);
  EXPECT_NEAR(gain("M+ACN+H"), 42.0338, 1e-4);
  EXPECT_NEAR(gain("[M-H]+"), -1.0084, 1e-4);
  EXPECT_FALSE(parse_ion("[M+DCB+H]+"));
}

TEST(Chemistry, ReadsIonsAsPeopleWriteThem) {
  struct Case {
    const char* text;
    const char* name;
    double mz;
  };
  for (const auto& [text, name, mz] : {Case{"[M+H]+", "[M+H]+", 1001.007276},
                                       {"[M + Na] 1+", "[M+Na]+", 1022.989221},
                                       {"M+K", "[M+K]+", 1038.963158},
                                       {"-H", "[M-H]-", 998.992724},
                                       {"[M\u2212H]\u2212", "[M-H]-", 998.992724},
                                       {"M+Cl", "[M+Cl]-", 1034.969401},
                                       {"M+2H;2+", "[M+2H]2+", 501.007276},
                                       {"[2M-H2O+H]+", "[2M-H2O+H]+", 1982.996712},
                                       {"[M]+", "[M]+", 999.999451}}) {
    const Ion ion = parse_ion(text).value_or(Ion{});
    EXPECT_EQ(ion.name, name);
    EXPECT_NEAR(ion.mz(1000), mz, 1e-6) << text;
    EXPECT_NEAR(ion.mass(mz), 1000, 1e-5) << text;
  }
  for (const char* wrong :
       {"", "M", "[M+H", "[M+H]-", "[M+2H]+", "M+CH3", "[M+Q]+", "[0M+H]+", "sodium", "[M+]+"})
    EXPECT_FALSE(parse_ion(wrong)) << wrong;
}

}  // namespace
}  // namespace multipfa::annotate
