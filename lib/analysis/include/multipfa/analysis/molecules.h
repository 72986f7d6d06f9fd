#pragma once

#include <Eigen/Core>
#include <Eigen/SparseCore>
#include <optional>
#include <vector>

#include "multipfa/matrix/matrix.h"
#include "multipfa/stats/options.h"

namespace multipfa::analysis {

/// One ion with its isotopes, and any other signals of it. Adducts are molecules of their own.
struct Molecule {
  /// Of its lightest peak: as measured, where the matrix tells that.
  double mz = 0;
  /// The features that are mainly its isotopes, lightest first. Makeup has its other parts.
  std::vector<std::size_t> features;
};

struct Molecules {
  /// In rising m/z.
  std::vector<Molecule> list;
  /// For each feature, its place in `list`; empty for a window without a peak.
  std::vector<std::optional<std::size_t>> of_feature;
  /// Rows by molecules: the sum of each above the background and above the tails of its neighbours.
  Eigen::MatrixXd values;
};

/// Whether the features are known windows on whole peaks, and not bins or the points of a profile.
bool has_whole_peaks(const std::vector<matrix::Window>& windows);

/// A feature of a molecule that is none of its isotopes.
struct LinkedPart {
  std::size_t feature = 0;
  matrix::LinkKind kind = matrix::LinkKind::Split;
};

/// How the molecules were made.
struct Makeup {
  /// Features by molecules: the matrix times these weights is the molecules' values. They turn the features
  /// of a single pixel into its molecules in the same way.
  Eigen::SparseMatrix<double> weights = {};
  /// For each molecule.
  std::vector<std::vector<LinkedPart>> parts = {};
  /// What may be left in each molecule of the tails and flanks of others.
  std::vector<stats::Spill> spills = {};
};

struct GroupedFeatures {
  Molecules molecules;
  Makeup makeup;
};

/// Groups the features by the matrix's links, by the isotope pattern of an average peptide and by how they
/// vary together. It never sees the classes.
GroupedFeatures group_features(const matrix::FeatureMatrix& matrix);

/// The molecules of `group_features`.
Molecules find_molecules(const matrix::FeatureMatrix& matrix);

}  // namespace multipfa::analysis
