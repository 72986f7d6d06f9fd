#include "multipfa/analysis/molecules.h"

#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "multipfa/analysis/analysis.h"
#include "multipfa/signal/masses.h"

namespace multipfa::analysis {
namespace {

using ::testing::ElementsAre;

/// A digest of 60 + 60 units at the nominal masses from 1000. Its background is higher in the cases.
class Digest : public ::testing::Test {
 protected:
  Digest() {
    for (int j = 0; j < 600; ++j) {
      const double mz = (1000 + j) * signal::kPeptideSpacing;
      matrix_.windows.push_back({mz, mz - 0.2, mz + 0.2});
    }
    matrix_.values.resize(120, 600);
    for (int unit = 0; unit < 120; ++unit) {
      matrix_.rows.push_back({std::to_string(unit), unit < 60 ? "case" : "control", {}});
      for (double& value : matrix_.values.row(unit))
        value = (unit < 60 ? 30 : 10) + normal_(random_);
    }
    for (int j = 100; j < 590; j += 12)
      add_peptide(j, 300, 1);
  }

  void add_peptide(int first, double level, double fold_change) {
    const auto heights = signal::isotope_heights(matrix_.windows[first].mz);
    for (int unit = 0; unit < 120; ++unit) {
      const double amount = level * (unit < 60 ? fold_change : 1) * std::exp(0.25 * normal_(random_));
      for (int k = 0; k < 6; ++k)
        matrix_.values(unit, first + k) += amount * heights[k];
    }
  }

  double z_at(const Analysis& analysis, std::size_t feature) {
    return analysis.comparisons[0].result.tests[feature].z;
  }

  matrix::FeatureMatrix matrix_;
  io::Log log_;

