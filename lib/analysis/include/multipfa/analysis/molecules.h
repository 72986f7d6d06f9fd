#pragma once

#include <Eigen/Core>
#include <Eigen/SparseCore>
#include <optional>
#include <vector>

#include "multipfa/matrix/matrix.h"

namespace multipfa::analysis {

/// One ion with its isotopes. Adducts are ions of their own.
struct Molecule {
  /// Of its lightest peak: as measured, where the matrix tells that.
  double mz = 0;
  /// The features of which it is the main part, lightest first.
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

/// Groups the features by the isotope pattern of an average peptide and by how they vary together. It never
/// sees the classes.
Molecules find_molecules(const matrix::FeatureMatrix& matrix);

/// Features by molecules: the matrix times these weights is `find_molecules(matrix).values`. They turn the
/// features of a single pixel into its molecules in the same way.
Eigen::SparseMatrix<double> molecule_weights(const matrix::FeatureMatrix& matrix);

}  // namespace multipfa::analysis
