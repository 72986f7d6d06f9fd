#pragma once

#include <cstdint>
#include <random>
#include <string>
#include <vector>

#include "multipfa/features/extraction.h"
#include "multipfa/features/views.h"

namespace multipfa::features::testing {

using spectra::SpectrumType;

struct Scan {
  std::vector<double> mz;
  std::vector<double> intensity;
  /// The row it goes to, or kNoGroup.
  std::int32_t group = 0;
  /// Its x; its place in the file where this is 0.
  std::int32_t x = 0;
};

/// Spectra in memory, and what the library makes of them. Even groups are class a, odd ones class b.
struct Study {
  /// Spectra with the axis of the first share an axis id.
  void add_file(std::vector<Scan> scans, SpectrumType type = SpectrumType::Profile, std::string name = "");
  const Plan& make_plan();
  /// Plans, then extracts.
  const Eigen::MatrixXd& run();
  /// The window that holds an m/z; throws where none does.
  Eigen::Index feature_at(double mz) const;
  /// The text of a warning; empty where there is none.
  std::string warning(const std::string& kind) const;
  SpectraSource source() const { return {cohort, assignment, plan, options, result.files}; }

  spectra::Cohort cohort;
  labels::Assignment assignment;
  FeatureOptions options;
  io::Log log;
  Plan plan;
  Extraction result;
};

struct Ion {
  double mz = 0;
  double height = 0;
};

std::vector<double> even_axis(double first, double last, double step);

/// Gaussian peaks whose full width at half height is m/z over `resolution`.
Scan profile_of(const std::vector<double>& axis, const std::vector<Ion>& ions, double resolution,
                std::int32_t group = 0);

/// Centroids, each moved by `drift` ppm and by normal jitter of `jitter` ppm.
Scan centroids_of(std::vector<Ion> ions, double drift, double jitter, std::mt19937& random,
                  std::int32_t group = 0);

/// Isotope envelopes at random nominal masses k, near k times `spacing`, moved by `drift` Da.
std::vector<Ion> envelopes(int count, int first, int last, double spacing, double drift = 0);

void add_noise(Scan& scan, double level, double deviation, std::mt19937& random);

}  // namespace multipfa::features::testing
