#include "spectrometer.h"

#include <algorithm>
#include <cmath>

#include "multipfa/signal/masses.h"
#include "peptides.h"

namespace multipfa::simulate {
namespace {

constexpr double kWidthsPerSpread = 2.3548;
/// Any narrower, and a peak's area would depend on where the points fall.
constexpr double kLeastSpreadInPoints = 0.7;
constexpr double kBellReach = 3.5;
constexpr double kBellSteps = 512;
constexpr std::size_t kNormals = std::size_t{1} << 16;
constexpr double kGainSpread = 0.3;
constexpr double kCentroidNoise = 4;
constexpr double kCentroidDetectionLimit = 12;
constexpr std::size_t kPointsForEachStray = 200;

double stray_height(Random& random) {
  return kCentroidDetectionLimit * random.uniform(1, 3);
}

}  // namespace

Spectrometer::Spectrometer(const CohortOptions& cohort, const SpectraOptions& options,
                           const Chemistry& chemistry, Drift drift, double baseline, bool keep_zeros)
    : options_(options),
      chemistry_(chemistry),
      drift_(drift),
      keep_zeros_(keep_zeros),
      first_root_(std::sqrt(cohort.mz_min)),
      root_step_((std::sqrt(cohort.mz_max) - first_root_) / static_cast<double>(options.points - 1)) {
  if (options_.centroid)
    return;
  for (int i = 0; i <= kBellReach * kBellSteps; ++i) {
    const double distance = (i + 0.5) / kBellSteps;
    bell_.push_back(static_cast<float>(portable_exp(-distance * distance / 2)));
  }
  Random random{cohort.seed, kNoiseTable};
  while (normals_.size() < kNormals) {
    normals_.push_back(static_cast<float>(random.normal()));
    normals_.push_back(-normals_.back());
  }
  for (std::size_t i = 0; i < options_.points; ++i) {
    const double root = first_root_ + root_step_ * static_cast<double>(i);
    mz_.push_back(root * root);
  }
  mz_.front() = cohort.mz_min;
  mz_.back() = cohort.mz_max;
  intensity_.resize(mz_.size());
  lay_background(cohort, baseline);
}

Spectrometer::Shape Spectrometer::shape_at(double mz) const {
  const double root = std::sqrt(mz);
  const double spread = root / (2 * root_step_ * chemistry_.resolving_power * kWidthsPerSpread);
  return {(root - first_root_) / root_step_, std::max(spread, kLeastSpreadInPoints)};
}

void Spectrometer::add_peak(std::span<float> signal, Shape shape, double height) const {
  const double reach = kBellReach * shape.spread;
  const auto first = std::max<std::ptrdiff_t>(0, static_cast<std::ptrdiff_t>(shape.centre - reach + 1));
  const auto last = std::min(std::ssize(signal) - 1, static_cast<std::ptrdiff_t>(shape.centre + reach));
  const double steps_per_point = kBellSteps / shape.spread;
  for (std::ptrdiff_t i = first; i <= last; ++i) {
    const auto step =
        static_cast<std::ptrdiff_t>(std::abs(static_cast<double>(i) - shape.centre) * steps_per_point);
    if (step < std::ssize(bell_))
      signal[i] += static_cast<float>(height) * bell_[step];
  }
}

void Spectrometer::lay_background(const CohortOptions& cohort, double baseline) {
  const auto baseline_at = [&](double mz) {
    return baseline * (8 + 25 * portable_exp(-3 * (mz - cohort.mz_min) / (cohort.mz_max - cohort.mz_min)));
  };
  for (const double mz : mz_) {
    background_.push_back(static_cast<float>(baseline_at(mz)));
    noise_level_.push_back(0.8F * std::sqrt(background_.back()));
  }
  bare_baseline_ = background_;
  if (options_.analytes != Analytes::Peptides)
    return;
  // A digest has faint, unresolved peptides at every nominal mass.
  for (auto k = static_cast<int>(cohort.mz_min); k <= cohort.mz_max; ++k) {
    const double mz = drift_.applied(k * signal::kPeptideSpacing);
    if (mz > 0)
      add_peak(background_, shape_at(mz), baseline_at(mz));
  }
}

void Spectrometer::measure(std::span<const double> levels, Random& random) {
  const double gain = portable_exp(kGainSpread * random.normal());
  const double stretch = 1 + options_.jitter_ppm * 1e-6 * random.normal();
  if (options_.centroid)
    measure_centroids(levels, gain, stretch, random);
  else
    measure_profile(levels, gain, stretch, random);
}

void Spectrometer::measure_profile(std::span<const double> levels, double gain, double stretch,
                                   Random& random) {
  // One draw picks four values from the table, which is what makes gigabytes affordable.
  const std::size_t size = intensity_.size();
  float* const signal = intensity_.data();
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < size; ++i) {
    bits = i % 4 == 0 ? random.bits() : bits >> 16;
    signal[i] = normals_[bits % kNormals];
  }
  const auto background_gain = static_cast<float>(gain * portable_exp(0.05 * random.normal()));
  const std::vector<float>& background = levels.empty() ? bare_baseline_ : background_;
  for (std::size_t i = 0; i < size; ++i)
    signal[i] = signal[i] * noise_level_[i] + background_gain * background[i];
  for (const IsotopePeak& peak :
       std::span(chemistry_.peaks).first(levels.empty() ? 0 : chemistry_.peaks.size())) {
    Shape shape = shape_at(drift_.applied(peak.mz) * stretch);
    shape.spread *= peak.widening;
    add_peak(intensity_, shape, gain * peak.share * levels[peak.molecule]);
  }
  for (std::size_t stray = 0; options_.artefacts && stray < size / kPointsForEachStray; ++stray)
    signal[random.bits() % size] += static_cast<float>(stray_height(random));
  // A detector gives whole counts. Adding 2^23 leaves a float no room for a fraction.
  for (std::size_t i = 0; i < size; ++i) {
    const float counts = (signal[i] + 0x1p23F) - 0x1p23F;
    signal[i] = counts > 0 ? counts : 0;
  }
}

void Spectrometer::measure_centroids(std::span<const double> levels, double gain, double stretch,
                                     Random& random) {
  mz_.clear();
  intensity_.clear();
  for (const IsotopePeak& peak : chemistry_.peaks) {
    const double height =
        (levels.empty() ? 0 : gain * peak.share * levels[peak.molecule]) + kCentroidNoise * random.normal();
    const bool detected = height >= kCentroidDetectionLimit;
    if (detected || keep_zeros_) {
      mz_.push_back(drift_.applied(peak.mz) * stretch);
      intensity_.push_back(detected ? static_cast<float>(std::round(height)) : 0);
    }
  }
  for (std::size_t stray = 0;
       options_.artefacts && !keep_zeros_ && stray < options_.points / kPointsForEachStray; ++stray) {
    const double root =
        first_root_ + root_step_ * random.uniform(0, static_cast<double>(options_.points - 1));
    const auto place = std::ranges::lower_bound(mz_, root * root);
    intensity_.insert(intensity_.begin() + (place - mz_.begin()),
                      static_cast<float>(std::round(stray_height(random))));
    mz_.insert(place, root * root);
  }
}

}  // namespace multipfa::simulate
