#include <gmock/gmock.h>

#include "matrices.h"
#include "references/compounds.h"
#include "support/files.h"

namespace multipfa::test {
namespace {

TEST(Contaminants, AreFoundAtTheirWellKnownMasses) {
  for (const auto& [mz, start] : std::map<double, std::string>{{842.5094, "porcine trypsin VATVSLPR"},
                                                               {1045.5637, "porcine trypsin LSSPATLNSR"},
                                                               {2211.1040, "porcine trypsin"},
                                                               {2163.0564, "bovine trypsin"},
                                                               {1179.6004, "human keratin 1 "},
                                                               {2383.9519, "human keratin 1 "},
                                                               {1707.7722, "human keratin 10"},
                                                               {379.0925, "CHCA [2M+H]+"},
                                                               {855.0713, "CHCA"},
                                                               {273.0394, "DHB"},
                                                               {225.0757, "sinapinic acid"}}) {
    const auto annotation = annotate_one(mz, 0.001);
    EXPECT_THAT(annotation.contaminant, ::testing::StartsWith(start)) << mz;
    EXPECT_FALSE(annotation.weak_evidence);
  }
  EXPECT_EQ(annotate_one(842.53, 0.005).contaminant, "");
}

TEST(Contaminants, FollowThePolarity) {
  const annotate::AnnotateOptions negative{{}, spectra::Polarity::Negative};
  EXPECT_EQ(annotate_one(188.0353, 0.001, {}, negative).contaminant, "CHCA [M-H]-");
  for (const double mz : {265.148, 297.153, 311.169, 325.185, 339.201})
    EXPECT_EQ(annotate_one(mz, 0.002, {}, negative).contaminant_kind, "detergent") << mz;
  EXPECT_EQ(annotate_one(193.0771, 0.001, {}, negative).contaminant, "9-aminoacridine [M-H]-");
  EXPECT_EQ(annotate_one(157.0771, 0.001, {}, negative).contaminant, "DAN [M-H]-");
  EXPECT_EQ(annotate_one(840.4949, 0.001, {}, negative).contaminant_kind, "trypsin");
  EXPECT_EQ(annotate_one(190.0499, 0.001, {}, negative).contaminant, "");
}

TEST(Contaminants, PassToTheIsotopes) {
  io::Log log;
  const auto result =
      annotate_all(planted_matrix(peptide_grid(842, 3), 0.2, {{842.51, {1, 0.45}}}), log).features;
  EXPECT_EQ(result.at(1).contaminant_kind, "trypsin");
  EXPECT_TRUE(result.at(1).weak_evidence);
  EXPECT_EQ(result.at(2).contaminant, "");
}

TEST(Contaminants, AreFlaggedUnderAnIsotopeOfSomethingElse) {
  io::Log log;
  const auto result =
      annotate_all(planted_matrix(peptide_grid(841, 2), 0.2, {{841.42, {1, 0.45}}}), log).features;
  EXPECT_EQ(result.at(0).contaminant, "");
  EXPECT_EQ(result.at(1).isotope, 1);
  EXPECT_EQ(result.at(1).contaminant_kind, "trypsin");
}

TEST(Contaminants, AreNotFlaggedInWindowsThatWouldFitAnything) {
  EXPECT_EQ(annotate_one(2211, 6).contaminant, "");
}

TEST(Contaminants, CanBeReplaced) {
  const Scratch scratch;
  annotate::ReferenceOptions options;
  options.contaminants = scratch.write("own.csv", "name,mz\nplasticiser,391.2843\n");
  EXPECT_EQ(annotate_one(391.284, 0.01, options).contaminant, "plasticiser");
  EXPECT_EQ(annotate_one(391.284, 0.01, options).contaminant_kind, "other");
  EXPECT_EQ(annotate_one(842.51, 0.01, options).contaminant, "");
}

TEST(Contaminants, BuiltInTableIsTheSharedFile) {
  io::Log log;
  const auto described = [](const std::vector<annotate::Compound>& compounds) {
    std::vector<std::tuple<std::string, std::string, double, std::string>> rows;
    rows.reserve(compounds.size());
    for (const auto& compound : compounds)
      rows.emplace_back(compound.name, compound.kind, compound.mass,
                        compound.ion.value_or(annotate::Ion{}).name);
    return rows;
  };
  EXPECT_EQ(described(annotate::built_in_contaminants()),
            described(annotate::read_compounds(source_path("share/contaminants.tsv"), log)));
  EXPECT_THAT(log.warnings(), ::testing::IsEmpty());
}

}  // namespace
}  // namespace multipfa::test
