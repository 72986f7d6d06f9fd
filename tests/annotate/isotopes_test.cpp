#include <gmock/gmock.h>

#include "matrices.h"

namespace multipfa::test {
namespace {

using ::testing::Contains;
using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

std::vector<int> isotopes_in(const features::FeatureMatrix& matrix) {
  io::Log log;
  std::vector<int> isotopes;
  for (const auto& [feature, annotation] : annotate_all(matrix, log).features)
    isotopes.push_back(annotation.isotope);
  return isotopes;
}

TEST(Isotopes, AreGroupedInPeptideWindowsWithOrWithoutBounds) {
  for (const double reach : {0.2, std::nan("")}) {
    const auto matrix = planted_matrix(peptide_grid(998, 12), reach, {{1000.5, {1, 0.55, 0.18}}});
    EXPECT_THAT(isotopes_in(matrix), ElementsAre(0, 0, 0, 1, 2, 0, 0, 0, 0, 0, 0, 0));
  }
}

TEST(Isotopes, BringInMembersThatAreNotSignificant) {
  const auto matrix = planted_matrix(peptide_grid(998, 7), 0.2, {{1000.5, {1, 0.55, 0.18}}});
  io::Log log;
  const auto result = annotate::annotate_features(matrix, {3}, *annotate::load_references({}, log), {}, log);
  ASSERT_EQ(result.features.size(), 3U);
  for (const std::size_t feature : {2, 3, 4}) {
    EXPECT_EQ(result.features.at(feature).isotope_group, 1);
    EXPECT_EQ(result.features.at(feature).monoisotopic_mz, matrix.windows[2].mz);
  }
}

TEST(Isotopes, NameTheLightestMemberWhenItIsNotTheTallest) {
  const auto matrix = planted_matrix(peptide_grid(2999, 7), 0.2, {{3001.5, {1, 1.6, 1.4, 0.9, 0.45}}});
  EXPECT_THAT(isotopes_in(matrix), ElementsAre(0, 0, 1, 2, 3, 4, 0));
}

TEST(Isotopes, AreNotMadeByASharedClassEffect) {
  const auto matrix =
      planted_matrix(peptide_grid(1000, 2), 0.2, {{1000.5, {1}, 1, 4}, {1001.5, {0.55}, 2, 4}});
  const Eigen::MatrixXd centred = matrix.values.rowwise() - matrix.values.colwise().mean();
  // Across the classes they correlate well enough to be joined.
  ASSERT_GT(centred.col(0).normalized().dot(centred.col(1).normalized()), 0.5);
  EXPECT_THAT(isotopes_in(matrix), Each(0));
}

TEST(Isotopes, NeedAPlausibleEnvelope) {
  for (const double second : {3.0, 0.1})
    EXPECT_THAT(isotopes_in(planted_matrix(peptide_grid(1000, 2), 0.2, {{1000.5, {1, second}}})), Each(0));
}

TEST(Isotopes, KeepNeighbouringEnvelopesApartEvenWhenTheyCorrelate) {
  const auto matrix =
      planted_matrix(peptide_grid(1000, 6), 0.2, {{1000.5, {1, 0.55, 0.18}}, {1003.5, {1, 0.55, 0.18}}});
  EXPECT_THAT(isotopes_in(matrix), ElementsAre(0, 1, 2, 0, 1, 2));
}

TEST(Isotopes, KeepMarkersApartThatLieEndToEnd) {
  std::vector<PlantedIon> markers;
  for (int nominal = 700; nominal < 1300; nominal += 3) {
    const double heavy = nominal / 1800.0;
    // Every other marker is weak enough to continue the envelope before it.
    const double level = nominal % 2 == 0 ? 1 : heavy * heavy * heavy / 6;
    markers.push_back(
        {nominal * 1.000495, {4 * level, 4 * level * heavy, 2 * level * heavy * heavy}, markers.size(), 4});
  }
  const auto isotopes = isotopes_in(planted_matrix(peptide_grid(700, 600), 0.2, markers));
  std::size_t joined = 0;
  for (std::size_t first = 0; first < isotopes.size(); first += 3)
    joined += isotopes[first] > 0 ? 1 : 0;
  EXPECT_LT(joined, 0.05 * markers.size());
}

TEST(Isotopes, NeedTheExactSpacingAtHighResolution) {
  const auto matrix = planted_matrix({760.5851, 761.5500, 761.5885, 762.6007}, 0.002,
                                     {{760.5851, {1, 0.47}}, {761.55, {0.47}}, {762.6007, {0.12}}});
  EXPECT_THAT(isotopes_in(matrix), ElementsAre(0, 0, 1, 0));
}

TEST(Isotopes, AreNotSoughtInWideWindows) {
  for (const double reach : {0.5, std::nan("")}) {
    io::Log log;
    const auto result =
        annotate_all(planted_matrix(even_steps(995.45, 1, 12), reach, {{1000.5, {1, 0.55}}}), log);
    EXPECT_EQ(result.features.at(6).isotope, 0);
    EXPECT_THAT(log.notes(), Contains(HasSubstr("cannot tell isotopes apart")));
  }
}

TEST(Isotopes, AreNotCutFromOneBroadPeak) {
  const std::vector<double> centres = even_steps(2490, 0.25, 81);
  std::vector<PlantedIon> slices;
  slices.reserve(centres.size());
  for (const double mz : centres)
    slices.push_back({mz, {std::exp(-std::pow((mz - 2500) / 2, 2) / 2)}});
  EXPECT_THAT(isotopes_in(planted_matrix(centres, 0.125, slices)), Each(0));
}

TEST(Isotopes, AreNotCutFromABackgroundThatVariesAsAWhole) {
  std::vector<double> level(30, 1);
  const auto isotopes = isotopes_in(planted_matrix(peptide_grid(1500, 30), 0.2, {{1500.7, level}}));
  // Only its first step can pass for an ion.
  EXPECT_THAT(std::vector(isotopes.begin() + 2, isotopes.end()), Each(0));
}

TEST(Isotopes, AreNotMadeOfConstantFeatures) {
  auto matrix = planted_matrix(peptide_grid(1000, 2), 0.2, {});
  matrix.values.col(0).setConstant(0.1);
  matrix.values.col(1).setConstant(0.05);
  EXPECT_THAT(isotopes_in(matrix), Each(0));
}

TEST(Isotopes, NeedEnoughUnits) {
  io::Log log;
  const auto result = annotate_all(planted_matrix(peptide_grid(1000, 2), 0.2, {{1000.5, {1, 0.55}}}, 4), log);
  EXPECT_EQ(result.features.at(1).isotope, 0);
  EXPECT_THAT(log.notes(), Contains(HasSubstr("too few units")));
}

TEST(Adducts, AreFlaggedWhenTheyFollowTheirParent) {
  io::Log log;
  const auto matrix = planted_matrix(peptide_grid(1000, 130), 0.2,
                                     {{1000.5, {1, 0.55}, 1},
                                      {1022.482, {0.4, 0.22}, 1},
                                      {1038.456, {0.2, 0.11}, 1},
                                      {1100.55, {1, 0.6}, 2},
                                      {1122.532, {1, 0.6}, 3}});
  const auto result = annotate_all(matrix, log).features;
  std::map<std::size_t, std::string> flagged;
  for (const auto& [feature, annotation] : result) {
    if (!annotation.adduct.empty()) {
      flagged[feature] = annotation.adduct;
      EXPECT_EQ(annotation.adduct_of_mz, matrix.windows[0].mz);
    }
  }
  EXPECT_EQ(flagged, (std::map<std::size_t, std::string>{{22, "Na"}, {23, "Na"}, {38, "K"}, {39, "K"}}));
}

TEST(Adducts, NeedTheExactDistanceButNoEnvelopeAtHighResolution) {
  io::Log log;
  const auto matrix = planted_matrix({760.5851, 782.5670, 798.56}, 0.002, {{760.5851}, {782.567}, {798.56}});
  const auto result = annotate_all(matrix, log).features;
  EXPECT_EQ(result.at(1).adduct, "Na");
  EXPECT_EQ(result.at(2).adduct, "");
}

}  // namespace
}  // namespace multipfa::test
