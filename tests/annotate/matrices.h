#pragma once

#include <cmath>
#include <numeric>

#include "multipfa/annotate/annotate.h"
#include "multipfa/simulate/random.h"

namespace multipfa::test {

/// One molecule's peaks in a made-up matrix.
struct PlantedIon {
  double mz = 0;
  std::vector<double> heights = {1};
  /// Ions with the same source rise and fall together.
  std::uint64_t source = 0;
  double fold_change = 1;
};

/// Two classes over windows at these m/z, with a baseline and some noise. A NaN reach leaves out the bounds.
inline features::FeatureMatrix planted_matrix(const std::vector<double>& centres, double reach,
                                              const std::vector<PlantedIon>& ions, std::size_t units = 40) {
  features::FeatureMatrix matrix;
  for (const double mz : centres)
    matrix.windows.push_back({mz, mz - reach, mz + reach});
  for (std::size_t row = 0; row < units; ++row)
    matrix.rows.push_back({std::to_string(row), row % 2 == 0 ? "a" : "b", {}});
  simulate::Random noise{1};
  matrix.values =
      Eigen::MatrixXd::NullaryExpr(units, centres.size(), [&] { return 0.5 + 0.005 * noise.normal(); });
  for (const PlantedIon& ion : ions) {
    simulate::Random random{2, ion.source};
    Eigen::VectorXd level(units);
    for (std::size_t row = 0; row < units; ++row)
      level[row] = std::exp(0.3 * random.normal()) * (row % 2 == 0 ? 1 : ion.fold_change);
    for (std::size_t k = 0; k < ion.heights.size(); ++k) {
      for (std::size_t j = 0; j < centres.size(); ++j) {
        if (std::abs(centres[j] - ion.mz - 1.00335 * k) <= (std::isnan(reach) ? 0.2 : reach))
          matrix.values.col(j) += ion.heights[k] * level;
      }
    }
  }
  return matrix;
}

inline std::vector<double> even_steps(double first, double step, std::size_t count) {
  std::vector<double> centres(count);
  for (std::size_t j = 0; j < count; ++j)
    centres[j] = first + step * j;
  return centres;
}

inline std::vector<double> peptide_grid(int first, std::size_t count) {
  return even_steps(first * 1.000495, 1.000495, count);
}

inline annotate::Annotations annotate_all(const features::FeatureMatrix& matrix, io::Log& log,
                                          const annotate::ReferenceOptions& references = {},
                                          const annotate::AnnotateOptions& options = {}) {
  std::vector<std::size_t> all(matrix.windows.size());
  std::iota(all.begin(), all.end(), 0);
  return annotate::annotate_features(matrix, all, *annotate::load_references(references, log), options, log);
}

/// The annotation of one feature on its own.
inline annotate::FeatureAnnotation annotate_one(double mz, double reach,
                                                const annotate::ReferenceOptions& references = {},
                                                const annotate::AnnotateOptions& options = {}) {
  io::Log log;
  return annotate_all(planted_matrix({mz}, reach, {}), log, references, options).features.at(0);
}

}  // namespace multipfa::test
