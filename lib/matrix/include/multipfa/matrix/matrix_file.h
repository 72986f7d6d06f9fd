#pragma once

#include <filesystem>
#include <ostream>
#include <string>
#include <vector>

#include "multipfa/io/log.h"
#include "multipfa/io/released.h"
#include "multipfa/labels/labels.h"
#include "multipfa/matrix/matrix.h"

namespace multipfa::matrix {

/// Writes a matrix so that it reads back exactly.
void write_matrix(std::ostream& out, const FeatureMatrix& matrix);

/// What the values of a matrix from elsewhere are. Auto and AsItIs warn of logarithms, and only Auto undoes
/// them.
enum class Scale { Auto, AsItIs, Linear, Log2, Log10, Ln };

/// The normalisation of a matrix whose features were each centred or scaled, so that no ratio of values is a
/// fold change.
inline constexpr const char* kScaledByFeature = "by_feature";

inline constexpr const char* kScaledByFeatureWarning =
    "Each feature of the matrix looks centred, standardised or scaled to a range. Fold changes cannot be "
    "worked out from such values, and the units cannot be put on one scale. Give the original intensities if "
    "you have them. If these values are logarithms or intensities after all, say so with `scale`.";

struct ForeignOptions {
  Scale scale = Scale::Auto;
  /// Tables that label the rows by their names.
  std::vector<std::filesystem::path> label_paths = {};

  // A call that names no namespace finds only functions, and the read_matrices below is an object.
  friend FeatureMatrix read_matrices(const std::vector<std::filesystem::path>& paths,
                                     const labels::LabelOptions& options, const ForeignOptions& foreign,
                                     io::Log& log);
};

/// Reads the matrices of one cohort as one, applying the options' columns, exclusions and covariates.
/// A unit that spans files is averaged by its counts of spectra. Matrices that do not fit together are
/// refused.
FeatureMatrix read_any_matrices(const std::vector<std::filesystem::path>& paths,
                                const labels::LabelOptions& options, const ForeignOptions& foreign,
                                io::Log& log);

/// The same with Scale::AsItIs and no label tables.
FeatureMatrix read_matrices_as_they_are(const std::vector<std::filesystem::path>& paths,
                                        const labels::LabelOptions& options, io::Log& log);

namespace overloaded {
/// Either of the two.
inline constexpr io::Overloads<read_any_matrices, read_matrices_as_they_are> read_matrices;
}  // namespace overloaded
using namespace overloaded;

}  // namespace multipfa::matrix
