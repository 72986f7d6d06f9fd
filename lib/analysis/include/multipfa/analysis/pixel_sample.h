#pragma once

#include <Eigen/Core>
#include <vector>

#include "multipfa/features/views.h"

namespace multipfa::analysis {

/// Some spectra of each row of a matrix.
struct PixelSample {
  /// 32 MB.
  static constexpr std::size_t kMostValues = std::size_t{1} << 23;

  /// Features by spectra, normalised.
  Eigen::MatrixXf values;
  /// For each row of the matrix, its columns of `values`. Empty where there is no sample.
  std::vector<std::vector<Eigen::Index>> of_row;
  /// What each spectrum was divided by. Empty where that is unknown.
  std::vector<double> divisors;
  bool is_imaging = false;
};

/// Draws the sample as a pass goes by, from spectra or from a store alike. It never sees the classes.
class PixelSampler final : public features::PixelSink {
 public:
  /// `assignment` must outlive it.
  PixelSampler(const features::PixelSource& source, const labels::Assignment& assignment);

  std::unique_ptr<Part> part() override;
  /// Once, after the pass that made `matrix`.
  PixelSample take(const matrix::FeatureMatrix& matrix);

 private:
  class Taker;

  const labels::Assignment& assignment_;
  std::vector<features::PixelPlace> places_;
  /// A divisor stays 0 where the spectrum is left out.
  PixelSample sample_;
};

/// Without spectra, each row stands for one.
PixelSample rows_as_sample(const matrix::FeatureMatrix& matrix);

}  // namespace multipfa::analysis
