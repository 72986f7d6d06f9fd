#include <gmock/gmock.h>

#include "matrices.h"
#include "samples.h"
#include "support/errors.h"
#include "support/files.h"

namespace multipfa::test {
namespace {

using annotate::ReferenceOptions;
using io::ErrorKind;
using ::testing::ElementsAre;

class Candidates : public ::testing::Test {
 protected:
  using Source = std::filesystem::path ReferenceOptions::*;

  ReferenceOptions from(Source source, std::string_view bytes) const {
    ReferenceOptions options;
    options.*source = scratch_.write("source", bytes);
    return options;
  }

  ::testing::AssertionResult refused(Source source, std::string_view bytes, ErrorKind kind,
                                     std::string_view cause) {
    return refuses([&] { annotate::load_references(from(source, bytes), log_); }, kind, {"source", cause});
  }

  static std::string closest(double mz, const ReferenceOptions& options,
                             const annotate::AnnotateOptions& how = {}) {
    const auto candidates = annotate_one(mz, 0.002, options, how).candidates;
    return candidates.empty() ? "" : candidates[0].name + ' ' + candidates[0].ion;
  }

  Scratch scratch_;
  io::Log log_;
};

TEST_F(Candidates, ComeFromADigestWithEveryProteinAndNoDecoy) {
  const auto annotation = annotate_one(842.5136, 0.01, from(&ReferenceOptions::fasta, kSampleFasta));
  ASSERT_EQ(annotation.candidate_count, 1U);
  EXPECT_EQ(annotation.candidates[0].name, "VATVSLPR");
  EXPECT_THAT(annotation.candidates[0].proteins, ElementsAre("TWO", "sp|P1|ONE"));
  EXPECT_NEAR(annotation.candidates[0].error_ppm, 5, 0.1);
  EXPECT_FALSE(annotation.weak_evidence);
}

TEST_F(Candidates, NeverComeFromADecoyHoweverItIsMarked) {
  const auto found_in = [&](const std::string& name) {
    return closest(803.4080, from(&ReferenceOptions::fasta, ">P0\nGGGGGGK\n>" + name + "\nSAMPLER\n"));
  };
  for (const char* decoy : {"XXX_P1", "random_P1", "P1_rev", "P1_DECOY"})
    EXPECT_EQ(found_in(decoy), "") << decoy;
  EXPECT_EQ(found_in("sp|P04618|REV_HV1B1"), "SAMPLER [M+H]+");
}

TEST_F(Candidates, ATotalIsNoCompoundAndAPlainMassIsQueried) {
  const auto options = from(&ReferenceOptions::mass_table, "name,mass\none,900\nTotal,1900\n");
  EXPECT_EQ(closest(901.0073, options), "one [M+H]+");
  EXPECT_EQ(closest(1901.0073, options), "");
  annotate::load_references(options, log_);
  EXPECT_TRUE(log_.has_warning("ambiguous_mass"));
}

TEST_F(Candidates, FollowTheDigestOptions) {
  auto options = from(&ReferenceOptions::fasta, kSampleFasta);
  EXPECT_EQ(closest(803.4080, options), "SAMPLER [M+H]+");
  EXPECT_EQ(closest(1198.6902, options), "GGGGKVATVSLPR [M+H]+");
  options.missed_cleavages = 0;
  EXPECT_EQ(closest(1198.6902, options), "");
  options.enzyme = "Arg-C";
  EXPECT_EQ(closest(1198.6902, options), "GGGGKVATVSLPR [M+H]+");
  options.enzyme = "Tripsin";
  EXPECT_TRUE(refuses([&] { annotate::load_references(options, log_); }, ErrorKind::IllegalParameter,
                      {"Tripsin", "Trypsin"}));
}

TEST_F(Candidates, ComeFromTheBestHitsWithTheirModifications) {
  auto options = from(&ReferenceOptions::identifications, kSampleIdXml);
  EXPECT_EQ(closest(819.4029, options), "SAM(Oxidation)PLER [M+H]+");
  options.fasta = scratch_.write("proteins.fasta", kSampleFasta);
  const auto annotation = annotate_one(842.51, 0.01, options);
  ASSERT_EQ(annotation.candidate_count, 1U);
  EXPECT_THAT(annotation.candidates[0].proteins, ElementsAre("A&B", "TWO", "sp|P1|ONE"));
}

TEST_F(Candidates, ComeFromAMassTableWithAdducts) {
  auto options = from(&ReferenceOptions::mass_table, kSampleMassTable);
  EXPECT_EQ(closest(760.5851, options), "PC 34:1 [M+H]+");
  EXPECT_EQ(closest(798.5410, options), "PC 34:1 [M+K]+");
  EXPECT_EQ(closest(1296.6848, options), "standard ");
  EXPECT_EQ(closest(383.1160, options), "glucose [2M+Na]+");
  EXPECT_EQ(closest(181.0707, options), "");
  EXPECT_EQ(closest(530.7880, options), "bradykinin [M+2H]2+");
  EXPECT_EQ(closest(794.5472, options, {{}, spectra::Polarity::Negative}), "PC 34:1 [M+Cl]-");
  options.adducts = {"[M+NH4]+"};
  EXPECT_EQ(closest(777.6116, options), "PC 34:1 [M+NH4]+");
  EXPECT_EQ(closest(760.5851, options), "");
  options.adducts = {"[M-H]-"};
  EXPECT_EQ(closest(758.5705, options), "PC 34:1 [M-H]-");
  options.adducts = {"sodium"};
  EXPECT_TRUE(
      refuses([&] { annotate::load_references(options, log_); }, ErrorKind::IllegalParameter, {"sodium"}));
}

TEST_F(Candidates, AreCountedRankedAndCalledWeakInAWideWindow) {
  const auto options = from(
      &ReferenceOptions::mass_table,
      "name,mz\ng,900.6\na,900.41\nb,900.38\nb,900.38\nc,900.43\nd,900.3\ne,900.51\nf,900.25\nout,900.7\n");
  const auto annotation = annotate_all(planted_matrix({900.4}, 0.21, {}), log_, options).features.at(0);
  std::string names;
  for (const auto& candidate : annotation.candidates)
    names += candidate.name;
  EXPECT_EQ(names, "abcde");
  EXPECT_EQ(annotation.candidate_count, 7U);
  EXPECT_TRUE(annotation.weak_evidence);
  EXPECT_TRUE(std::ranges::any_of(log_.notes(), [](const std::string& note) {
    return note.starts_with("The candidates are weak evidence");
  }));

  const auto narrow = annotate_all(planted_matrix({900.4}, 0.21, {}), log_, options, {15.0}).features.at(0);
  EXPECT_EQ(narrow.candidate_count, 1U);
  EXPECT_TRUE(narrow.weak_evidence);
  EXPECT_TRUE(log_.has_warning("narrow_tolerance"));
}

TEST_F(Candidates, OfAnIsotopeAreThoseOfItsMonoisotopicPeak) {
  const auto options = from(&ReferenceOptions::mass_table, "name,mz\nright,1000.5\nwrong,1001.5\n");
  const auto result =
      annotate_all(planted_matrix(peptide_grid(1000, 2), 0.2, {{1000.5, {1, 0.55}}}), log_, options);
  ASSERT_EQ(result.features.at(1).candidate_count, 1U);
  EXPECT_EQ(result.features.at(1).candidates[0].name, "right");
}

TEST_F(Candidates, DamagedFastaIsRefused) {
  const Source fasta = &ReferenceOptions::fasta;
  EXPECT_TRUE(refused(fasta, "", ErrorKind::Empty, "empty"));
  EXPECT_TRUE(refused(fasta, "PEPTIDEK\n", ErrorKind::Parse, "not a FASTA"));
  EXPECT_TRUE(refused(fasta, ">a\nPEPTIDEK\n>b\n", ErrorKind::Corrupt, "no sequence"));
  EXPECT_TRUE(refused(fasta, ">a\nPEPTIDEK>b\nSAMPLER\n", ErrorKind::Corrupt, "line 2"));
  EXPECT_TRUE(refused(fasta, ">\nPEPTIDEK\n", ErrorKind::Corrupt, "no name"));
  EXPECT_TRUE(refused(fasta, ">a\nACGTACGTACGTACGTACGTACGTACGTACGT\n", ErrorKind::Incompatible, "DNA"));
  EXPECT_TRUE(refused(fasta, ">a\nXXXXXK\n", ErrorKind::Incompatible, "no peptide"));
}

TEST_F(Candidates, DamagedIdXmlIsRefused) {
  const Source ids = &ReferenceOptions::identifications;
  const auto with = [](std::string_view old, std::string_view replacement) {
    std::string text(kSampleIdXml);
    return text.replace(text.find(old), old.size(), replacement);
  };
  EXPECT_TRUE(refused(ids, kSampleIdXml.substr(0, 900), ErrorKind::Corrupt, "cut short"));
  EXPECT_TRUE(refused(ids, "<mzML/>", ErrorKind::Parse, "<mzML>"));
  EXPECT_TRUE(refused(ids, "name,mz\n", ErrorKind::Parse, "XML"));
  EXPECT_TRUE(refused(ids, "<IdXML/>", ErrorKind::Empty, "no identified peptide"));
  EXPECT_TRUE(refused(ids, with("PH_0 PH_1", "PH_7"), ErrorKind::Corrupt, "PH_7"));
  EXPECT_TRUE(refused(ids, with("0.5", "good"), ErrorKind::Corrupt, "score"));
  EXPECT_TRUE(refused(ids, with("(Oxidation)", "(Rust)"), ErrorKind::Corrupt, "Rust"));
}

TEST_F(Candidates, EntitiesInIdXmlAreNotFollowed) {
  const auto hit = scratch_.write("hit.xml", R"(<PeptideHit score="1" sequence="SAMPLER"/>)");
  EXPECT_TRUE(refused(&ReferenceOptions::identifications,
                      "<!DOCTYPE IdXML [<!ENTITY hit SYSTEM \"" + hit.string() +
                          "\">]><IdXML><PeptideIdentification>&hit;</PeptideIdentification></IdXML>",
                      ErrorKind::Parse, "DOCTYPE"));
}

TEST_F(Candidates, DamagedMassTableIsRefused) {
  const Source table = &ReferenceOptions::mass_table;
  EXPECT_TRUE(refused(table, "name\tweight\na\t100\n", ErrorKind::Parse, "no column is headed"));
  EXPECT_TRUE(refused(table, "name\tmz\n", ErrorKind::Empty, "no rows"));
  EXPECT_TRUE(refused(table, "name\tmz\na\t100.5\nb\theavy\n", ErrorKind::Parse, "heavy"));
  EXPECT_TRUE(refused(table, "name\tmz\na\t-100.5\n", ErrorKind::Parse, "cannot be a mass"));
  EXPECT_TRUE(refused(table, "name\tmz\na\t100.5\nb\n", ErrorKind::Parse, "line 3"));
  EXPECT_TRUE(refused(table, "name\tformula\na\tC6Q\n", ErrorKind::Parse, "C6Q"));
  EXPECT_TRUE(refused(table, "name\tformula\tion\na\tCH4\t[M+H]-\n", ErrorKind::Parse, "not an ion"));
  EXPECT_TRUE(refused(table, "name,mz\na,760.5\nb,760,5\n", ErrorKind::Parse, "more cells"));
}

}  // namespace
}  // namespace multipfa::test