 private:
  std::mt19937 random_{1};
  std::normal_distribution<double> normal_;
};

TEST_F(Digest, WeightsTurnFeaturesIntoTheTestedMolecules) {
  add_peptide(20, 400, 3);
  add_peptide(22, 300, 1);
  const Molecules molecules = find_molecules(matrix_);
  const Eigen::SparseMatrix<double> weights = group_features(matrix_).makeup.weights;
  EXPECT_LT((matrix_.values * weights - molecules.values).cwiseAbs().maxCoeff(), 1e-8);
  const auto beneath = static_cast<Eigen::Index>(molecules.of_feature[22].value());
  EXPECT_LT(weights.coeff(20, beneath), -0.05) << "the tail of its neighbour is taken off";
}

TEST_F(Digest, IsotopesShareOneTestAndEmptyWindowsHaveNone) {
  add_peptide(20, 300, 3);
  const Analysis analysis = analyse(matrix_, {}, log_);
  const stats::PairResult& result = analysis.comparisons[0].result;
  EXPECT_EQ(analysis.tested_count(), 42U);
  EXPECT_GT(z_at(analysis, 20), 8);
  EXPECT_EQ(z_at(analysis, 20), z_at(analysis, 22));
  EXPECT_NEAR(result.effects[21].tested.value_or(stats::TestedFoldChange()).log2_estimate, std::log2(3), 0.2);
  EXPECT_LE(result.discoveries, 2U);
  EXPECT_EQ(result.effects[50].status, stats::Status::NoPeak);
  EXPECT_TRUE(std::isnan(z_at(analysis, 50)));
}

TEST_F(Digest, AMarkerNeitherHidesInATailNorPassesOnToAMoleculeInItsOwn) {
  add_peptide(20, 1000, 1);
  add_peptide(22, 150, 3);
  add_peptide(50, 600, 3);
  add_peptide(52, 400, 1);
  const Analysis analysis = analyse(matrix_, {}, log_);
  EXPECT_LT(std::abs(z_at(analysis, 20)), 3);
  EXPECT_GT(z_at(analysis, 22), 6);
  EXPECT_GT(z_at(analysis, 50), 6);
  EXPECT_LT(std::abs(z_at(analysis, 52)), 3);
}

TEST_F(Digest, AMarkerLostInATallTailIsListedAtItsOwnMassAndNotAtItsIsotope) {
  add_peptide(20, 4000, 1);
  add_peptide(21, 200, 3);
  const Analysis analysis = analyse(matrix_, {}, log_);
  const auto marker = analysis.tested_as(21).value();
  EXPECT_EQ(analysis.first_feature(marker), 21U);
  EXPECT_GT(z_at(analysis, 21), 6);
  EXPECT_LT(std::abs(z_at(analysis, 20)), 3);
  for (const std::size_t isotope : {22, 23})
    EXPECT_NE(analysis.first_feature(analysis.tested_as(isotope).value()), isotope);
}

TEST_F(Digest, WhatIsLeftOfAMarkersTailEntersTheErrorOfTheMoleculeBeneath) {
  add_peptide(50, 600, 3);
  add_peptide(51, 400, 1);
  const GroupedFeatures grouped = group_features(matrix_);
  const auto spills_between = [&](std::size_t from, std::size_t into) {
    return std::ranges::count_if(grouped.makeup.spills, [&](const stats::Spill& spill) {
      return spill.kind != stats::Spill::Kind::Signed && spill.from == grouped.molecules.of_feature[from] &&
             spill.into == grouped.molecules.of_feature[into];
    });
  };
  EXPECT_EQ(spills_between(50, 51), 1);
  EXPECT_EQ(spills_between(50, 100), 0);
}

TEST_F(Digest, ATallerNeighbourIsInDoubtTooSinceAMarkersHumpMayLieOnIt) {
  for (std::size_t j = 0; j < matrix_.windows.size(); ++j) {
    const double mz = 5000 + 30 * static_cast<double>(j);
    matrix_.windows[j] = {mz, mz - 10, mz + 10};
  }
  const GroupedFeatures grouped = group_features(matrix_);
  ASSERT_GT(matrix_.values.col(100).mean(), matrix_.values.col(101).mean());
  EXPECT_TRUE(std::ranges::any_of(grouped.makeup.spills, [&](const stats::Spill& spill) {
    return spill.from == grouped.molecules.of_feature[101] && spill.into == grouped.molecules.of_feature[100];
  }));
}

TEST_F(Digest, AMarkerOfAThirdClassDoesNotBendTheTailThatIsTakenOffIt) {
  // The first rises in the first 40 units, and the second in the next 40.
  const Eigen::MatrixXd before = matrix_.values;
  add_peptide(50, 600, 1);
  matrix_.values.topRows(40) += 2 * (matrix_.values - before).topRows(40).eval();
  const Eigen::MatrixXd with_first = matrix_.values;
  add_peptide(51, 900, 1);
  matrix_.values.middleRows(40, 40) += 2 * (matrix_.values - with_first).middleRows(40, 40).eval();
  for (std::size_t unit = 40; unit < 80; ++unit)
    matrix_.rows[unit].class_name = "other";
  const Analysis analysis = analyse(matrix_, {}, log_);
  ASSERT_EQ(analysis.comparisons[0].title(), "case vs control");
  EXPECT_GT(z_at(analysis, 50), 8);
  EXPECT_LT(std::abs(z_at(analysis, 51)), 2);
}

TEST_F(Digest, AMarkerOnTheTailOfOneThatRisesWithItIsNotDoubtedForTheBentFit) {
  add_peptide(50, 600, 3);
  add_peptide(51, 300, 3);
  EXPECT_GT(z_at(analyse(matrix_, {}, log_), 51), 4);
}

TEST_F(Digest, LinkedFeaturesJoinTheirMoleculeEvenWhereLinksRunInACircle) {
  add_peptide(20, 300, 3);
  add_peptide(50, 300, 3);
  const auto mz = [&](std::size_t feature) { return matrix_.windows[feature].mz; };
  matrix_.links = {{mz(20), mz(50), matrix::LinkKind::DoubleCharge},
                   {mz(50), mz(20), matrix::LinkKind::Shoulder},
                   {mz(112), 5000, matrix::LinkKind::Split}};
  const GroupedFeatures grouped = group_features(matrix_);
  const std::size_t molecule = grouped.molecules.of_feature[50].value();
  EXPECT_EQ(grouped.molecules.of_feature[21], molecule);
  EXPECT_EQ(grouped.molecules.list[molecule].features.front(), 50U);
  EXPECT_EQ(grouped.makeup.parts[molecule].at(0).feature, 20U);
  EXPECT_EQ(grouped.molecules.list.size(), 42U);
  EXPECT_LT((matrix_.values * grouped.makeup.weights - grouped.molecules.values).cwiseAbs().maxCoeff(), 1e-8);
}

TEST_F(Digest, GroupingIsBlindToTheClasses) {
  add_peptide(20, 300, 3);
  const Molecules first = find_molecules(matrix_);
  for (std::size_t unit = 0; unit < matrix_.rows.size(); ++unit)
    matrix_.rows[unit].class_name = unit % 2 == 0 ? "case" : "control";
  EXPECT_EQ(find_molecules(matrix_).values, first.values);
  EXPECT_THAT(first.list[0].features, ElementsAre(20, 21, 22, 23, 24));
}

TEST_F(Digest, OtherMethodsAndMatricesWithoutWindowsAreTestedByFeature) {
  AnalysisOptions options;
  options.test.shuffles = 0;
  options.test.method = stats::Method::Robust;
  EXPECT_EQ(analyse(matrix_, options, log_).tested_count(), 600U);
  options.test.method = stats::Method::Moderated;
  for (matrix::Window& window : matrix_.windows)
    window = {window.mz};
  EXPECT_EQ(analyse(matrix_, options, log_).tested_count(), 600U);
  options.level = Level::Molecule;
  EXPECT_EQ(analyse(matrix_, options, log_).tested_count(), 41U);
}

}  // namespace
}  // namespace multipfa::analysis
