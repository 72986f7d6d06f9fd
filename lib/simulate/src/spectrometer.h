#pragma once

#include <span>
#include <vector>

#include "chemistry.h"
#include "multipfa/simulate/random.h"

namespace multipfa::simulate {

/// The mass error of one file.
struct Drift {
  double da = 0;
  double ppm = 0;

  double applied(double mz) const { return mz + da + mz * ppm * 1e-6; }
};

/// Turns the levels of molecules into the spectra of one file, on a time-of-flight axis.
class Spectrometer {
 public:
  /// With `keep_zeros`, centroid spectra also list the peaks that they did not detect.
  Spectrometer(const CohortOptions& cohort, const SpectraOptions& options, const Chemistry& chemistry,
               Drift drift, double baseline, bool keep_zeros);

  /// Without levels, the shot fails.
  void measure(std::span<const double> levels, Random& random);
  std::span<const double> mz() const { return mz_; }
  std::span<const float> intensity() const { return intensity_; }

 private:
  /// A peak's centre and standard deviation, in points of the axis.
  struct Shape {
    double centre = 0;
    double spread = 0;
  };

  Shape shape_at(double mz) const;
  void add_peak(std::span<float> signal, Shape shape, double height) const;
  void lay_background(const CohortOptions& cohort, double baseline);
  void measure_profile(std::span<const double> levels, double gain, double stretch, Random& random);
  void measure_centroids(std::span<const double> levels, double gain, double stretch, Random& random);

  const SpectraOptions& options_;
  const Chemistry& chemistry_;
  Drift drift_;
  bool keep_zeros_;
  double first_root_;
  double root_step_;
  std::vector<float> bell_;
  std::vector<float> normals_;
  std::vector<float> bare_baseline_;
  std::vector<float> background_;
  std::vector<float> noise_level_;
  std::vector<double> mz_;
  std::vector<float> intensity_;
};

}  // namespace multipfa::simulate
