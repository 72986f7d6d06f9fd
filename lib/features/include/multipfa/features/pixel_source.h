#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "multipfa/features/apply.h"

namespace multipfa::features {

/// What a row of values tells of a pixel.
enum class View {
  Features,
  /// The spectrum after all steps, on one fine axis.
  Spectrum,
  /// For each landmark, how far the pixel's peak lay from it before alignment, then the same after it, in
  /// ppm. NaN where it has no such peak.
  MassErrors,
};

/// The axis of View::MassErrors: the landmarks, twice.
std::vector<double> mass_error_axis(const FeatureModel& model);

/// Reads the pixels of one file in any order, and quickest in theirs. Each thread needs its own.
class PixelReader {
 public:
  virtual ~PixelReader() = default;
  /// Fills `values` unless the pixel is left out.
  virtual PixelResult read(std::size_t spectrum, std::span<double> values) = 0;
};

/// The spectra of a cohort as a model sees them, whether they are applied now or were stored.
class PixelSource {
 public:
  virtual ~PixelSource() = default;
  virtual const FeatureModel& model() const = 0;
  virtual const spectra::Cohort& cohort() const = 0;
  virtual const Calibration& calibration(std::size_t file) const = 0;
  /// The m/z of each value of a row.
  virtual const std::vector<double>& axis(View view) const = 0;
  /// Every pixel has its features, but the other views may be kept for only a sample.
  virtual bool has_spectrum(std::size_t file, std::size_t spectrum) const = 0;
  virtual std::unique_ptr<PixelReader> reader(View view, std::size_t file) const = 0;
};

/// Takes the pixels of one pass over a cohort.
class PixelSink {
 public:
  /// One thread's share. It gets some consecutive pixels of one file, and is then told to hand them over.
  /// Handing over happens on one thread at a time, in the order of the pixels.
  class Part {
   public:
    virtual ~Part() = default;
    virtual void add(std::size_t file, std::size_t spectrum, const PixelResult& result,
                     std::span<const double> values) = 0;
    virtual void hand_over() {}
  };

  virtual ~PixelSink() = default;
  /// A sink may get unlabelled pixels in either case.
  virtual bool wants_unlabelled() const { return false; }
  /// Null for a sink that only waits for the end.
  virtual std::unique_ptr<Part> part() = 0;
  /// After the last pixel.
  virtual void finish() {}
};

/// Reads the features of each pixel once, on all threads. The result does not depend on their number.
void read_pixels(const PixelSource& source, const labels::Assignment& assignment,
                 std::span<PixelSink* const> sinks, io::Log& log);

/// Calibrates each file on its labelled spectra. One without any is calibrated on all of them with
/// `unlabelled_too`, and else not at all.
std::vector<Calibration> calibrate_files(const FeatureModel& model, const spectra::Cohort& cohort,
                                         const labels::Assignment& assignment, bool unlabelled_too,
                                         io::Log& log);

/// The most points of View::Spectrum. Three such spectra fill the room that a report has for them.
inline constexpr std::size_t kSpectrumPoints = 133'333;

/// Applies the model to each spectrum as it is asked for. `cohort` must outlive the result.
std::unique_ptr<PixelSource> applied_spectra(const FeatureModel& model, const spectra::Cohort& cohort,
                                             std::vector<Calibration> calibrations,
                                             std::size_t spectrum_points = kSpectrumPoints);

}  // namespace multipfa::features
